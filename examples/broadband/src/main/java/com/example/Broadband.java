package com.example;

import jakarta.ejb.EJB;
import jakarta.ejb.MessageDriven;
import java.time.Duration;
import java.util.Optional;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingAnswer;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.auth.Account;
import org.diameterjca.auth.Authenticator;
import org.diameterjca.auth.Outcome;
import org.diameterjca.auth.credential.Credential;

/** Answers the logins and accounting records of PPPoE subscribers. */
@MessageDriven
public class Broadband implements DiameterListener {
    private static final Authenticator AUTHENTICATOR =
            Authenticator.builder().limitGuesses().build();
    private static final Duration SESSION_TIMEOUT = Duration.ofDays(1);

    @EJB
    private Database database;

    @EJB
    private AddressPool pool;

    @EJB
    private RateLimits limits;

    @OnRequest
    public AaAnswer login(AaRequest request, Session session) {
        Outcome<AaAnswer.Builder> outcome = AUTHENTICATOR.check(request, session, this::findAccount);
        if (!outcome.isAccepted()) {
            return outcome.answer().build();
        }
        String rate = limits.rateOf(outcome.userName()).orElseThrow();
        Optional<String> address = pool.lease(session.id(), outcome.userName(), rate, SESSION_TIMEOUT.plusHours(1));
        if (address.isEmpty()) {
            return outcome.rejection().addReplyMessage("No address is free").build();
        }
        return outcome.answer()
                .sessionTimeout(SESSION_TIMEOUT)
                .acctInterimInterval(Duration.ofMinutes(5))
                .add(Avps.FRAMED_IP_ADDRESS.parse(address.get()))
                .add(RateLimits.RATE_LIMIT.of(rate))
                .build();
    }

    private Optional<Account> findAccount(String name) {
        return database.query(String.class, "SELECT password FROM subscriber WHERE name = ?", name).stream()
                .map(hash -> Account.of(Credential.withHeader(hash)))
                .findFirst();
    }

    /** A record has the session's totals, and may come twice or late, so the highest count is kept. */
    @OnRequest
    public AccountingAnswer count(AccountingRequest record) {
        long octets = record.accountingInputOctets().orElse(0L)
                + record.accountingOutputOctets().orElse(0L);
        record.userName().ifPresent(name -> {
            String raise = "UPDATE traffic SET octets = GREATEST(octets, ?) WHERE name = ? AND session_id = ?";
            String insert = "INSERT INTO traffic (octets, name, session_id) VALUES (?, ?, ?)";
            String sessionId = RadiusAttributes.recordSessionId(record).orElse(record.sessionId());
            if (database.update(raise, octets, name, sessionId) == 0) {
                database.update(insert, octets, name, sessionId);
            }
            if (!record.accountingRecordType().equals(AccountingRecordType.STOP_RECORD)) {
                limits.rateOf(name).ifPresent(rate -> limits.apply(name, rate));
            }
        });
        return record.answer(ResultCode.SUCCESS).build();
    }

    @OnSessionEnd
    public void ended(SessionEnd end) {
        pool.release(end.session().id());
    }
}
