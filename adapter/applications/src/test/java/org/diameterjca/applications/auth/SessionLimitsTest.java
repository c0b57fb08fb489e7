package org.diameterjca.applications.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.Stream;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.TerminationCause;
import org.junit.jupiter.api.Test;

class SessionLimitsTest {
    private static Request.Builder login(String id) {
        return AaRequest.builder().sessionId(id).originHost(id + ".example");
    }

    @Test
    void aPeerHasAtMostItsLimitOfSessionsUnderWhateverHosts() throws IOException {
        SessionLayerFixture fixture = new SessionLayerFixture("maxPeerSessions=2");
        assertThat(Stream.of("x", "y", "z", "x").map(id -> fixture.resultOf(login(id))))
                .containsExactly(2001, 2001, 3004, 2001);
        fixture.ask(SessionTerminationRequest.builder()
                .sessionId("y")
                .originHost("y.example")
                .terminationCause(TerminationCause.LOGOUT));
        assertThat(fixture.resultOf(login("z"))).isEqualTo(2001);
        assertThat(fixture.resultOf(login("w"))).isEqualTo(3004);
        fixture.peer = fixture.simulated.open("c.example");
        assertThat(fixture.resultOf(login("w"))).isEqualTo(2001);
    }
}
