package org.diameterjca.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ClientSession;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ScriptedServerTest {
    /** Asks a home server about each login. */
    static class Front {
        private @Nullable DiameterConnectionFactory factory;

        @OnRequest
        public AaAnswer login(AaRequest request) {
            try (DiameterConnection diameter = Objects.requireNonNull(factory).connect()) {
                return request.answer(diameter.send(homeLogin()).resultCode()).build();
            } catch (RequestTimeoutException e) {
                return request.answer(ResultCode.AUTHORIZATION_REJECTED).build();
            }
        }
    }

    @AutoClose
    private final TestNode node = TestNode.start(new Front());

    private final ScriptedServer home = ScriptedServer.connect(node, "home.example.org", "1");

    private static AaRequest homeLogin() {
        return AaRequest.builder().userName("alice@example.org").build();
    }

    @Test
    void theStepsAnswerInTheirOrder() {
        home.thenAnswer(ResultCode.AUTHENTICATION_REJECTED)
                .otherwise(request -> request.answer(ResultCode.SUCCESS).build());
        TestNas nas = TestNas.connect(node);
        nas.login("alice", "a").answer().assertResult(ResultCode.AUTHENTICATION_REJECTED);
        nas.login("alice", "b").assertOpen();
        home.awaitRequest()
                .assertHas(Avps.ORIGIN_HOST, "aaa.example.com")
                .assertHas(Avps.DESTINATION_REALM, "example.org");
    }

    @Test
    void anIgnoredRequestTimesOutWhenTheClockIsMoved() {
        home.thenIgnore();
        CompletableFuture<AaAnswer> answer =
                node.connect().sendAsync(homeLogin(), Duration.ofSeconds(5)).toCompletableFuture();
        node.advance(Duration.ofSeconds(4));
        assertThat(answer).isNotDone();
        node.advance(Duration.ofSeconds(2));
        assertThatThrownBy(() -> answer.getNow(null)).hasCauseInstanceOf(RequestTimeoutException.class);
    }

    @Test
    void aShortTimeoutEndsByItselfSoThatABlockedBeanCanBeTested() {
        try (TestNode quick = TestNode.builder()
                .set("requestTimeout", "100ms")
                .handler(new Front())
                .start()) {
            ScriptedServer.connect(quick, "home.example.org", "1").thenIgnore();
            TestNas.connect(quick).login("alice", "a").answer().assertResult(ResultCode.AUTHORIZATION_REJECTED);
        }
    }

    @Test
    void aRequestWithNoStepFailsTheTestAtTheEnd() {
        assertThat(node.connect().send(homeLogin()).resultCode()).isEqualTo(ResultCode.UNABLE_TO_COMPLY);
        assertThatThrownBy(node::close)
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("no step", "alice@example.org");
    }

    @Test
    void aClientSessionKeepsItsTimersWhileTheClockMovesAndHearsTheServer() {
        home.thenAnswer(ResultCode.SUCCESS, Avps.AUTHORIZATION_LIFETIME.parse("600"))
                .otherwise(request -> request.answer(ResultCode.SUCCESS).build());
        List<SessionEnd.Cause> ends = new CopyOnWriteArrayList<>();
        ClientSession session = node.connect().newSession((ended, cause) -> ends.add(cause));
        session.login(homeLogin());
        home.awaitRequest();

        node.advance(Duration.ofHours(1));

        home.awaitRequest().assertHas(Avps.AUTH_REQUEST_TYPE, AuthRequestType.AUTHORIZE_ONLY);
        assertThat(session.isOpen()).isTrue();
        home.send(AbortSessionRequest.builder()
                        .sessionId(session.id())
                        .destinationHost("aaa.example.com")
                        .build())
                .assertSuccess();
        assertThat(ends).containsExactly(SessionEnd.Cause.ABORTED);
    }
}
