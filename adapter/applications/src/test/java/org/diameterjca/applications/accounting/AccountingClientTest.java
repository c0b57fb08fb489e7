package org.diameterjca.applications.accounting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ExperimentalResult;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.auth.SessionLayerFixture;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.LogLines;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.JDBC;

/** The spool, and the rows for buffered records in RFC 6733 section 8.2. */
class AccountingClientTest {
    @TempDir
    Path folder;

    private SessionLayerFixture fixture;

    @BeforeEach
    void start() throws IOException {
        fixture = new SessionLayerFixture("maxSpoolSize=64KiB spoolFolder=" + folder);
    }

    @AfterEach
    void closeSpool() {
        fixture.accountingClient.stop();
    }

    static Request record(String realm, long number) {
        return AccountingRequest.builder()
                .sessionId("s")
                .destinationRealm(realm)
                .accountingRecordType(AccountingRecordType.INTERIM_RECORD)
                .accountingRecordNumber(number)
                .build();
    }

    private CompletableFuture<RecordStatus> submit(Request record) {
        CompletableFuture<RecordStatus> status = fixture.accountingClient.record(record, true, answer -> {});
        fixture.advance(0);
        return status;
    }

    private void spool(int count) {
        fixture.peer.reset();
        for (int i = 0; i < count; i++) {
            assertThat(submit(record("example", i))).isCompletedWithValue(RecordStatus.SPOOLED);
        }
    }

    /** Acknowledges what comes until nothing does. */
    private List<Long> acknowledgeAll() {
        List<Long> numbers = new ArrayList<>();
        fixture.advance(1);
        for (List<Message> batch = fixture.peer.drain(); !batch.isEmpty(); batch = fixture.peer.drain()) {
            for (Message message : batch) {
                assertThat(((Request) message).isRetransmitted()).isTrue();
                numbers.add(message.get(Avps.ACCOUNTING_RECORD_NUMBER));
                fixture.reply((Request) message, 2001);
            }
        }
        return numbers;
    }

    @Test
    void recordsGoAgainInOrderWithTheTBitAndANewOneWaitsItsTurn() {
        spool(40);
        fixture.advance(5);
        fixture.connect("");
        assertThat(submit(record("example", 40))).isCompletedWithValue(RecordStatus.SPOOLED);
        assertThat(acknowledgeAll())
                .isEqualTo(LongStream.rangeClosed(0, 40).boxed().toList());

        CompletableFuture<RecordStatus> direct = submit(record("example", 41));
        Request sent = fixture.peer.expect(271);
        assertThat(sent.isRetransmitted()).isFalse();
        fixture.reply(sent, 2001);
        assertThat(direct).isCompletedWithValue(RecordStatus.DELIVERED);
    }

    @Test
    void aRecordThatFailsToGoStaysFirstAndOneThatIsRefusedIsSetAside() throws SQLException {
        spool(2);
        assertThat(fixture.simulated.node().status().spooledRecords()).isEqualTo(2);
        fixture.connect("");
        for (int result : new int[] {4002, 3004, 5012, 3003, 4001, 5004}) {
            fixture.advance(1);
            Request first = fixture.peer.expect(271);
            assertThat(first.get(Avps.ACCOUNTING_RECORD_NUMBER)).isZero();
            fixture.reply(first, result);
        }
        assertThat(acknowledgeAll()).containsExactly(1L);
        assertThat(fixture.simulated.node().status().spooledRecords()).isZero();
        assertThat(fixture.simulated.node().status().refusedRecords()).isOne();
        fixture.accountingClient.stop();
        try (Connection file = raw();
                ResultSet rows = file.createStatement().executeQuery("SELECT group_concat(refusal) FROM record")) {
            assertThat(rows.getString(1)).isEqualTo("a.example answered INVALID_AVP_VALUE (5004)");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1001, 3002, 3004, 3007, 4001, 4002, 5012})
    void aRecordIsSpooledAfterAResultThatIsNotFinal(int result) {
        CompletableFuture<RecordStatus> status = submit(record("example", 0));
        fixture.reply(fixture.peer.expect(271), result);
        assertThat(status).isCompletedWithValue(RecordStatus.SPOOLED);
        assertThat(acknowledgeAll()).containsExactly(0L);
    }

