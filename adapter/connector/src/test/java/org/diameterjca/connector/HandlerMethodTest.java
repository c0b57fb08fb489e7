package org.diameterjca.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.resource.spi.InvalidPropertyException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingAnswer;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.junit.jupiter.api.Test;

class HandlerMethodTest {
    public static class Faulty {
        @OnRequest
        AaAnswer hidden(AaRequest request) {
            return null;
        }

        @OnRequest
        public static AaAnswer shared(AaRequest request) {
            return null;
        }

        @OnRequest
        public AaAnswer nothing() {
            return null;
        }

        @OnRequest
        public AaAnswer text(String request) {
            return null;
        }

        @OnRequest
        public AccountingAnswer mixed(AaRequest request) {
            return null;
        }

        @OnRequest
        public CompletionStage<String> later(AaRequest request) {
            return null;
        }

        @OnRequest
        public AccountingAnswer record(AccountingRequest request, Session session) {
            return null;
        }

        @OnSessionEnd
        public void ended(Session session) {}
    }

    public static class Base {
        @OnRequest
        public CompletableFuture<AaAnswer> login(AaRequest request, Session session) {
            return null;
        }
    }

    public static class Sound extends Base {
        @OnRequest
        public Answer record(AccountingRequest request) {
            return null;
        }
    }

    @Test
    void aBeanWithItsOwnCopyOfTheApiIsToldSo() throws Exception {
        URL[] copies = Stream.of(Faulty.class, OnRequest.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader application = new URLClassLoader(copies, ClassLoader.getPlatformClassLoader())) {
            Class<?> bean = application.loadClass(Faulty.class.getName());
            assertThatThrownBy(() -> BeanMethods.checkSharesApi(bean))
                    .hasMessageContaining("Faulty sees another copy of diameter-api");
        }
        BeanMethods.checkSharesApi(Faulty.class);
    }

    @Test
    void everyWrongSignatureIsNamedAtOnce() {
        List<String> problems = new ArrayList<>();
        assertThat(HandlerMethod.allOf(Faulty.class, problems)).isEmpty();
        assertThat(EventDispatcher.methodsOf(Faulty.class, OnSessionEnd.class, SessionEnd.class, problems))
                .isEmpty();
        assertThat(problems)
                .map(problem -> problem.substring(Faulty.class.getName().length() + 1))
                .zipSatisfy(
                        List.of(
                                "hidden must be public",
                                "later must return AaAnswer",
                                "mixed must return AaAnswer",
                                "nothing must take a Request",
                                "record can't have a Session",
                                "shared must be public, and neither static",
                                "text must take a Request",
                                "ended must be void, and have one parameter"),
                        (problem, start) -> assertThat(problem).startsWith(start));
    }

    @Test
    void typesSelectTheRequestsOfOwnAndInheritedMethods() throws InvalidPropertyException {
        ActivationConfig defaults = new DiameterActivationSpec().parse();
        assertThat(HandlerMethod.allOf(Sound.class, new ArrayList<>()))
                .flatMap(handler -> handler.bindings(defaults, transaction -> {}))
                .map(binding -> binding.application() + " " + binding.commandCode())
                .containsExactly("1 265", "acct:1 271", "3 271");
    }

    @Test
    void everyWrongActivationPropertyIsNamedAtOnce() {
        DiameterActivationSpec spec = new DiameterActivationSpec();
        spec.setApplication("nasreq");
        spec.setCommand("AAR, XYZ");
        spec.setQueueSize("0");
        assertThatThrownBy(spec::validate)
                .hasMessageContainingAll("application: 'nasreq'", "command: 'XYZ'", "queueSize: '0'");
    }
}
