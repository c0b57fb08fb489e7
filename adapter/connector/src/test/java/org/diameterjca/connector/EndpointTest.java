package org.diameterjca.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.resource.spi.BootstrapContext;
import jakarta.resource.spi.endpoint.MessageEndpoint;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.function.Function;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.runtime.dispatch.Endpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a server may do with a delivery's transaction. Payara does the last two during an undeployment. */
class EndpointTest {
    enum Fate {
        COMMITTED,
        ROLLED_BACK,
        LEFT_ON_THE_THREAD,
        LEFT_SUSPENDED
    }

    private final Endpoint.Outcome outcome = new Endpoint.Outcome();
    private Synchronization registered;
    private boolean onThread = true;
    private int rollbacks;

    @ParameterizedTest
    @CsvSource({"COMMITTED, 0", "ROLLED_BACK, 0", "LEFT_ON_THE_THREAD, 1", "LEFT_SUSPENDED, 1"})
    void onlyATransactionThatIsLeftOpenIsRolledBack(Fate fate, int expected) throws Exception {
        Transaction transaction = fake(Transaction.class, method -> {
            rollbacks += method.equals("rollback") ? 1 : 0;
            complete(Status.STATUS_ROLLEDBACK);
            return null;
        });
        TransactionSynchronizationRegistry registry =
                stub(TransactionSynchronizationRegistry.class, (proxy, method, arguments) -> {
                    if (method.getName().equals("registerInterposedSynchronization")) {
                        registered = (Synchronization) arguments[0];
                    }
                    return onThread ? transaction : null;
                });
        MessageEndpoint bean = fake(MessageEndpoint.class, method -> {
            if (method.equals("afterDelivery")) {
                meet(fate);
            }
            return null;
        });
        ContainerEndpoint endpoint = new ContainerEndpoint(
                fake(MessageEndpointFactory.class, method -> method.equals("createEndpoint") ? bean : Boolean.TRUE),
                fake(BootstrapContext.class, method -> registry));

        endpoint.call(MessageEndpoint.class.getMethod("release"), outcome);

        assertThat(rollbacks).isEqualTo(expected);
        assertThat(outcome.isRolledBack()).isEqualTo(fate != Fate.COMMITTED);
    }

    private void meet(Fate fate) {
        onThread = fate == Fate.LEFT_ON_THE_THREAD;
        if (fate == Fate.COMMITTED || fate == Fate.ROLLED_BACK) {
            complete(fate == Fate.COMMITTED ? Status.STATUS_COMMITTED : Status.STATUS_ROLLEDBACK);
        }
    }

    private void complete(int status) {
        if (registered != null) {
            registered.afterCompletion(status);
        }
    }

    private static <T> T fake(Class<T> type, Function<String, Object> byMethodName) {
        return stub(type, (proxy, method, arguments) -> byMethodName.apply(method.getName()));
    }

    private static <T> T stub(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(EndpointTest.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    @Test
    void anEndpointThatOffersOnlyTheListenerInterfaceIsExplained() {
        MessageEndpoint bare = fake(MessageEndpoint.class, method -> null);
        ContainerEndpoint endpoint = new ContainerEndpoint(
                fake(MessageEndpointFactory.class, method -> bare), fake(BootstrapContext.class, method -> null));
        assertThatThrownBy(() -> endpoint.call(Runnable.class.getMethod("run"), outcome))
                .isInstanceOf(Endpoint.HostException.class)
                .hasMessageContainingAll("lacks the method run", "diameter-embedded");
        assertThat(outcome.reachedBean()).isFalse();
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(classes = DiameterListener.class)
    void aContainerThatNamesNoBeanClassIsExplained(Class<?> named) {
        assertThatThrownBy(() -> DiameterResourceAdapter.checkHasBeanClass(named))
                .hasMessageContainingAll("names no bean class", "diameter-embedded");
    }
}
