package org.diameterjca.runtime.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiFunction;
import java.util.function.Function;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.runtime.NodeRuntime;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dispatch to a plain object, with a host whose transactions and failures the test decides. */
class HandlerDeploymentTest {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Bean bean = new Bean();
    private NodeRuntime runtime;
    private HandlerDeployment deployment;
    private volatile boolean rollsBack;
    private volatile boolean hasNoInstance;

    public static class Bean {
        final BlockingQueue<SessionEnd> ends = new LinkedBlockingQueue<>();
        volatile boolean endsFail;
        volatile BiFunction<AaRequest, Session, AaAnswer> logins =
                (request, session) -> request.answer(ResultCode.SUCCESS).build();
        volatile Function<AccountingRequest, CompletionStage<Answer>> records;

        @OnRequest
        public AaAnswer login(AaRequest request, Session session) {
            return logins.apply(request, session);
        }

        @OnRequest
        public CompletionStage<Answer> record(AccountingRequest request) {
            return records.apply(request);
        }

        @OnSessionEnd
        public void ended(SessionEnd end) {
            ends.add(end);
            if (endsFail) {
                throw new IllegalStateException("the table is away");
            }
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
                throws ReflectiveOperationException, Endpoint.HostException {
            if (hasNoInstance) {
                throw new Endpoint.HostException(new IllegalStateException("the pool is empty"), true);
            }
            outcome.markReachedBean();
            if (rollsBack) {
                outcome.markRolledBack();
            }
            return method.invoke(bean, arguments);
        }

        @Override
        public void release() {}
    }

    @BeforeEach
    void deploy() throws IOException {
        runtime = NodeRuntime.start(
                SimulatedNode.config("listen=tcp://127.0.0.1:0"), threads, NodeRuntime.Host.CONTAINER, List.of());
        deployment = newDeployment();
    }

    private HandlerDeployment newDeployment() {
        return HandlerDeployment.start(
                runtime, new Host(), new HandlerSelection(List.of(), List.of(), List.of(), 1, 1, 1));
    }

    @AfterEach
    void stop() {
        deployment.stop();
        runtime.close();
        threads.shutdown();
    }

    private CompletableFuture<Integer> send(Request.Builder request) {
        return runtime.node()
                .inject(request.build().withDefaults(List.of(Avps.DESTINATION_REALM.of("example"))), "test")
                .thenApply(Answer::resultNumber);
    }

    private CompletableFuture<Integer> login(String id) {
        return send(AaRequest.builder().sessionId(id).userName("alice"));
    }

    private CompletableFuture<Integer> record() {
        return send(AccountingRequest.builder()
                .accountingRecordType(AccountingRecordType.EVENT_RECORD)
                .accountingRecordNumber(0));
    }

    @Test
    void aLoginGetsItsSessionAndTheBeanHearsOfItsEnd() throws InterruptedException {
        bean.logins = (request, session) -> {
            session.attributes().put("plan", "gold");
            return request.answer(ResultCode.SUCCESS).build();
        };
        assertThat(login("s").join()).isEqualTo(2001);
        assertThat(send(SessionTerminationRequest.builder().sessionId("s").terminationCause(TerminationCause.LOGOUT))
                        .join())
                .isEqualTo(2001);
        assertThat(bean.ends.take().session().attributes()).containsEntry("plan", "gold");
    }

    @ParameterizedTest
    @CsvSource({"true, java.lang.IllegalStateException: the table is away", "false, Its transaction was rolled back"})
    void anEndThatFailsIsShownInJmxAndComesAgainAfterARedeployment(boolean throwsException, String reason)
            throws Exception {
        login("s").join();
        bean.endsFail = throwsException;
        rollsBack = !throwsException;
        runtime.authSessions().server().actions().forget("s");
        assertThat(bean.ends.take().mayBeRepeat()).isFalse();
        deployment.stop();
        CompositeData[] failing = (CompositeData[]) ManagementFactory.getPlatformMBeanServer()
                .getAttribute(new ObjectName("org.diameterjca:type=Node,name=b.example"), "FailingSessionEnds");
        assertThat(failing)
                .singleElement()
                .matches(row ->
                        row.get("session").equals("s") && row.get("reason").equals(reason));
        bean.endsFail = false;
        rollsBack = false;
        deployment = newDeployment();
        assertThat(bean.ends.take().mayBeRepeat()).isTrue();
        await().until(() -> runtime.node().status().undeliveredSessionEnds() == 0);
    }

    @Test
    void aFailureOrNoAnswerBecomesTheApplicationsFailureResult() {
        bean.logins = (request, session) -> null;
        bean.records = request -> {
            throw new IllegalStateException("the database is away");
        };
        assertThat(login("s").join()).isEqualTo(5012);
        assertThat(record().join()).isEqualTo(4002);
        assertThat(runtime.authSessions().server().size()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"2001, 5012", "1001, 5012", "4001, 4001"})
    void onlyARefusalOutlastsARollback(int returned, int sent) {
        rollsBack = true;
        bean.logins =
                (request, session) -> request.answer(ResultCode.of(returned)).build();
        assertThat(login("s").join()).isEqualTo(sent);
    }

    @Test
    void withNoInstanceThePeerMayTryElsewhere() {
        hasNoInstance = true;
        assertThat(login("s").join()).isEqualTo(3004);
    }

    @Test
    void aPromisedAnswerFreesTheWorkerAndLeavesWhenItIsComplete() {
        CompletableFuture<Void> called = new CompletableFuture<>();
        CompletableFuture<ResultCode> stored = new CompletableFuture<>();
        bean.records = request -> {
            called.complete(null);
            return stored.thenApply(result -> request.answer(result).build());
        };
        CompletableFuture<Integer> result = record();
        called.join();
        assertThat(result).isNotDone();
        stored.complete(ResultCode.SUCCESS);
        assertThat(result.join()).isEqualTo(2001);
    }

    @Test
    void aFullQueueShedsAndAStopRefusesWhatWaitsButFinishesWhatRuns() {
        CompletableFuture<Void> called = new CompletableFuture<>();
        CompletableFuture<Void> release = new CompletableFuture<>();
        bean.logins = (request, session) -> {
            called.complete(null);
            release.join();
            return request.answer(ResultCode.SUCCESS).build();
        };
        CompletableFuture<Integer> running = login("running");
        called.join();
        CompletableFuture<Integer> waiting = login("waiting");
        await().until(() -> runtime.node().status().queues().get(0).size() == 1);
        assertThat(login("shed").join()).isEqualTo(3004);

        threads.execute(deployment::stop);

        assertThat(waiting.join()).isEqualTo(3004);
        release.complete(null);
        assertThat(running.join()).isEqualTo(2001);
    }

    @Test
    void aSecondBeanForTheSameRequestsIsRefusedAndLeavesTheFirstAtWork() {
        assertThatIllegalArgumentException()
                .isThrownBy(this::newDeployment)
                .withMessageContaining("both handle command 265");
        assertThat(login("s").join()).isEqualTo(2001);
    }
}
