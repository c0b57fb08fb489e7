package org.diameterjca.runtime.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.runtime.NodeRuntime;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A batch handler, in a host whose transaction is rolled back if the bean marks it. */
class BatchHandlerTest {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Bean bean = new Bean();
    private NodeRuntime runtime;
    private HandlerDeployment deployment;

    /** It fails in the way that a user's name says. */
    public static class Bean {
        final List<List<String>> calls = new CopyOnWriteArrayList<>();
        final Semaphore mayReturn = new Semaphore(0);
        volatile boolean rollbackOnly;

        @OnRequest
        public List<AaAnswer> login(List<AaRequest> requests, List<Session> sessions) {
            List<String> users = sessions.stream()
                    .map(session -> session.userName().orElseThrow())
                    .toList();
            sessions.forEach(session -> session.attributes().merge("calls", "x", String::concat));
            calls.add(users);
            mayReturn.acquireUninterruptibly();
            if (users.contains("throws")) {
                throw new IllegalStateException("meant to fail");
            }
            rollbackOnly = users.contains("rollsBack");
            return requests.stream()
                    .skip(users.contains("forgets") ? 1 : 0)
                    .map(request -> request.answer(ResultCode.SUCCESS).build())
                    .toList();
        }
    }

    private final class Host implements Endpoint, Endpoint.Factory {
        @Override
        public Class<?> beanClass() {
            return Bean.class;
        }

        @Override
        public Endpoint newEndpoint() {
            return this;
        }

        @Override
        public Object call(Method method, Endpoint.Outcome outcome, Object... arguments)
                throws ReflectiveOperationException {
            outcome.markReachedBean();
            Object result = method.invoke(bean, arguments);
            if (bean.rollbackOnly) {
                outcome.markRolledBack();
            }
            return result;
        }

        @Override
        public void release() {}
    }

    @BeforeEach
    void deploy() throws IOException {
        runtime = NodeRuntime.start(
                SimulatedNode.config("listen=tcp://127.0.0.1:0 ioThreads=1 maxQueueDelay=1h requestTimeout=1h"),
                threads,
                NodeRuntime.Host.CONTAINER,
                List.of());
        deployment = HandlerDeployment.start(
                runtime, new Host(), new HandlerSelection(List.of(), List.of(), List.of(), 1, 100, 3));
    }

    @AfterEach
    void stop() {
        deployment.stop();
        runtime.close();
        threads.shutdown();
    }

    private CompletableFuture<Integer> login(String user) {
        return runtime.node()
                .inject(
                        AaRequest.builder()
                                .sessionId(user)
                                .userName(user)
                                .destinationRealm("example")
                                .build(),
                        "test")
                .thenApply(Answer::resultNumber);
    }

    /** The users' logins gather while the bean is busy with another. */
    private List<Integer> together(String... users) {
        bean.mayReturn.release();
        login("first").join();
        login("second");
        await().until(() -> bean.calls.size() == 2);
        bean.calls.clear();
        List<CompletableFuture<Integer>> results =
                Stream.of(users).map(this::login).toList();
        await().until(() -> runtime.node().status().queues().get(0).size() == users.length);
        bean.mayReturn.release(100);
        return results.stream().map(CompletableFuture::join).toList();
    }

    @Test
    void whatWaitsComesInOneCallUpToTheBatchSize() {
        assertThat(together("a", "b", "c", "d")).containsOnly(2001);
        assertThat(bean.calls).containsExactly(List.of("a", "b", "c"), List.of("d"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"throws", "rollsBack"})
    void oneBadRequestFailsAloneAndTheFailedCallLeavesNoTraceInASession(String bad) {
        assertThat(together("a", bad, "c")).containsExactly(2001, 5012, 2001);
        assertThat(bean.calls).containsExactly(List.of("a", bad, "c"), List.of("a"), List.of(bad), List.of("c"));
        assertThat(runtime.authSessions().server().find("a").orElseThrow().attributes())
                .containsEntry("calls", "x");
    }

    @Test
    void ifAnAnswerIsMissingNoneIsGuessedAndNothingRunsAgain() {
        assertThat(together("a", "forgets")).containsExactly(5012, 5012);
        assertThat(bean.calls).hasSize(1);
    }
}
