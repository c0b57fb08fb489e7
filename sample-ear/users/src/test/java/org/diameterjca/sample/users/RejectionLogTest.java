package org.diameterjca.sample.users;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.testing.TestSession;
import org.diameterjca.auth.Account;
import org.diameterjca.auth.Authenticator;
import org.diameterjca.auth.Outcome;
import org.diameterjca.auth.credential.Credential;
import org.junit.jupiter.api.Test;

class RejectionLogTest {
    private final AtomicLong now = new AtomicLong();
    private final List<String> lines = new ArrayList<>();
    private final RejectionLog log = new RejectionLog(now::get, lines::add);

    private void reject(String name, Account account) {
        TestSession session = new TestSession().userName(name);
        Outcome<?> outcome = Authenticator.builder()
                .build()
                .check(AaRequest.builder().userPassword(new byte[1]).build(), session, any -> Optional.of(account));
        log.report(outcome, session, outcome.explanation());
    }

    @Test
    void aNameStaysOnItsLineAndAnUnknownOneIsLeftOut() {
        reject("bob\nSEVERE", Account.of(Credential.cleartext("x")));
        reject("a password", Account.of());

        assertThat(lines)
                .containsExactly(
                        "A login of 'bob?SEVERE' by PAP at nas.example.net is rejected: wrong password",
                        "A login by PAP at nas.example.net is rejected: unknown user");
    }

    @Test
    void eachReasonHasItsOwnLinesEachMinute() {
        IntStream.range(0, 100).forEach(i -> reject("nobody", Account.of()));
        reject("bob", Account.of(Credential.cleartext("x")));
        now.addAndGet(TimeUnit.MINUTES.toNanos(1));
        reject("nobody", Account.of());

        assertThat(lines).hasSize(RejectionLog.LINES_A_MINUTE + 2);
    }
}
