package org.diameterjca.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.importer.ZipImporter;
import org.jboss.shrinkwrap.api.spec.ResourceAdapterArchive;

/** One of the two adapters that a server can get. The second has the first's descriptors, with other names. */
enum Adapter {
    FIRST("diameter", "aaa.example.com"),
    SECOND("second", "second.example.com");

    final String name;
    final String host;
    final int port = FreePorts.next();
    private final String word;

    Adapter(String word, String host) {
        this.word = word;
        this.name = word + "-ra";
        this.host = host;
    }

    static Adapter of(Path rar) {
        return rar.endsWith(FIRST.name + ".rar") ? FIRST : SECOND;
    }

    /** The RAR as it is built, under this adapter's name. */
    ResourceAdapterArchive archive() {
        return ShrinkWrap.create(ZipImporter.class, name + ".rar")
                .importFrom(Folders.PROJECT
                        .resolve("adapter/rar/target/diameter-ra.rar")
                        .toFile())
                .as(ResourceAdapterArchive.class);
    }

    /** A file of descriptors/, for this adapter. */
    String descriptor(String file) {
        try {
            return Files.readString(Folders.PROJECT.resolve("descriptors").resolve(file))
                    .replaceAll("diameter(?=-ra|-pool|\\.(listen|settings|configFile|rar))|(?<=eis/)diameter", word)
                    .replace(FIRST.host, host);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The JVM options that the descriptors read. */
    List<String> options(Path folder) {
        String settings = String.join(
                ",",
                // The second adapter keeps its sessions in the sample's database.
                "shutdownTimeout=20s" + (this == SECOND ? ",sessionDataSource=jdbc/diameter" : ""),
                // A server that has just started, on a busy machine, must not shed a burst of logins.
                "maxQueueDelay=1m",
                CreditControl.setting(),
                "spoolFolder=" + folder.resolve(name + "-spool"),
                "peer.home.host=home.example.org",
                "route.home.realm=home.example.org",
                "route.home.action=proxy",
                "route.home.peers=home");
        return List.of(
                "-D" + word + ".listen=tcp://127.0.0.1:" + port,
                "-D" + word + ".settings=" + settings,
                "-D" + word + ".configFile=",
                "-D" + word + ".rar=" + folder.resolve(name + ".rar"));
    }
}
