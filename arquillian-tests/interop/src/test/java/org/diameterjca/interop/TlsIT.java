package org.diameterjca.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.value.DisconnectCause;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that OpenSSL writes, renewal, and the ways around TLS that must stay shut. */
class TlsIT {
    private static final String TLS_PORT = "listen=tls://127.0.0.1:0";

    private final NodeLog log = new NodeLog();
    private Authority authority;

    @TempDir
    Path folder;

    @BeforeEach
    void makeCertificates() throws Exception {
        authority = Authority.shared();
    }

    @AfterEach
    void closeLog() {
        log.close();
    }

    /** A file's name stands after "@". */
    private TestNode node(String settings) throws Exception {
        return new TestNode(TLS_PORT + authority.settings("aaa"), settings.replace("@", authority.directory() + "/"));
    }

    /** Lets OpenSSL check the node's certificate, and send a CER. Returns all that it printed. */
    private String openSsl(TestNode node, String certificate, String... options) throws Exception {
        Path input = Files.write(
                folder.resolve("input"),
                PeerMessages.complete(PeerMessages.cer()).encode());
        Files.write(input, new byte[20], StandardOpenOption.APPEND); // no Diameter, so that the node hangs up
        List<String> command = new ArrayList<>(List.of(
                "openssl",
                "s_client",
                "-ign_eof",
                "-connect",
                "127.0.0.1:" + node.port(),
                "-CAfile",
                "ca.pem",
                "-verify_return_error",
                "-verify_hostname",
                TestNode.HOST));
        if (!certificate.isEmpty()) {
            command.addAll(List.of("-cert", certificate + ".pem", "-key", certificate + ".key"));
        }
        command.addAll(List.of(options));
        Process process = new ProcessBuilder(command)
                .directory(authority.directory().toFile())
                .redirectInput(input.toFile())
                .redirectErrorStream(true)
                .start();
        try {
            return new String(process.getInputStream().readAllBytes(), ISO_8859_1);
        } finally {
            process.destroyForcibly();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tlsKey=@aaa.old.key",
                "tlsCertificate=@aaa-rsa.pem tlsKey=@aaa-rsa.key",
                "tlsCertificate=@aaa-rsa.pem tlsKey=@aaa-rsa.old.key",
                "tlsKey=@aaa.encrypted.key tlsPassword=hush",
                "tlsCertificate=@aaa.p12 tlsKey= tlsPassword=hush",
                "tlsCertificate=@aaa.both.pem tlsKey=",
                "tlsCertificate=@aaa.der tlsTrust=@ca.der tlsRevocationList=@ca.der.crl",
                "tlsCertificate=@aaa-branch.reversed.pem tlsKey=@aaa-branch.key"
            })
    void readsEveryFormOfItsFiles(String settings) throws Exception {
        try (TestNode node = node(settings)) {
            assertThat(openSsl(node, "nas")).contains("Verification: OK");
            log.awaitLine("nas.example.net is connected");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void readsPemAsAnEditorSavedIt(String charset) throws Exception {
        String text =
                "\uFEFF" + Files.readString(authority.file("aaa.both.pem")).replace("\n", " \r\n\r\n\t");
        Path file = Files.writeString(folder.resolve("saved.pem"), text, Charset.forName(charset));
        try (TestNode node = node("tlsKey= tlsCertificate=" + file)) {
            assertThat(openSsl(node, "nas")).contains("Verification: OK");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
tlsCertificate=@absent | tlsCertificate | there is no such file
tlsCertificate=@nas.pem | tlsCertificate | names [nas.example.net], not aaa.example.com
tlsKey= | tlsCertificate | holds no private key
tlsKey=@nas.key | tlsKey | does not match the certificate
tlsKey=@aaa-rsa.old.key | tlsKey | does not match the certificate
tlsKey=@aaa.encrypted.key tlsPassword=guess | tlsKey | tlsPassword doesn't open it
tlsKey=@aaa.encrypted.key | tlsKey | tlsPassword doesn't open it
tlsCertificate=@aaa.p12 tlsPassword=guess | tlsCertificate | tlsPassword doesn't open it
tlsKey=@aaa-rsa.old-encrypted.key | tlsKey | openssl pkcs8 -topk8
tlsTrust=@ca.key | tlsTrust | holds no certificate
tlsTrust=@ca.cnf | tlsTrust | neither PEM, DER nor PKCS#12
tlsRevocationList=@ca.pem | tlsRevocationList | holds no revocation list
""")
    void anUnusableFileStopsTheStartWithItsCause(String settings, String setting, String cause) {
        assertThatThrownBy(() -> node(settings))
                .isInstanceOf(IOException.class)
                .hasMessageStartingWith(setting + ": " + authority.directory())
                .hasMessageContaining(cause)
                .hasMessageNotContaining("guess");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
common-name | -tls1_2 | nas.example.net is connected
hidden-name | -tls1_3 | names [other.example.net], not nas.example.net
wildcard | -tls1_3 | names [*.example.net], not nas.example.net
nas-branch | -cert_chain branch.pem | CN=branch is revoked
'' | -tls1_3 | Empty client certificate chain
nas | -tls1_1 -cipher ALL:@SECLEVEL=0 | TLSv1.1 is not enabled
""")
    void judgesACaller(String certificate, String options, String verdict) throws Exception {
        try (TestNode node = node("")) {
            openSsl(node, certificate, options.split(" "));
            log.awaitLine(verdict);
            assertThat(log.lines().stream().anyMatch(line -> line.contains("is connected")))
                    .isEqualTo(verdict.contains("connected"));
        }
    }

    @Test
    void changedFilesTakeEffectWithoutARestart() throws Exception {
        Path own = Files.copy(authority.file("aaa.both.pem"), folder.resolve("own.pem"));
        Path list = Files.copy(authority.file("ca.crl"), folder.resolve("list.crl"));
        try (TestNode node = node("tlsKey= tlsCertificate=" + own + " tlsRevocationList=" + list);
                ErlangTlsPeer erlang = new ErlangTlsPeer(false, node.port(), false, "tlsv1.3", "nas")) {
            assertThat(erlang.result()).isEqualTo("4001");
            Files.writeString(own, "-----BEGIN CERTIFICATE-----\nhalf written");
            log.awaitLine("The earlier TLS files stay in force", "own.pem", "no END line");
            assertThat(openSsl(node, "wrong-name")).contains("id-ecPublicKey");

            Files.writeString(
                    own,
                    Files.readString(authority.file("aaa-rsa.pem")) + Files.readString(authority.file("aaa-rsa.key")));
            assertThat(node.login("any")).isEqualTo(2002);
            Files.copy(authority.file("later.crl"), list, StandardCopyOption.REPLACE_EXISTING);
            log.awaitLine("nas.example.net is lost", "is revoked");
            assertThat(openSsl(node, "wrong-name")).contains("rsaEncryption");
        }
    }

    private static TcpPeer clearConnection(TestNode node) throws IOException {
        return new TcpPeer(new Socket("127.0.0.1", node.port()), new ArrayList<>());
    }

    @ParameterizedTest
    @CsvSource({
        "'', 5017",
        "requireTls=false, 2001",
        "peer.nas.host=nas.example.net peer.nas.requireTls=false, 2001",
        "requireTls=false peer.nas.host=nas.example.net peer.nas.uri=aaas://127.0.0.1:PORT, 5017"
    })
    void aClearCallerIsRefusedUnlessItIsExempt(String settings, int result) throws Exception {
        try (TestNode node =
                        node("listen=tcp://127.0.0.1:0 " + settings.replace("PORT", "" + Protocol.TCP.freePort()));
                TcpPeer peer = clearConnection(node)) {
            assertThat(peer.ask(PeerMessages.complete(PeerMessages.cer()))).isEqualTo(result);
        }
    }

    @Test
    void aServerThatAnswersWithoutTlsGetsNoRequest() throws Exception {
        int port = Protocol.TCP.freePort();
        try (ServerSocket server = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
                TestNode node = node(TestNode.peer(Partner.HOST, Protocol.TCP, "127.0.0.1", port));
                TcpPeer peer = new TcpPeer(server.accept(), new ArrayList<>())) {
            CompletableFuture<Answer> login =
                    node.send(TestNode.loginRequest("secret").build());
            peer.send(PeerMessages.cea(peer.receive()));
            assertThatThrownBy(login::join).hasCauseInstanceOf(NoRouteException.class);
            log.awaitLine("aaa.example.com requires TLS of nas.example.net");
        }
    }

    /** The peer is configured so that its link may move to another loop in between. */
    @ParameterizedTest
    @CsvSource({"'', 10", "'', 9999", "peer.nas.host=nas.example.net, 10", "peer.nas.host=nas.example.net, 9999"})
    void clearTextBehindAnInBandCerIsNeverServed(String settings, int octets) throws Exception {
        List<Object> trusted = new CopyOnWriteArrayList<>();
        try (TestNode node = node("listen=tcp://127.0.0.1:0 " + settings);
                Socket socket = new Socket("127.0.0.1", node.port())) {
            node.node().monitor().peerListeners().add(peer -> {
                if (peer.state() == PeerStatus.State.OPEN) {
                    trusted.add(peer.host());
                }
            });
            byte[] cer = PeerMessages.complete(PeerMessages.cer().add(Avps.INBAND_SECURITY_ID, 1L))
                    .encode();
            byte[] login = PeerMessages.complete(PeerMessages.login()).encode();
            int length = Math.min(octets, login.length);
            socket.getOutputStream()
                    .write(ByteBuffer.allocate(cer.length + length)
                            .put(cer)
                            .put(login, 0, length)
                            .array());
            log.awaitLine("can't be reached", "clear text");
            assertThat(trusted).isEmpty();
        }
    }

    @Test
    void clearTextOnTheTlsPortStaysOutOfTheLog() throws Exception {
        try (TestNode node = node("");
                TcpPeer peer = clearConnection(node)) {
            peer.send(PeerMessages.complete(PeerMessages.login()));
            log.awaitLine("TLS with", "clear text");
            assertThat(log.lines())
                    .noneMatch(line -> line.contains(HexFormat.of().formatHex(Partner.HOST.getBytes(UTF_8))));
        }
    }

    /** The JDK's own TLS, as aaa.example.com. */
    private SSLSocketFactory jdkSockets() throws Exception {
        KeyStore store = KeyStore.getInstance(authority.file("aaa.p12").toFile(), "hush".toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(store, "hush".toCharArray());
        KeyStore anchors = KeyStore.getInstance("PKCS12");
        anchors.load(null, null);
        anchors.setCertificateEntry(
                "ca", store.getCertificateChain(store.aliases().nextElement())[1]);
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(anchors);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context.getSocketFactory();
    }

    /** A configured peer's link moves to that peer's loop. The CER offers only TLS, which is welcome under TLS too. */
    @ParameterizedTest
    @ValueSource(strings = {"tls", "tcp"})
    void aLinkKeepsItsTlsOnAnotherLoop(String scheme) throws Exception {
        SSLSocketFactory sockets = jdkSockets();
        Request cer = PeerMessages.complete(
                PeerMessages.cer().set(Avps.ORIGIN_HOST, TestNode.HOST).add(Avps.INBAND_SECURITY_ID, 1L));
        Request dpr =
                PeerMessages.complete(Request.builder(0, 282).add(Avps.DISCONNECT_CAUSE, DisconnectCause.REBOOTING));
        try (TestNode node = new TestNode("listen=" + scheme + "://127.0.0.1:0" + authority.settings("nas")
                + "originHost=nas.example.net ioThreads=3 peer.a.host=aaa.example.com")) {
            for (int i = 0; i < 30; i++) {
                Socket clear = new Socket("127.0.0.1", node.port());
                if (scheme.equals("tcp")) {
                    assertThat(new TcpPeer(clear, new ArrayList<>()).ask(cer)).isEqualTo(2001);
                }
                try (TcpPeer peer =
                        new TcpPeer(sockets.createSocket(clear, Partner.HOST, node.port(), true), new ArrayList<>())) {
                    List<Request> requests = Stream.of(cer, PeerMessages.complete(PeerMessages.login()), dpr)
                            .skip(scheme.equals("tcp") ? 1 : 0)
                            .toList();
                    for (Request request : requests) {
                        peer.send(request);
                    }
                    for (Request request : requests) {
                        Answer answer = (Answer) peer.receive();
                        assertThat(answer.commandCode()).isEqualTo(request.commandCode());
                        assertThat(answer.isSuccess()).isTrue();
                    }
                }
            }
        }
    }
}
