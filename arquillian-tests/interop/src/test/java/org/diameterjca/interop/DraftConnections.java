package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.draft14.DraftPacket.text;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.draft14.DraftDialect;
import org.diameterjca.draft14.DraftPacket;
import org.diameterjca.draft14.DraftPeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The draft-14 dialect on real sockets: a client of the draft alone, other stacks behind us, and TLS. */
abstract class DraftConnections {
    /** A slow machine must not make messages stale. The tests on a virtual clock cover their age. */
    static final String KEY = " draftKeys=k draftKey.k.secret=testing123 draftMaxAge=10m ";

    private final Protocol protocol;

    DraftConnections(Protocol protocol) {
        this.protocol = protocol;
    }

    abstract DraftPeer connect(int port, String name) throws IOException;

    @ParameterizedTest
    @ValueSource(strings = {"freeDiameter", "Erlang/OTP"})
    void aDraftClientLogsInThroughUsAt(String stack) throws Exception {
        int port = protocol.freePort();
        try (Partner home = stack.equals("freeDiameter")
                        ? FreeDiameterPeer.listening(protocol, port)
                        : ErlangPeer.listening(protocol, port);
                TestNode relay = new TestNode(
                        TestNode.peer(Partner.HOST, protocol, "127.0.0.1", port) + KEY + "draftListen=" + protocol
                                + "://127.0.0.1:0 route.r.realm=example.net route.r.action=relay"
                                + " route.r.peers=partner");
                DraftPeer nas = connect(relay.node().dialectListening().get(0).port(), "old@example.net")) {
            home.awaitConnected();
            nas.greet(1);
            for (String password : List.of(Partner.PASSWORD, "wrong")) {
                DraftPacket answer =
                        nas.ask(265, nas.login("old;" + password, Partner.USER, password) + text(269, "@example.net"));
                assertThat(List.of(answer.command(), answer.result(), answer.text(264)))
                        .containsExactly(266, password.equals("wrong") ? 12 : 0, Partner.HOST);
            }
            assertThat(home.complaints()).isEmpty();
        }
    }

    @Test
    void erlangLogsInThroughUsAtADraftServer() throws Exception {
        try (TestNode home = new TestNode(KEY + "draftListen=" + protocol + "://127.0.0.1:0");
                TestNode relay = new TestNode(
                        TestNode.peer(
                                        TestNode.HOST,
                                        protocol,
                                        "127.0.0.1",
                                        home.node().dialectListening().get(0).port())
                                + KEY
                                + "peer.partner.dialect=draft-14 listen=" + protocol
                                + "://127.0.0.1:0 route.r.realm=example.com route.r.action=relay route.r.peers=partner",
                        "originHost=relay.example.net originRealm=example.org");
                ErlangPeer nas = ErlangPeer.dialling(protocol, relay.port())) {
            nas.awaitConnected();
            assertThat(nas.login(Partner.USER, Partner.PASSWORD)).isEqualTo(2001);
            assertThat(nas.login(Partner.USER, "wrong")).isEqualTo(4001);
            assertThat(nas.complaints()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twoNodesTalkBothWays(boolean tls) throws Exception {
        Authority authority = Authority.shared();
        String scheme = !tls ? protocol.toString() : protocol == Protocol.TCP ? "tls" : "tls-sctp";
        try (TestNode server = new TestNode(
                        KEY + "draftListen=" + scheme + "://127.0.0.1:0" + (tls ? authority.settings("aaa") : ""));
                TestNode client = new TestNode(
                        TestNode.peer(
                                                TestNode.HOST,
                                                protocol,
                                                "127.0.0.1",
                                                server.node()
                                                        .dialectListening()
                                                        .get(0)
                                                        .port())
                                        .replace("aaa://", tls ? "aaas://" : "aaa://")
                                + KEY + "peer.partner.dialect=draft-14" + (tls ? authority.settings("nas") : ""),
                        "originHost=nas.example.net originRealm=example.net")) {
            Request login = TestNode.loginRequest(Partner.PASSWORD)
                    .destinationRealm(TestNode.REALM)
                    .add(Avps.CLASS, new byte[60_000])
                    .build();
            List<CompletableFuture<Answer>> answers =
                    Stream.generate(() -> client.send(login)).limit(10).toList();
            assertThat(answers)
                    .map(CompletableFuture::join)
                    .allMatch(answer -> answer.isSuccess() && answer.get(Avps.CLASS).length == 60_000);
            assertThat(server.login(Partner.PASSWORD)).isEqualTo(2001);
            assertThat(server.node().extensions(DraftDialect.class).get(0).drops())
                    .isEmpty();
        }
    }
}
