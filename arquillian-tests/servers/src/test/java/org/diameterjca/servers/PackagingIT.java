package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the archives hold. .ci/new-user compares two builds of them. */
class PackagingIT {
    private static Path only(Path folder, String glob) throws IOException {
        List<Path> files = new ArrayList<>();
        try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, glob)) {
            found.forEach(files::add);
        }
        assertThat(files).as(glob).hasSize(1);
        return files.get(0);
    }

    private static List<String> filesIn(Path archive) throws IOException {
        List<String> names = new ArrayList<>();
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!entry.isDirectory()) {
                    names.add(entry.getName());
                }
            }
        }
        return names;
    }

    /** A new library needs a relocation in adapter/rar/pom.xml. */
    @Test
    void theRarHasNoNameThatAServerOrAnApplicationCouldHaveToo() throws IOException {
        Path file = Folders.PROJECT.resolve("adapter/rar/target/diameter-ra.rar");
        List<String> jars = filesIn(file).stream()
                .filter(name -> !name.startsWith("META-INF/"))
                .toList();
        assertThat(jars).hasSize(2);
        try (FileSystem rar = FileSystems.newFileSystem(file)) {
            for (String jar : jars) {
                assertThat(filesIn(rar.getPath(jar)))
                        .isNotEmpty()
                        .allMatch(name -> name.matches("(META-INF/services/)?org.diameterjca.*")
                                || name.matches("META-INF/(maven/|MANIFEST|LICENSE|NOTICE).*"));
            }
        }
    }

    @Test
    void theApiHasAModuleNameSourcesAndJavadocAlsoOfTheGeneratedTypes() throws IOException {
        Path target = Folders.PROJECT.resolve("api/target");
        assertThat(ModuleFinder.of(only(target, "diameter-api-*{SNAPSHOT,[0-9]}.jar"))
                        .find("org.diameterjca.api"))
                .isPresent();
        assertThat(filesIn(only(target, "*-sources.jar")))
                .contains("org/diameterjca/api/Session.java", "org/diameterjca/api/nasreq/AaRequest.java");
        assertThat(filesIn(only(target, "*-javadoc.jar")))
                .contains("org/diameterjca/api/Session.html", "org/diameterjca/api/nasreq/AaRequest.html");
    }

    @ParameterizedTest
    @CsvSource({
        "adapter/rar/target/diameter-ra.rar, io.netty:netty-transport",
        "adapter/cli/target/diameter-cli.jar, info.picocli:picocli",
        "toolkit/embedded/target/diameter-embedded.jar, org.xerial:sqlite-jdbc",
        "sample-ear/launcher/target/diameter-demo.jar, dnsjava:dnsjava",
        "sample-ear/war/target/diameter-sample.war, org.flywaydb:flyway-core"
    })
    void anArchiveListsItsLibrariesWithTheirLicences(String archive, String library) throws IOException {
        try (FileSystem files = FileSystems.newFileSystem(Folders.PROJECT.resolve(archive))) {
            assertThat(Files.readAllLines(files.getPath("META-INF/THIRD-PARTY.txt")))
                    .anyMatch(line -> line.contains(library) && line.matches(" *\\([^)]*(Apache|BSD).*"))
                    .noneMatch(line -> line.contains("junit"));
        }
    }

    @Test
    void theEmbeddedNodeHasOnlyPrivateNamesAndNoCopyOfTheApi() throws IOException {
        assertThat(filesIn(Folders.PROJECT.resolve("toolkit/embedded/target/diameter-embedded.jar")))
                .contains("org/diameterjca/embedded/DiameterNode.class")
                .allMatch(name -> name.matches("(META-INF/services/)?org.diameterjca.(?!api/).*")
                        || name.matches("META-INF/(maven/|MANIFEST|LICENSE|NOTICE|THIRD-PARTY).*"));
    }
}
