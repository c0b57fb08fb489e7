package org.diameterjca.sample.ejb;

import jakarta.ejb.ApplicationException;
import java.sql.SQLException;

/**
 * The one-time passwords, or the users in the database, can't be read now. It passes through the container, which would
 * log a system exception.
 */
@ApplicationException
public final class LedgerUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    LedgerUnavailableException(SQLException cause) {
        super("The login can't be checked now", cause);
    }
}
