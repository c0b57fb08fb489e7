package org.diameterjca.interop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.accounting.AccountingClient;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.delivery.DeliveryLimits;
import org.diameterjca.core.delivery.DeliveryQueue;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.runtime.StandardPlugins;

/** A server with a bean's queue and sessions. It admits every user but {@link #STUCK} and {@link #CHALLENGED}. */
final class SmallHeapMain {
    /** This user's logins go to a queue that nobody works on until the order "work". */
    static final String STUCK = "stuck";

    static final String CHALLENGED = "challenged";

    /** This user's answers have a million octets. */
    static final String VERBOSE = "verbose";

    static final int QUEUE_SIZE = 4096;

    /** Each answer has its number in Reply-Message. */
    private static final AtomicInteger ANSWERS = new AtomicInteger();

    private SmallHeapMain() {}

    public static void main(String[] arguments) throws Exception {
        Executor threads = Executors.newCachedThreadPool();
        Node node = TestNodes.create(
                        StandardPlugins.settings()
                                .addInline(arguments[0], "the test")
                                .parse(),
                        threads,
                        SessionLayer::inMemory)
                .start(List.of());
        AccountingClient recorder = AccountingClient.start(node);
        DeliveryQueue<String> queue = node.newDeliveryQueue(
                threads,
                new DeliveryLimits(1, QUEUE_SIZE, 1, Duration.ofHours(1)),
                () -> batch -> answer(batch.get(0).transaction()));
        Consumer<InboundTransaction> admission = queue.admission("logins", false, false);
        node.handlers()
                .bind(List.of(new HandlerBinding(Application.parse("1"), 265, null, "logins", false, transaction -> {
                    if (transaction.request().get(Avps.USER_NAME).equals(STUCK)) {
                        admission.accept(transaction);
                    } else {
                        transaction.deliverTo(SmallHeapMain::answer);
                    }
                })));
        System.out.println("port " + node.listening().get(0).port());
        node.dialectListening().forEach(address -> System.out.println("draft " + address.port()));
        System.out.println("ready");
        new BufferedReader(new InputStreamReader(System.in, UTF_8)).lines().forEach(order -> {
            switch (order) {
                case "work" -> queue.start();
                case "send" -> sendUntilRefused(node);
                default -> recordUntilRefused(recorder);
            }
        });
        System.exit(0);
    }

    private static void answer(InboundTransaction transaction) {
        Request request = transaction.request();
        boolean challenged = request.get(Avps.USER_NAME).equals(CHALLENGED);
        Answer.Builder answer = request.answer(challenged ? ResultCode.MULTI_ROUND_AUTH : ResultCode.SUCCESS)
                .add(Avps.REPLY_MESSAGE, Integer.toString(ANSWERS.incrementAndGet()));
        if (request.get(Avps.USER_NAME).equals(VERBOSE)) {
            answer.add(Avps.CLASS, new byte[1_000_000]);
        }
        transaction.answer(answer.build(), "logins");
    }

    private static void sendUntilRefused(Node node) {
        Request login = TestNode.loginRequest("any")
                .destinationHost("silent.example.net")
                .build();
        for (int sent = 0; ; sent++) {
            CompletableFuture<Answer> answer = node.send(login, TestNode.PATIENCE);
            if (answer.isDone()) {
                System.out.println("refused " + sent + " "
                        + answer.handle((none, failure) -> failure).join());
                return;
            }
        }
    }

    private static void recordUntilRefused(AccountingClient recorder) {
        Request record = Request.builder(1, 271)
                .add(Avps.DESTINATION_REALM, "unreachable.example")
                .add(Avps.ACCOUNTING_RECORD_TYPE.parse("EVENT_RECORD"))
                .add(Avps.ACCOUNTING_RECORD_NUMBER, 0L)
                .add(Avps.CLASS, new byte[100_000])
                .build();
        try {
            while (true) {
                System.out.println(
                        "record " + recorder.record(record, true, answer -> {}).join());
            }
        } catch (CompletionException e) {
            System.out.println("refused " + e.getCause());
        }
    }
}
