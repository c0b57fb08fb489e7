package org.diameterjca.applications.auth;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.accounting.AccountingClient;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.jspecify.annotations.Nullable;

/** The node b.example with its session layer on a virtual clock, and the scripted peer a.example. */
public final class SessionLayerFixture {
    public static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    public final SimulatedNode simulated;
    public final AccountingClient accountingClient;
    public final AuthSessionMachine sessions;
    public final List<SessionEnd> ends = new ArrayList<>();
    public ScriptedPeer peer;

    /** What the login handler does with its successful answer, or in place of it. */
    public BiFunction<Request, Session, Answer.Builder> policy =
            (request, session) -> request.answer(ResultCode.SUCCESS);

    @Nullable
    Session seen;

    private int lastId = 100;

    public SessionLayerFixture(String settings) throws IOException {
        this(settings, SessionLayer::inMemory);
    }

    public SessionLayerFixture(String settings, Function<NodeContext, SessionLayer> layer) throws IOException {
        simulated = new SimulatedNode("applications=acct:1,3 watchdogInterval=1000h " + settings, layer);
        accountingClient = AccountingClient.start(simulated.node());
        sessions = simulated.node().sessions().machine(AuthSessionMachine.class).orElseThrow();
        simulated.node().sessions().table().ends().subscribe("fixture", ends::add);
        simulated.handleWith(transaction -> {
            seen = transaction.session();
            transaction.answer(policy.apply(transaction.request(), seen).build(), "policy");
        });
        connect("");
    }

    public void connect(String moreCapabilities) {
        peer = simulated.open("a.example", HexMessages.avp(258, 1) + HexMessages.avp(259, 3) + moreCapabilities);
    }

    /** The peer's request, with a.example's origin and the Session-Id "s" unless it has others. */
    void send(Request.Builder request) {
        List<Avp> defaults = List.of(
                Avps.SESSION_ID.of("s"),
                Avps.ORIGIN_HOST.of("a.example"),
                Avps.ORIGIN_REALM.of("example"),
                Avps.DESTINATION_REALM.of("example"));
        peer.send(HexMessages.hex(
                request.build().withDefaults(defaults).withIds(++lastId, lastId).encode()));
    }

    public Answer ask(Request.Builder request) {
        send(request);
        return (Answer) peer.only();
    }

    int resultOf(Request.Builder request) {
        return ask(request).resultCode().code();
    }

    /** The peer's answer. */
    public void reply(Request request, int result, Avp... more) {
        Answer.Builder answer = request.answer(ResultCode.of(result))
                .add(Avps.ORIGIN_HOST, "a.example")
                .add(Avps.ORIGIN_REALM, "example");
        Stream.of(more).forEach(answer::add);
        peer.send(HexMessages.hex(answer.build().encode()));
    }

    public void advance(long seconds) {
        simulated.advance(Duration.ofSeconds(seconds));
    }

    List<SessionEnd.Cause> causes() {
        return ends.stream().map(SessionEnd::cause).toList();
    }
}
