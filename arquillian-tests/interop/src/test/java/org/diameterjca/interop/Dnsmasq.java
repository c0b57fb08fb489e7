package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A real DNS server on loopback, which alone knows the names below example.net and example.org. */
final class Dnsmasq implements AutoCloseable {
    private final Process process;
    private final Path log;

    /** The records are dnsmasq's options without their dashes. */
    Dnsmasq(int port, Path folder, List<String> records) throws IOException {
        List<String> command = new ArrayList<>(List.of(Prerequisites.requireProgram("dnsmasq", "dnsmasq-base")));
        Stream.concat(
                        Stream.of(
                                "no-daemon",
                                "conf-file=/dev/null",
                                "no-resolv",
                                "no-hosts",
                                "bind-interfaces",
                                "listen-address=127.0.0.1",
                                "port=" + port,
                                "local=/example.net/",
                                "local=/example.org/",
                                "log-queries"),
                        records.stream())
                .forEach(option -> command.add("--" + option));
        log = Files.createTempFile(folder, "dnsmasq", ".log");
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().until(() -> !process.isAlive() || log().contains("started"));
        assertThat(process.isAlive()).as(log()).isTrue();
    }

    /** For both TCP and UDP. */
    static int freePort() throws IOException {
        int port = Protocol.TCP.freePort();
        try (DatagramSocket trial = new DatagramSocket(port, InetAddress.getLoopbackAddress())) {
            return trial.getLocalPort();
        } catch (BindException taken) {
            return freePort();
        }
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
