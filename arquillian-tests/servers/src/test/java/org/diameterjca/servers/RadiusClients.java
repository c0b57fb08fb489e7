package org.diameterjca.servers;

import static org.diameterjca.servers.FreeRadius.SECRET;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.interop.Prerequisites;

/** Other projects' RADIUS clients, which call loopback. */
final class RadiusClients {
    private RadiusClients() {}

    /** What eapol_test prints, with the given lines in its network block. */
    static String eapolTest(int port, String network, String... options) throws IOException, InterruptedException {
        String program = Prerequisites.requireProgram("eapol_test", "eapoltest");
        Path config = Files.writeString(
                Folders.create("eapol").resolve("config"), "network={\nkey_mgmt=IEEE8021X\n" + network + "\n}\n");
        try (Launched client = new Launched(
                Stream.concat(Stream.of(program), Stream.of(options)).toList(),
                "-c",
                config,
                "-a",
                "127.0.0.1",
                "-p",
                port,
                "-s",
                SECRET)) {
            client.exitCode();
            return client.output();
        }
    }

    /** What radclient prints from "Received" on, a line for the code and each attribute; nothing if no reply came. */
    static List<String> radclient(int port, String type, String attributes) throws IOException, InterruptedException {
        return runRadclient(port, type, SECRET, attributes)
                .lines()
                .dropWhile(line -> !line.startsWith("Received"))
                .filter(line -> line.startsWith("Received") || line.startsWith("\t"))
                .map(line -> line.replaceFirst("^Received (\\S+).*", "$1").strip())
                .toList();
    }

    /** All that it prints. */
    static String runRadclient(int port, String type, String secret, String attributes)
            throws IOException, InterruptedException {
        String program = Prerequisites.requireProgram("radclient", "freeradius-utils");
        Path request = Files.writeString(Folders.create("radclient").resolve("request"), attributes + "\n");
        try (Launched client = new Launched(
                List.of(program),
                "-x",
                "-r",
                1,
                "-t",
                secret.equals(SECRET) ? 30 : 1,
                "-f",
                request,
                "127.0.0.1:" + port,
                type,
                secret)) {
            client.exitCode();
            return client.output();
        }
    }
}
