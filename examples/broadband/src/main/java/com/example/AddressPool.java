package com.example;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;

/** Leases IPv4 addresses to sessions. A lease also expires, so a crash of the server loses no address for good. */
@Stateless
public class AddressPool {
    @EJB
    private Database database;

    /** Returns the session's own address if it has one, else a free one, or nothing if the pool is exhausted. */
    public Optional<String> lease(String sessionId, String name, String rate, Duration time) {
        while (true) {
            List<String> found = database.query(String.class, """
                    SELECT address FROM lease WHERE session_id = ? OR expires < CURRENT_TIMESTAMP
                    ORDER BY expires DESC, address LIMIT 1""", sessionId);
            if (found.isEmpty()) {
                return Optional.empty();
            }
            // No row changes if a concurrent login has taken the address first.
            int taken = database.update("""
                    UPDATE lease SET session_id = ?, name = ?, rate = ?, expires = ?
                    WHERE address = ? AND (session_id = ? OR expires < CURRENT_TIMESTAMP)""",
                    sessionId, name, rate, OffsetDateTime.now().plus(time), found.get(0), sessionId);
            if (taken == 1) {
                return Optional.of(found.get(0));
            }
        }
    }

    public void release(String sessionId) {
        database.update("""
                UPDATE lease SET session_id = NULL, name = NULL, expires = TIMESTAMP '2000-01-01 00:00:00'
                WHERE session_id = ?""", sessionId);
    }
}
