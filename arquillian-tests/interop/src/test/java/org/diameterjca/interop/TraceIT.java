package org.diameterjca.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.dwr;
import static org.diameterjca.core.testing.HexMessages.loginAvps;
import static org.diameterjca.core.testing.HexMessages.message;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.diameterjca.api.Message;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.SocketPeer;
import org.diameterjca.core.testing.TestNodes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** tshark reads a node's trace, with no option to help it. */
class TraceIT {
    private static final String PASSWORD = "open sesame 1234";

    private final ExecutorService threads = Executors.newCachedThreadPool();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        threads.shutdown();
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1, ip.src, 127.0.0.1", "[::1], ipv6.src, ::1"})
    void tsharkReadsEveryMessageOfOnePeerAndNoSecret(String listen, String field, String address) throws Exception {
        Dissection.requireTshark();
        Assumptions.assumeTrue(
                NetworkInterface.getByInetAddress(InetAddress.getByName(listen)) != null, "No interface has " + listen);
        Path file = folder.resolve("a.pcap");
        try (Node node = TestNodes.start(
                SimulatedNode.config("listen=tcp://" + listen + ":0"),
                threads,
                SimulatedNode.logins(SimulatedNode::succeed))) {
            node.monitor().traces().start("a.example", file, 1 << 20, threads);
            talk(node);
            assertThat(node.monitor().traces().stop("a.example")).endsWith("has 14 messages");
        }

        assertThat(read(
                        file,
                        "diameter",
                        "tcp.stream",
                        "diameter.cmd.code",
                        "diameter.User-Name",
                        "diameter.Result-Code"))
                .containsExactly(
                        "0,257,,",
                        "0,257,,2001",
                        "0,265,alice,",
                        "0,265,,2001",
                        "0,265,large,",
                        "0,265,,2001",
                        "0,268,,",
                        "0,268,,3001",
                        "1,257,,",
                        "0,280,,",
                        "0,280,,2001",
                        "1,257,,5012",
                        "0,280,,",
                        "0,280,,2001");
        assertThat(read(file, "diameter.User-Password", field, "tcp.dstport", "diameter.User-Password"))
                .containsExactly(address + ",3868," + "2a".repeat(PASSWORD.length()));
        assertThat(read(file, "eap", "eap.code", "eap.type")).containsExactly("2,4");
        assertThat(read(file, "diameter.answer_to", "diameter.cmd.code")).hasSize(7);
        assertThat(read(file, "_ws.malformed or tcp.analysis.flags", "frame.number"))
                .isEmpty();
        assertThat(Files.readString(file, ISO_8859_1)).doesNotContain("sesame", "c.example");
    }

    private static void talk(Node node) throws IOException {
        String md5Response = "02 01 0016 04 10" + HexMessages.hex(PASSWORD.getBytes(UTF_8));
        try (SocketPeer peer = SocketPeer.open(node, "a.example");
                SocketPeer other = SocketPeer.open(node, "c.example");
                SocketPeer second = SocketPeer.connect(node)) {
            peer.ask(aar(2, avp(1, "alice") + avp(2, PASSWORD)));
            other.ask(aar(3, avp(1, "bob")));
            peer.ask(aar(4, avp(25_000, 0, "00".repeat(200_000)) + avp(1, "large")));
            peer.ask(message(0xc0, 268, 1, 5, loginAvps() + avp(462, 0x40, md5Response)));
            // The node probes the first connection before it refuses the second.
            second.write(cer("a.example"));
            peer.write(HexMessages.answerTo(Message.decode(HexMessages.bytes(peer.read())), "a.example"));
            second.read();
            peer.ask(dwr("a.example", 6));
        }
    }

    private static List<String> read(Path file, String filter, String... fields) throws Exception {
        List<String> command = new ArrayList<>(
                List.of("tshark", "-n", "-r", file.toString(), "-Y", filter, "-T", "fields", "-E", "separator=,"));
        Stream.of(fields).forEach(field -> command.addAll(List.of("-e", field)));
        return Programs.run(command.toArray(String[]::new)).lines().toList();
    }
}
