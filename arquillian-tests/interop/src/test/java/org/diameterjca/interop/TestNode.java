package org.diameterjca.interop;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.Passwords;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.runtime.StandardPlugins;

/** Our node, aaa.example.com, in this process. It checks logins, and echoes their Class AVPs. */
final class TestNode implements AutoCloseable {
    static final String HOST = "aaa.example.com";
    static final String REALM = "example.com";
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Node node;

    TestNode(String settings) throws IOException, ConfigException {
        this(settings, "");
    }

    TestNode(String settings, String overrides) throws IOException, ConfigException {
        String common = "originHost=%s originRealm=%s acceptPeers=*.example.net ioThreads=2 "
                + "capabilitiesTimeout=30s shutdownTimeout=1s";
        try {
            node = TestNodes.start(
                    StandardPlugins.settings()
                            .addInline(common.formatted(HOST, REALM), "common settings")
                            .addInline(settings, "test settings")
                            .addInline(overrides, "overrides")
                            .parse(),
                    threads);
        } catch (IOException | ConfigException e) {
            threads.shutdown();
            throw e;
        }
        serve(265, TestNode::checkLogin);
    }

    static TestNode listening(Protocol protocol) throws IOException, ConfigException {
        return new TestNode("listen=" + protocol + "://127.0.0.1:0");
    }

    static TestNode dialling(Protocol protocol, int port) throws IOException, ConfigException {
        return new TestNode(peer(Partner.HOST, protocol, "127.0.0.1", port));
    }

    /** The settings of the peer named "partner". */
    static String peer(String host, Protocol protocol, String address, int port) {
        return "peer.partner.host=%s peer.partner.uri=aaa://%s:%d;transport=%s"
                .formatted(host, address, port, protocol);
    }

    private static Answer checkLogin(Request request) {
        AaRequest login = AaRequest.from(request);
        boolean known = login.find(Avps.USER_NAME).equals(Optional.of(Partner.USER))
                && Passwords.verify(login, Partner.PASSWORD);
        Answer.Builder answer = login.answer(known ? ResultCode.SUCCESS : ResultCode.AUTHENTICATION_REJECTED);
        login.getAll(Avps.CLASS).forEach(value -> answer.add(Avps.CLASS, value));
        return answer.build();
    }

    /** Answers a NASREQ command. */
    void serve(int commandCode, Function<Request, Answer> handler) {
        String name = "the test's handler of " + commandCode;
        Application nasreq = new Application(1, commandCode == 271, 0);
        node.handlers()
                .bind(List.of(new HandlerBinding(
                        nasreq,
                        commandCode,
                        null,
                        name,
                        transaction -> transaction.answer(handler.apply(transaction.request()), name))));
    }

    Node node() {
        return node;
    }

    int port() {
        return node.listening().get(0).port();
    }

    static AaRequest.Builder loginRequest(String password) {
        return AaRequest.builder()
                .destinationRealm(Partner.REALM)
                .userName(Partner.USER)
                .userPassword(password);
    }

    int login(String password) {
        return sendAndWait(loginRequest(password).build()).resultCode().code();
    }

    Answer sendAndWait(Request request) {
        return node.sendAndWait(request, PATIENCE);
    }

    CompletableFuture<Answer> send(Request request) {
        return node.send(request, PATIENCE);
    }

    CompletableFuture<?> disconnect() {
        return node.disconnect();
    }

    @Override
    public void close() {
        node.close();
        threads.shutdown();
    }
}
