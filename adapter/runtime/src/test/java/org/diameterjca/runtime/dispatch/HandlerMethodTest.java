package org.diameterjca.runtime.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.diameterjca.api.Answer;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingAnswer;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.core.application.ApplicationPlugin;
import org.diameterjca.core.application.Applications;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;

class HandlerMethodTest {
    private static final Applications RULES =
            new Applications(SimulatedNode.config("").plugins(ApplicationPlugin.class));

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
    void everyWrongSignatureIsNamedAtOnce() {
        List<String> problems = new ArrayList<>();
        assertThat(HandlerMethod.allOf(Faulty.class, RULES, problems)).isEmpty();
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
    void typesSelectTheRequestsOfOwnAndInheritedMethods() {
        HandlerSelection defaults = new HandlerSelection(List.of(), List.of(), List.of(), 1, 1, 1);
        assertThat(HandlerMethod.allOf(Sound.class, RULES, new ArrayList<>()))
                .flatMap(handler -> handler.bindings(defaults, transaction -> {}))
                .map(binding -> binding.application() + " " + binding.commandCode())
                .containsExactly("1 265", "acct:1 271", "3 271");
    }
}