    @ParameterizedTest
    @CsvSource({"4100, true", "3100, true", "5100, false", "5012, false"})
    void anExperimentalResultCountsByItsClass(long code, boolean spooled) {
        CompletableFuture<RecordStatus> status = submit(record("example", 0));
        replyWith(
                fixture.peer.expect(271),
                answer -> answer.without(Avps.RESULT_CODE)
                        .plus(Avps.EXPERIMENTAL_RESULT.of(ExperimentalResult.builder()
                                .vendorId(10415)
                                .experimentalResultCode(code)
                                .build())));
        assertThat(status).isDone();
        assertThat(status.isCompletedExceptionally()).isEqualTo(!spooled);
        assertThat(fixture.simulated.node().status().spooledRecords()).isEqualTo(spooled ? 1 : 0);
    }

    private void replyWith(Request request, UnaryOperator<Answer> change) {
        Answer.Builder answer = request.answer(ResultCode.SUCCESS)
                .add(Avps.ORIGIN_HOST, "a.example")
                .add(Avps.ORIGIN_REALM, "example");
        fixture.peer.send(HexMessages.hex(change.apply(answer.build()).encode()));
    }

    @Test
    void aSuccessThatFailsValidationDeliversTheRecordAndIsLogged() {
        spool(2);
        fixture.connect("");
        try (LogLines log = LogLines.ofEverything()) {
            fixture.advance(1);
            replyWith(fixture.peer.expect(271), answer -> answer.without(Avps.ACCOUNTING_RECORD_TYPE));
            assertThat(acknowledgeAll()).containsExactly(1L);
            assertThat(log.lines()).anyMatch(line -> line.contains("2001") && line.contains("Accounting-Record-Type"));
        }
        assertThat(fixture.simulated.node().status().spooledRecords()).isZero();
        assertThat(fixture.simulated.node().status().refusedRecords()).isZero();
    }

    @Test
    void nothingButTheResultOfAnInvalidAnswerIsActedOn() {
        List<Answer> seen = new ArrayList<>();
        CompletableFuture<RecordStatus> status = fixture.accountingClient.record(record("example", 0), true, seen::add);
        fixture.advance(0);
        replyWith(
                fixture.peer.expect(271),
                answer -> answer.without(Avps.ACCOUNTING_RECORD_TYPE)
                        .plus(Avps.ACCT_INTERIM_INTERVAL.of(Duration.ofSeconds(1))));
        assertThat(status).isCompletedWithValue(RecordStatus.DELIVERED);
        assertThat(seen.get(0).avps()).containsExactly(Avps.RESULT_CODE.of(ResultCode.SUCCESS));
    }

    /** Leaves record 0 deferred, and record 1 delivered. */
    private void deferFirstOfTwo() {
        spool(2);
        fixture.connect("");
        for (int attempt = 0; attempt < 3; attempt++) {
            fixture.advance(1);
            Request first = fixture.peer.expect(271);
            assertThat(first.get(Avps.ACCOUNTING_RECORD_NUMBER)).isZero();
            fixture.reply(first, 5012);
        }
        assertThat(acknowledgeAll()).containsExactly(1L);
    }

    @Test
    void aRecordThatKeepsGetting5012LetsOthersPassAndGoesAgainEachMinute() {
        deferFirstOfTwo();
        CompletableFuture<RecordStatus> direct = submit(record("example", 2));
        fixture.reply(fixture.peer.expect(271), 2001);
        assertThat(direct).isCompletedWithValue(RecordStatus.DELIVERED);
        fixture.advance(58);
        assertThat(acknowledgeAll()).containsExactly(0L);
        assertThat(fixture.simulated.node().status().spooledRecords()).isZero();
        assertThat(fixture.simulated.node().status().refusedRecords()).isZero();
    }

