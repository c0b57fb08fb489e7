package org.diameterjca.connector;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.resource.spi.BootstrapContext;
import jakarta.resource.spi.endpoint.MessageEndpoint;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import jakarta.resource.spi.work.WorkManager;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.Message;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SocketPeer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A server that fails at one step of a delivery, as Payara does in the first moments of an undeployment. */
class EndpointWorkerTest {
    public static class Bean implements DiameterListener {
        @OnRequest
        public AaAnswer login(AaRequest request) {
            return request.answer(ResultCode.SUCCESS).build();
        }
    }

    private static final class BeanEndpoint extends Bean implements MessageEndpoint {
        private final String failingStep;

        BeanEndpoint(String failingStep) {
            this.failingStep = failingStep;
        }

        @Override
        public void beforeDelivery(Method method) {
            take("beforeDelivery", failingStep);
        }

        @Override
        public AaAnswer login(AaRequest request) {
            take("login", failingStep);
            return super.login(request);
        }

        @Override
        public void afterDelivery() {
            take("afterDelivery", failingStep);
        }

        @Override
        public void release() {}
    }

    private static void take(String step, String failingStep) {
        if (step.equals(failingStep)) {
            throw new IllegalStateException("closed by the container");
        }
    }

    @ParameterizedTest
    @CsvSource({"createEndpoint, 3004", "beforeDelivery, 3004", "login, 5012", "afterDelivery, 5012", "none, 2001"})
    void aRequestThatNeverReachedItsBeanMayGoElsewhere(String failingStep, int result) throws Exception {
        DiameterResourceAdapter adapter = new DiameterResourceAdapter();
        adapter.setSettings(
                "originHost=aaa.example.com originRealm=example.com acceptPeers=* listen=tcp://127.0.0.1:0");
        adapter.start(context());
        try {
            adapter.endpointActivation(endpoints(failingStep), new DiameterActivationSpec());
            try (SocketPeer nas = SocketPeer.open(adapter.runtime().node(), "nas.example.net")) {
                Message answer = Message.decode(HexMessages.bytes(nas.ask(HexMessages.hex(AaRequest.builder()
                        .sessionId("s")
                        .originHost("nas.example.net")
                        .originRealm("example.net")
                        .destinationRealm("example.com")
                        .userName("alice")
                        .userPassword("wonderland")
                        .build()
                        .encode()))));
                assertThat(answer.get(Avps.RESULT_CODE).code()).isEqualTo(result);
            }
        } finally {
            adapter.stop();
        }
    }

    private static BootstrapContext context() {
        WorkManager work = stub(WorkManager.class, (self, scheduleWork, arguments) -> {
            new Thread((Runnable) arguments[0]).start();
            return null;
        });
        return stub(BootstrapContext.class, (self, getWorkManager, none) -> work);
    }

    private static MessageEndpointFactory endpoints(String failingStep) {
        return stub(MessageEndpointFactory.class, (self, method, arguments) -> {
            take(method.getName(), failingStep);
            return switch (method.getName()) {
                case "getEndpointClass" -> Bean.class;
                case "isDeliveryTransacted" -> false;
                case "createEndpoint" -> new BeanEndpoint(failingStep);
                default -> null;
            };
        });
    }

    private static <T> T stub(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
