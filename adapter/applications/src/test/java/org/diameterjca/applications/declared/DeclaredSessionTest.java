package org.diameterjca.applications.declared;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Grammar;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionRole;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.auth.SessionLayerFixture;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.metrics.Traces;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.HexMessages;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An application whose one command opens, continues or ends a session by its Class, on a virtual clock. */
class DeclaredSessionTest {
    private static final long ID = 16_777_999;
    private static final AvpDefinition<String> PIN =
            AvpDefinition.of("Pin", 1, AvpType.UTF8_STRING).vendor(32473).secret();
    private static final Command QUERY = Command.builder("Query", 8_388_700, ID)
            .proxiable()
            .request("QR", new Grammar(true, new Grammar.Rule(Avps.SESSION_ID, 1, 1, true)))
            .answer("QA", new Grammar(true))
            .session(SessionRole.OPENS, Avps.CLASS.parse("open"))
            .session(SessionRole.CONTINUES, Avps.CLASS.parse("update"))
            .session(SessionRole.ENDS, Avps.CLASS.parse("end"))
            .build(Dictionary.standard().with(PIN));

    private SessionLayerFixture fixture;
    private int result = 2001;
    private List<Avp> more = List.of();

    @BeforeEach
    void start() throws IOException {
        fixture = new SessionLayerFixture("");
        fixture.simulated
                .node()
                .handlers()
                .bind(List.of(new HandlerBinding(
                        new Application(ID, false, 32473),
                        QUERY.code(),
                        null,
                        "query",
                        false,
                        transaction -> transaction.deliverTo(this::handle),
                        QUERY)));
        fixture.peer.close();
        fixture.connect(HexMessages.avp(258, (int) ID));
    }

    private void handle(InboundTransaction transaction) {
        transaction.session().attributes().merge("calls", "x", String::concat);
        Answer.Builder answer = transaction.request().answer(ResultCode.of(result));
        more.forEach(answer::add);
        transaction.answer(answer.build(), "query");
    }

    private int ask(String step, Avp... avps) {
        Request.Builder request = Request.builder(QUERY).add(Avps.CLASS.parse(step));
        Stream.of(avps).forEach(request::add);
        return fixture.ask(request).resultNumber();
    }

    private List<String> ends() {
        return fixture.ends.stream()
                .map(end -> end.cause() + " " + end.session().attributes())
                .toList();
    }

    @Test
    void aSessionOpensGoesOnAndEndsOnce() {
        assertThat(List.of(ask("update"), ask("alone"), ask("open"), ask("update")))
                .containsExactly(5002, 2001, 2001, 2001);
        assertThat(ask("end", Avps.ORIGIN_HOST.of("c.example"))).isEqualTo(5002);
        result = 5012;
        assertThat(List.of(ask("update"), ask("end"), ask("end"))).containsExactly(5012, 5012, 5002);
        assertThat(ends()).containsExactly("TERMINATED {calls=xxx}");
    }

    @Test
    void aRefusalOrNoStateOpensNone() {
        result = 5003;
        ask("open");
        result = 2001;
        more = List.of(Avps.AUTH_SESSION_STATE.of(AuthSessionState.NO_STATE_MAINTAINED));
        assertThat(List.of(ask("open"), ask("update"))).containsExactly(2001, 5002);
        assertThat(ends()).isEmpty();
    }

    @Test
    void itsTimeoutOrItsClientsRestartEndsIt() {
        more = List.of(Avps.SESSION_TIMEOUT.of(Duration.ofSeconds(60)));
        ask("open", Avps.ORIGIN_STATE_ID.of(1L));
        fixture.advance(62);
        ask("open");
        assertThat(ask("update", Avps.ORIGIN_STATE_ID.of(2L))).isEqualTo(5002);
        assertThat(ends()).containsExactly("SESSION_TIMEOUT {calls=x}", "CLIENT_RESTARTED {calls=x}");
    }

    @Test
    void anAsrIsSentAgainUntilItIsAnswered() {
        ask("open");
        fixture.sessions.server().actions().disconnect("s");
        fixture.peer.expect(274);
        fixture.advance(42);
        Request again = fixture.peer.expect(274);
        assertThat(List.of(again.applicationId(), again.get(Avps.AUTH_APPLICATION_ID)))
                .containsOnly(ID);
        fixture.reply(again, 2001);
        assertThat(ask("end")).isEqualTo(2001);
        assertThat(ends()).containsExactly("ABORTED {calls=x}");
    }

    @Test
    void aTraceHidesItsSecrets(@TempDir Path folder) throws IOException {
        Traces traces = fixture.simulated.node().monitor().traces();
        traces.start("a.example", folder.resolve("trace"), 100_000, task -> new Thread(task).start());
        ask("alone", PIN.of("hush"));
        traces.stop("a.example");
        assertThat(Files.readString(folder.resolve("trace"), ISO_8859_1))
                .contains("alone")
                .doesNotContain("hush");
    }
}