    @Test
    void aRecordIsSetAsideAfterADayOf5012AndTheReasonIsLoggedOnce() {
        try (LogLines log = LogLines.ofEverything()) {
            deferFirstOfTwo();
            fixture.advance(59);
            int minutes = 1;
            for (; minutes < 2000 && fixture.simulated.node().status().refusedRecords() == 0; minutes++) {
                fixture.reply(fixture.peer.expect(271), 5012);
                fixture.advance(60);
            }
            assertThat(minutes).isEqualTo(24 * 60 + 1);
            assertThat(fixture.peer.drain()).isEmpty();
            assertThat(log.lines().stream().filter(line -> line.startsWith("Record 1 ")))
                    .hasSizeLessThanOrEqualTo(3)
                    .anyMatch(line -> line.contains("stays in"))
                    .anyMatch(line -> line.contains("set aside"));
        }
    }

    @Test
    void aFullSpoolSetsRecordsAside() {
        fixture.peer.reset();
        int stored = 0;
        while (stored < 1000 && !submit(record("example", stored)).isCompletedExceptionally()) {
            stored++;
        }
        fixture.connect("");
        fixture.advance(1);
        for (List<Message> batch = fixture.peer.drain(); !batch.isEmpty(); batch = fixture.peer.drain()) {
            batch.forEach(each -> fixture.reply((Request) each, 5004, Avps.ERROR_MESSAGE.of("No. ".repeat(500))));
        }
        assertThat(fixture.simulated.node().status().spooledRecords()).isZero();
        assertThat(fixture.simulated.node().status().refusedRecords()).isEqualTo(stored);
    }

