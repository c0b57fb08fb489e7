package org.diameterjca.sample.ejb;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.ejb.MessageDrivenContext;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.diameterjca.api.Avps;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.testkit.NasSession;
import org.diameterjca.testkit.TestNas;
import org.diameterjca.testkit.TestNode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sample's beans with its own users file, in the test kit. A list stands in for the table of records. */
class BeansTest {
    private final List<AccountingRequest> stored = new CopyOnWriteArrayList<>();
    private final SessionDesk desk = new SessionDesk();
    private final Policy policy = new Policy();
    private final ManagedThreadFactory threads =
            stub(ManagedThreadFactory.class, (proxy, method, arguments) -> new Thread((Runnable) arguments[0]));
    private final AtomicBoolean rolledBack = new AtomicBoolean();
    private final MessageDrivenContext context =
            stub(MessageDrivenContext.class, (proxy, method, arguments) -> rolledBack.getAndSet(true));

    private final Records records = new Records() {
        @Override
        public void addAll(List<AccountingRequest> batch) throws SQLException {
            if (batch.stream().anyMatch(record -> record.has(Avps.NAS_PORT))) {
                throw new SQLException("The disk is full");
            }
            stored.addAll(batch);
        }

        @Override
        public void report(String effect, SQLException failure) {}
    };

    private final TestNode node = TestNode.builder()
            .handler(new LoginBean())
            .handler(new AccountingBean())
            .provide(policy, desk, records, new OtpChains(), threads, context)
            .start();

    private static <T> T stub(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    @AfterEach
    void stop() {
        node.close();
        policy.stop();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLoginIsAccountedForAndDisconnected(boolean radius) {
        TestNas nas = radius ? TestNas.radius(node) : TestNas.connect(node);
        NasSession alice = nas.login("alice@example.com", "wonderland").assertOpen();
        alice.start().assertSuccess();
        assertThat(desk.disconnect(alice.id()).kind()).isEqualTo(SessionDesk.Outcome.Kind.DONE);
        alice.awaitDisconnect();
        alice.stop(Avps.ACCOUNTING_INPUT_OCTETS.of(5_000_000_000L)).assertSuccess();
        assertThat(stored).map(AccountingRequest::sessionId).containsExactly(alice.id(), alice.id());
        assertThat(desk.sessionsOf("alice@example.com")).isEmpty();
    }

    @Test
    void aWrongPasswordOpensNoSession() {
        TestNas.connect(node)
                .login("alice@example.com", "guess")
                .answer()
                .assertResult(ResultCode.AUTHENTICATION_REJECTED);
        assertThat(desk.sessionsOf("alice@example.com")).isEmpty();
    }

    @Test
    void aSessionLastsForTheHourThatTheUsersFileGives() {
        TestNas.connect(node).login("alice@example.com", "wonderland");
        node.advance(Duration.ofMinutes(59));
        assertThat(desk.sessionsOf("alice@example.com")).hasSize(1);
        node.advance(Duration.ofMinutes(2));
        assertThat(desk.sessionsOf("alice@example.com")).isEmpty();
    }

    @Test
    void aNasThatRefusesADisconnectKeepsItsSession() {
        NasSession alice = TestNas.connect(node).login("alice@example.com", "wonderland");
        alice.refuseNext();
        assertThat(desk.disconnect(alice.id()).kind()).isEqualTo(SessionDesk.Outcome.Kind.FAILED);
        assertThat(desk.sessionsOf("alice@example.com")).hasSize(1);
    }

    @Test
    void aRecordThatIsNotStoredIsRolledBackAndLeftWithItsNas() {
        NasSession alice = TestNas.connect(node).login("alice@example.com", "wonderland");
        alice.start(Avps.NAS_PORT.of(7L)).assertResult(ResultCode.OUT_OF_SPACE);
        assertThat(rolledBack).isTrue();
        assertThat(stored).isEmpty();
    }
}
