package org.diameterjca.benchmarks;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.function.Supplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.stack.Node;
import org.diameterjca.stack.accounting.AccountingClient;
import org.diameterjca.stack.grid.Grid;
import org.diameterjca.stack.peer.IdentifierGenerator;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.peer.RequestSource;
import org.diameterjca.stack.peer.config.PeerPolicy;
import org.diameterjca.stack.session.SessionLayer;
import org.diameterjca.stack.testing.VirtualLoop;
import org.diameterjca.stack.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/** A node with its session layer, whose logins all succeed, on the caller's thread. */
final class SessionServer implements RequestSource, AutoCloseable {
    final SessionLayer sessions;
    private final Node node;
    private final LocalNode local;
    private final Supplier<Duration> timeout;
    private final EventLoop caller = new VirtualLoop();

    /** The function gives each login's Session-Timeout. */
    SessionServer(Supplier<Duration> timeout) throws IOException {
        this(timeout, null);
    }

    /** With a grid, it is a cluster's only member. */
    SessionServer(Supplier<Duration> timeout, @Nullable Grid grid) throws IOException {
        node = Node.start(
                Traffic.config("originHost=aaa.example.com originRealm=example.com listen=tcp://127.0.0.1:0 "
                        + "maxSessions=2000000"
                        + (grid == null ? "" : " clusterCacheManager=given clusterTimeout=10s")),
                Traffic::daemon);
        sessions = SessionLayer.start(node, Traffic::daemon, AccountingClient.withoutSpool(node), grid);
        local = new LocalNode(
                node.config(),
                new IdentifierGenerator("aaa.example.com", Instant.EPOCH, System::nanoTime, new Random(1)),
                node.monitor());
        this.timeout = timeout;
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
        InboundTransaction transaction = new InboundTransaction(request, this, local);
        sessions.deliver(transaction, session -> {
            Answer.Builder answer = request.answer(ResultCode.SUCCESS);
            boolean login = request.has(Avps.AUTH_REQUEST_TYPE);
            transaction.answer((login ? answer.add(Avps.SESSION_TIMEOUT, timeout.get()) : answer).build(), name());
        });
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
        sessions.stop();
    }
}