    /**
     * Each adapter has its own class loader, and so its own copy of SQLite, which knows nothing of the other's locks.
     */
    @Test
    void aSecondAdapterInTheSameJvmIsRefused() throws Exception {
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            classPath.add(Path.of(entry).toUri().toURL());
        }
        try (URLClassLoader other =
                new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Method open = other.loadClass(Spool.class.getName()).getMethod("open", Path.class, long.class);
            assertThatThrownBy(() -> open.invoke(null, folder, 1L << 20))
                    .cause()
                    .hasMessageContaining("another node is using it");
        }
        spool(1);
    }

    private Connection raw() throws SQLException {
        return JDBC.createConnection("jdbc:sqlite:" + folder.resolve("accounting.db"), new Properties());
    }

    @Test
    void aDeadRealmHoldsUpNoOther() {
        assertThat(submit(record("dead.example.org", 0))).isCompletedWithValue(RecordStatus.SPOOLED);
        CompletableFuture<RecordStatus> other = submit(record("example", 1));
        fixture.reply(fixture.peer.expect(271), 2001);
        assertThat(other).isCompletedWithValue(RecordStatus.DELIVERED);
    }

    @Test
    void aFullSpoolSaysSoLosesNothingAndRecovers() {
        fixture.peer.reset();
        int stored = 0;
        while (stored < 1000 && !submit(record("example", stored)).isCompletedExceptionally()) {
            stored++;
        }
        assertThat(stored).isBetween(100, 999);
        assertThat(SimulatedNode.failureOf(submit(record("example", stored))))
                .isInstanceOf(OverloadException.class)
                .hasMessageContaining("maxSpoolSize");
        fixture.connect("");
        assertThat(acknowledgeAll()).hasSize(stored);
        spool(100);
    }

    /** The disk's thread gets no turn until all are submitted. */
    private List<CompletableFuture<RecordStatus>> submitTogether(int first, int last) {
        List<CompletableFuture<RecordStatus>> statuses = IntStream.rangeClosed(first, last)
                .mapToObj(number -> fixture.accountingClient.record(record("example", number)))
                .toList();
        fixture.advance(0);
        return statuses;
    }

    /** SQLite appends at least one page to its write-ahead log for each commit. */
    @Test
    void recordsThatGatherAreCommittedTogetherAndKeepTheirOrder() throws IOException {
        spool(1);
        Path log = folder.resolve("accounting.db-wal");
        long before = Files.size(log);
        assertThat(submitTogether(1, 100))
                .allSatisfy(status -> assertThat(status).isCompletedWithValue(RecordStatus.SPOOLED));
        assertThat((Files.size(log) - before) / 4096).isBetween(1L, 20L);
        fixture.connect("");
        assertThat(acknowledgeAll())
                .isEqualTo(LongStream.rangeClosed(0, 100).boxed().toList());
    }

    @Test
    void ofAGroupThatDoesNotFitAsManyAsFitAreSpooled() {
        spool(1);
        long spooled = submitTogether(1, 900).stream()
                .filter(status -> !status.isCompletedExceptionally())
                .count();
        assertThat(spooled).isBetween(100L, 899L);
        assertThat(submit(record("example", 901))).isCompletedExceptionally();
        fixture.connect("");
        assertThat(acknowledgeAll())
                .isEqualTo(LongStream.rangeClosed(0, spooled).boxed().toList());
    }

    @Test
    void anInvalidRecordIsNotSpooled() {
        spool(1);
        assertThat(SimulatedNode.failureOf(submit(
                        AccountingRequest.builder().destinationRealm("example").build())))
                .isInstanceOf(InvalidMessageException.class);
    }

    @Test
    void aSecondNodeALaterFormatAndAnotherKindOfFileAreRefusedByName() throws Exception {
        assertThatThrownBy(() -> Spool.open(folder, 1 << 20)).hasMessageContaining("another node is using it");
        fixture.accountingClient.stop();
        try (Connection file = raw()) {
            file.createStatement().execute("PRAGMA user_version = 2");
        }
        assertThatThrownBy(() -> Spool.open(folder, 1 << 20)).hasMessageContaining("format 2");
        Files.writeString(folder.resolve("accounting.db"), "notes ".repeat(100));
        assertThatThrownBy(() -> Spool.open(folder, 1 << 20))
                .hasMessageContaining("accounting.db")
                .hasMessageContaining("not a database");
    }

    @Test
    void everyRecordThatWasSpooledSurvivesAKill() throws Exception {
        fixture.accountingClient.stop();
        Process writer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        SpoolWriter.class.getName(),
                        folder.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertThat(writer.inputReader().lines().limit(50)).hasSize(50);
        } finally {
            writer.destroyForcibly().waitFor();
        }
        start();
        List<Long> numbers = acknowledgeAll();
        assertThat(numbers)
                .hasSizeGreaterThanOrEqualTo(50)
                .isEqualTo(LongStream.range(0, numbers.size()).boxed().toList());
    }

    /** format-1.db is never rewritten: each release must open it. */
    @Test
    void aSpoolOfFormat1IsSent() throws IOException {
        fixture.accountingClient.stop();
        try (InputStream saved = AccountingClientTest.class.getResourceAsStream("format-1.db")) {
            Files.copy(saved, folder.resolve("accounting.db"), StandardCopyOption.REPLACE_EXISTING);
        }
        start();
        assertThat(fixture.simulated.node().status().spooledRecords()).isEqualTo(3);
        assertThat(acknowledgeAll()).containsExactly(0L, 1L, 2L);
    }

    @Test
    void theReleasesSpoolOpensWhole() throws IOException {
        fixture.accountingClient.stop();
        Files.copy(
                Path.of("../../config/released/accounting.db"),
                folder.resolve("accounting.db"),
                StandardCopyOption.REPLACE_EXISTING);
        start();
        assertThat(acknowledgeAll()).containsExactly(1L, 2L);
        assertThat(fixture.simulated.node().status().refusedRecords()).isOne();
    }
}
