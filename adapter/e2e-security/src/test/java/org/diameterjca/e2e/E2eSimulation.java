package org.diameterjca.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.testing.TestKeys;
import org.diameterjca.core.testing.TestPlugins;

/** A client and a home server in a simulation. The test plays the proxy between them, and carries each message. */
final class E2eSimulation {
    static final String NAS = "nas.example.net";
    static final String PROXY = "proxy.example.org";
    static final String HOME = "aaa.example.com";
    static final String PASSWORD = "wonderland";

    final TestKeys keys = TestKeys.shared();
    final Simulation simulation = new Simulation();
    final List<Request> served = new ArrayList<>();
    Consumer<InboundTransaction> handler = SimulatedNode::succeed;
    Instant zero = TestKeys.validTime();
    Node nas;
    Node home;
    ScriptedPeer atNas;
    ScriptedPeer atHome;
    CompletableFuture<Answer> outcome;
    private int ports;

    /** Each text overrides that node's usual settings. */
    E2eSimulation start(String ofNas, String ofHome) {
        return startHome(ofHome).startNas(ofNas);
    }

    E2eSimulation startNas(String overrides) {
        nas = node(
                NAS,
                "applications=1 peer.p.host=proxy.example.org route.r.realm=* route.r.action=send route.r.peers=p "
                        + "secureRealm.home.realm=example.com secureRealm.home.servers=aaa.example.com "
                        + "secureKnownCertificates=" + keys.certificate(HOME, TestKeys.Kind.P256),
                overrides);
        atNas = connect(nas, PROXY);
        return this;
    }

    E2eSimulation startHome(String overrides) {
        home = serving(node(HOME, "secureRealm.visited.realm=example.net", overrides));
        atHome = connect(home, PROXY);
        return this;
    }

    Node serving(Node node) {
        node.handlers()
                .bind(List.of(new HandlerBinding(
                        Application.parse("1"), HandlerBinding.ANY_COMMAND, null, "the bean", transaction -> {
                            served.add(transaction.request());
                            handler.accept(transaction);
                        })));
        return node;
    }

    Node node(String host, String settings, String overrides) {
        try {
            return simulation.startAt(
                    zero,
                    TestPlugins.settings()
                            .addInline(
                                    "originHost=%s originRealm=%s listen=tcp://127.0.0.1:%d"
                                                    .formatted(host, host.substring(host.indexOf('.') + 1), ++ports)
                                            + keys.settings(host),
                                    "usual")
                            .addInline("acceptPeers=* watchdogInterval=1h " + settings, "rig")
                            .addInline(overrides, "test")
                            .parse(),
                    new Random(ports));
        } catch (IOException | ConfigException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** As a relay. */
    ScriptedPeer connect(Node node, String host) {
        ScriptedPeer peer = simulation.connect(node.listening().get(0).port());
        assertThat(peer.ask(HexMessages.cer(host, HexMessages.avp(258, -1))).isSuccess())
                .isTrue();
        return peer;
    }

    static AaRequest.Builder login() {
        return AaRequest.builder()
                .userName("alice@example.com")
                .userPassword(PASSWORD)
                .nasPort(7);
    }

    static Request record() {
        return Request.builder(1, 271)
                .add(Avps.USER_NAME, "alice@example.com")
                .add(Avps.ACCOUNTING_RECORD_TYPE, AccountingRecordType.STOP_RECORD)
                .add(Avps.ACCOUNTING_RECORD_NUMBER, 1L)
                .add(Avps.ACCOUNTING_INPUT_OCTETS, 1000L)
                .add(Avps.ACCOUNTING_OUTPUT_OCTETS, 2000L)
                .build();
    }

    void answerWith(ResultCode result, Avp... avps) {
        handler = transaction -> {
            Answer.Builder answer = transaction.request().answer(result);
            Stream.of(avps).forEach(answer::add);
            transaction.answer(answer.build(), "the bean");
        };
    }

    /** What the proxy gets when the client sends this. */
    Request send(Request request) {
        outcome = nas.send(request, Duration.ofSeconds(10));
        return (Request) atNas.only();
    }

    static void tell(ScriptedPeer peer, Message message) {
        peer.send(HexMessages.hex(message.encode()));
    }

    /** What the proxy gets when it passes this to the home server. */
    Answer toHome(Request request) {
        tell(atHome, request);
        return (Answer) atHome.only();
    }

    /** The outcome of the client's last send, once the proxy has passed this back. */
    CompletableFuture<Answer> toNas(Answer answer) {
        tell(atNas, answer);
        assertThat(outcome).isDone();
        return outcome;
    }

    /** Through an honest proxy. */
    Answer exchange(Request request) {
        return toNas(toHome(send(request).plus(Avps.ROUTE_RECORD.of(NAS)))).join();
    }

    Request lastServed() {
        return served.get(served.size() - 1);
    }

    void assertRefused(Request request, int result, String text) {
        int before = served.size();
        long refused = home.status().drops().get("secure_request_refused");
        Answer answer = toHome(request);
        assertThat(answer.find(Avps.ERROR_MESSAGE).orElse("no error")).contains(text);
        assertThat(answer.resultCode().code()).isEqualTo(result);
        assertThat(served).as("what the bean got").hasSize(before);
        assertThat(home.status().drops()).containsEntry("secure_request_refused", refused + 1);
    }

    void assertRefused(Answer answer, String text) {
        long refused = nas.status().drops().get("secure_answer_refused");
        assertThat(SimulatedNode.failureOf(toNas(answer)))
                .isInstanceOf(InvalidAnswerException.class)
                .hasMessageContaining(text);
        assertThat(nas.status().drops()).containsEntry("secure_answer_refused", refused + 1);
    }
}
