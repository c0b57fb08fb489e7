package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.draft14.DraftPacket.data;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.text;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import org.diameterjca.draft14.DraftPacket;
import org.diameterjca.draft14.DraftPeer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The sample's beans behind the demo's draft port, with a client that knows only the draft. */
@Tag("slow")
class DraftSampleIT {
    private static final String ALICE = "alice@example.com";
    private static Launched demo;
    private static int port;
    private DraftPeer nas;

    @BeforeAll
    static void start() throws IOException {
        port = FreePorts.next();
        demo = Launched.server(0, Folders.create("draft"), "--draft-port", port);
        demo.awaitReady();
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(demo).ifPresent(Launched::close);
    }

    @BeforeEach
    void connect() throws IOException {
        nas = DraftPeer.on(new Socket(InetAddress.getLoopbackAddress(), port), "nas@example.net");
        assertThat(nas.greet(1, 5).copy(258)).isEqualTo(number(258, 1) + number(258, 5));
    }

    @AfterEach
    void disconnect() throws IOException {
        nas.close();
    }

    @Test
    void aSessionFromLoginToDisconnect() throws Exception {
        assertThat(nas.ask(265, nas.login("refused", ALICE, "wrong")).result()).isEqualTo(12);
        DraftPacket accept = nas.ask(265, nas.login("one", ALICE, "wonderland"));
        assertThat(List.of(accept.command(), accept.result(), accept.only(8).data(), accept.number(27)))
                .containsExactly(266, 0, "c000020a", 3600);

        String session = text(263, "one") + text(1, ALICE);
        assertThat(nas.ask(271, session + number(480, 3) + number(485, 1) + number(42, 12_345))
                        .result())
                .isZero();
        assertThat(demo.operate("GET", "/records?session=one").body()).contains("12345");

        assertThat(demo.operate("POST", "/reauthorize?session=one").statusCode())
                .isEqualTo(200);
        assertThat(nas.read().command()).isEqualTo(270);
        assertThat(demo.operate("POST", "/disconnect?session=one").statusCode()).isEqualTo(200);
        DraftPacket sti = nas.read();
        assertThat(List.of(sti.command(), sti.text(263), sti.text(1), sti.text(269)))
                .containsExactly(274, "one", ALICE, "nas@example.net");
        assertThat(nas.ask(275, session + text(269, accept.text(264))).result()).isZero();
        assertThat(nas.ask(275, session + text(269, accept.text(264))).result()).isEqualTo(4);
    }

    @Test
    void eapMd5() throws Exception {
        String session = text(263, "eap") + text(1, ALICE);
        DraftPacket challenge = nas.ask(268, session + data(402, "0201001601" + hex(ALICE.getBytes(UTF_8))));
        String packet = challenge.only(402).data();
        assertThat(List.of(challenge.command(), challenge.result(), packet.substring(8, 12)))
                .containsExactly(269, 0, "0410");

        String id = packet.substring(2, 4);
        byte[] response = MessageDigest.getInstance("MD5")
                .digest(bytes(id + hex("wonderland".getBytes(UTF_8)) + packet.substring(12, 44)));
        DraftPacket success = nas.ask(268, session + data(402, "02" + id + "00160410" + hex(response)));
        assertThat(List.of(success.result(), success.only(402).data())).containsExactly(0, "03" + id + "0004");
    }
}
