package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ChapAuth;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ChapAlgorithm;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.runtime.StandardPlugins;
import org.diameterjca.sample.users.Digests;

/**
 * test-nas.example.net on the stack. It keeps the requests that it gets, and answers all but those for the
 * session "silent".
 */
final class TestNas implements AutoCloseable {
    static final String CHAP_CHALLENGE = "0123456789abcdef";
    static final Duration PATIENCE = Duration.ofSeconds(60);

    final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Node node;

    TestNas(int port) throws ConfigException, IOException {
        this(port, "");
    }

    TestNas(int port, String settings) throws ConfigException, IOException {
        this(StandardPlugins.settings()
                .addInline("originHost=test-nas.example.net originRealm=example.net applications=acct:1,5", "test")
                .addInline(settings, "more")
                .parseForTool("aaa://127.0.0.1:" + port + ";transport=tcp"));
    }

    TestNas(NodeConfig config) throws IOException {
        node = TestNodes.start(
                config,
                threads,
                Stream.of("1", "5")
                        .map(id -> new HandlerBinding(
                                Application.parse(id), HandlerBinding.ANY_COMMAND, null, "NAS", this::onRequest))
                        .toList());
    }

    private void onRequest(InboundTransaction transaction) {
        requests.add(transaction.request());
        if (!transaction.request().get(Avps.SESSION_ID).equals("silent")) {
            transaction.answer(transaction.request().answer(ResultCode.SUCCESS).build(), "NAS");
        }
    }

    static Request logout(String session) {
        return SessionTerminationRequest.builder()
                .sessionId(session)
                .destinationRealm("example.com")
                .terminationCause(TerminationCause.LOGOUT)
                .build();
    }

    static AaRequest.Builder login(String user) {
        return AaRequest.builder()
                .destinationRealm("example.com")
                .userName(user)
                .userPassword("wonderland");
    }

    /** RFC 1994 section 4.1. */
    static AaRequest chapLogin(String user, String password) {
        return login(user)
                .remove(Avps.USER_PASSWORD)
                .chapChallenge(CHAP_CHALLENGE)
                .chapAuth(ChapAuth.builder()
                        .chapAlgorithm(ChapAlgorithm.MD5)
                        .chapIdent("i")
                        .chapResponse(chapResponse(password))
                        .build())
                .build();
    }

    /** To {@link #CHAP_CHALLENGE}, with the identifier "i". */
    static byte[] chapResponse(String password) {
        return Digests.of("MD5").digest(("i" + password + CHAP_CHALLENGE).getBytes(UTF_8));
    }

    static AccountingRequest.Builder record(String sessionId, long number) {
        return AccountingRequest.builder()
                .destinationRealm("example.com")
                .sessionId(sessionId)
                .accountingRecordType(AccountingRecordType.INTERIM_RECORD)
                .accountingRecordNumber(number);
    }

    /** An answer with the E bit is an answer here too. */
    CompletableFuture<Answer> send(Request request) {
        return node.send(request, PATIENCE).exceptionally(failure -> {
            if ((failure instanceof CompletionException ? failure.getCause() : failure)
                    instanceof ErrorAnswerException error) {
                return error.answer();
            }
            throw failure instanceof CompletionException wrapped ? wrapped : new CompletionException(failure);
        });
    }

    Answer ask(Request request) {
        return send(request).join();
    }

    int resultOf(Request request) {
        return ask(request).resultCode().code();
    }

    /** The Reply-Message to a login. */
    String replyTo(AaRequest.Builder login) {
        return ask(login.build()).get(Avps.REPLY_MESSAGE);
    }

    NodeStatus status() {
        return node.status();
    }

    @Override
    public void close() {
        node.close();
        threads.shutdown();
    }
}
