package org.diameterjca.sample.users;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.stream.IntStream;
import org.diameterjca.api.value.ResultCode;
import org.junit.jupiter.api.Test;

class LoginHistoryTest {
    private final LoginHistory history = new LoginHistory(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));

    @Test
    void acceptedLoginsPushOutTheOldestOfTheirOwnKindAndNoRefusal() {
        history.refused("bob", "nas", "PAP", ResultCode.AUTHENTICATION_REJECTED, "wrong password");
        IntStream.rangeClosed(0, LoginHistory.CAPACITY).forEach(i -> history.accepted("user" + i, "nas", "PAP"));

        assertThat(history.newestFirst())
                .hasSize(LoginHistory.CAPACITY + 1)
                .extracting(LoginHistory.Login::user)
                .startsWith("user" + LoginHistory.CAPACITY)
                .endsWith("user1", "bob");
    }

    @Test
    void aLongNameIsCut() {
        history.accepted("u".repeat(60_000), "n".repeat(60_000), "PAP");

        assertThat(history.newestFirst().get(0))
                .extracting(LoginHistory.Login::user, LoginHistory.Login::host)
                .containsExactly("u".repeat(253), "n".repeat(253));
    }
}
