package com.example;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;

/** The subscribers' balances, and what their sessions have reserved. */
@Stateless
public class Balances {
    static final Duration VALIDITY = Duration.ofMinutes(5);

    @EJB
    private Database database;

    /**
     * Adds octets, or debits a negative number of them, and returns false for an unknown subscriber. The account's row
     * stays locked until the transaction ends, so two sessions can't reserve the same octets.
     */
    public boolean add(String subscriber, long octets) {
        return database.update("UPDATE account SET balance = balance + ? WHERE subscriber = ?", octets, subscriber) > 0;
    }

    /** Replaces a reservation, and returns its size. It expires, in case a crash loses its session. */
    public long reserve(String subscriber, String sessionId, long ratingGroup, long wanted) {
        database.update("DELETE FROM reservation WHERE session_id = ? AND rating_group = ?", sessionId, ratingGroup);
        long free = database.query(Long.class, """
                SELECT CAST(balance - (SELECT COALESCE(SUM(octets), 0) FROM reservation
                    WHERE subscriber = account.subscriber AND expires > CURRENT_TIMESTAMP) AS BIGINT)
                FROM account WHERE subscriber = ?""", subscriber).get(0);
        long octets = Math.max(0, Math.min(wanted, free));
        OffsetDateTime expires = OffsetDateTime.now().plus(VALIDITY.multipliedBy(2));
        database.update(
                "INSERT INTO reservation VALUES (?, ?, ?, ?, ?)", sessionId, ratingGroup, subscriber, octets, expires);
        return octets;
    }

    public void release(String sessionId) {
        database.update("DELETE FROM reservation WHERE session_id = ?", sessionId);
    }

    public List<String> sessionsOf(String subscriber) {
        String sql = "SELECT DISTINCT session_id FROM reservation WHERE subscriber = ?";
        return database.query(String.class, sql, subscriber);
    }
}
