package org.diameterjca.benchmarks;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.applications.auth.AuthSessionMachine;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.local.RequestSource;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.pipeline.AdmissionStage;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.HandlerStage;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.RequestFingerprint;
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.pipeline.ValidationStage;
import org.diameterjca.core.session.SessionEndQueue;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.core.testing.VirtualLoop;
import org.diameterjca.core.transport.EventLoop;

/** A node with its session layer, whose logins all succeed, on the caller's thread. */
final class SessionServer implements RequestSource, AutoCloseable {
    final AuthSessionMachine sessions;
    private final Node node;
    private final List<Stage> stages;
    private final HandlerBinding binding =
            new HandlerBinding(Application.parse("1"), HandlerBinding.ANY_COMMAND, null, "logins", this::answer);
    private final Supplier<Duration> timeout;
    private final EventLoop caller = new VirtualLoop();

    /** The function gives each login's Session-Timeout. */
    SessionServer(Supplier<Duration> timeout) throws IOException {
        this(timeout, SessionLayer::inMemory);
    }

    SessionServer(Supplier<Duration> timeout, Function<NodeContext, SessionLayer> sessionLayer) throws IOException {
        node = TestNodes.create(
                        Traffic.config("originHost=aaa.example.com originRealm=example.com listen=tcp://127.0.0.1:0"
                                + " maxSessions=2000000"),
                        Traffic::daemon,
                        sessionLayer)
                .start(List.of());
        sessions = node.sessions().machine(AuthSessionMachine.class).orElseThrow();
        stages = List.of(
                new ValidationStage(node.local(), RequestFingerprint.secret(node.random())),
                new AdmissionStage(),
                node.sessions(),
                new HandlerStage());
        this.timeout = timeout;
    }

    SessionEndQueue ends() {
        return node.sessions().table().ends();
    }

    /** Each has a user of its own. */
    void login(long number) {
        ask(Traffic.login()
                .sessionId(Traffic.sessionId(number))
                .userName("user" + (1_000_000 + number) + "@example.com"));
    }

    void logout(long number) {
        ask(SessionTerminationRequest.builder()
                .sessionId(Traffic.sessionId(number))
                .destinationRealm("example.com")
                .terminationCause(TerminationCause.LOGOUT));
    }

    private void ask(Request.Builder built) {
        Request request = built.build().withDefaults(Traffic.NAS);
        InboundTransaction transaction = new InboundTransaction(stages, node.local(), this, request, 0);
        transaction.markForThisNode();
        transaction.routeTo(binding);
        transaction.proceed();
    }

    private void answer(InboundTransaction transaction) {
        Answer.Builder answer = transaction.request().answer(ResultCode.SUCCESS);
        boolean login = transaction.request().has(Avps.AUTH_REQUEST_TYPE);
        transaction.answer((login ? answer.add(Avps.SESSION_TIMEOUT, timeout.get()) : answer).build(), name());
    }

    @Override
    public void finish(Answer answer) {
        if (!answer.isSuccess()) {
            throw new IllegalStateException(answer.toString());
        }
    }

    @Override
    public String name() {
        return "the benchmark";
    }

    @Override
    public EventLoop loop() {
        return caller;
    }

    @Override
    public int maxAnswerLength() {
        return Integer.MAX_VALUE;
    }

    @Override
    public boolean isPeer() {
        return false;
    }

    @Override
    public PeerPolicy policy() {
        return PeerPolicy.UNRESTRICTED;
    }

    @Override
    public void close() {
        node.close();
    }
}
