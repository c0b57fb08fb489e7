package org.diameterjca.applications.auth;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.junit.jupiter.api.Test;

class SessionSearchTest {

    @Test
    void findsAuthorizedSessionsByAnyPartTheNewestFirstAndKeepsTheExactOnesWithinTheLimit() throws IOException {
        SessionLayerFixture fixture = new SessionLayerFixture("");
        fixture.policy = (request, session) -> request.answer(
                        request.get(Avps.USER_NAME).equals("annette")
                                ? ResultCode.MULTI_ROUND_AUTH
                                : ResultCode.SUCCESS)
                .add(Avps.SESSION_TIMEOUT, ofSeconds(10));
        for (String user : List.of("Joanna", "ann", "bob", "annette", "hannah")) {
            fixture.resultOf(AaRequest.builder().userName(user).sessionId("id-" + user.hashCode()));
            fixture.advance(1);
        }
        ServerSessions server = fixture.sessions.server();

        assertThat(users(server.search("ANN", 9))).containsExactly("hannah", "ann", "Joanna");
        assertThat(users(server.search("ann", 9))).containsExactly("hannah", "ann", "Joanna");
        assertThat(users(server.search("ann", 1))).containsExactly("ann");
        assertThat(users(server.search("-" + "bob".hashCode(), 9))).containsExactly("bob");
        assertThat(server.search("a.exam", 9)).hasSize(4);
        assertThat(server.search("", 3)).hasSize(3);
        fixture.advance(10);
        assertThat(server.search("", 9)).isEmpty();
    }

    private static List<String> users(List<Session> sessions) {
        return sessions.stream()
                .map(session -> session.userName().orElseThrow())
                .toList();
    }
}
