package org.diameterjca.sample.ejb;

import jakarta.ejb.ApplicationException;
import java.sql.SQLException;

/** A session's leases can't be freed now. It passes through the container, which would log a system exception. */
@ApplicationException
public final class LeaseException extends RuntimeException {
    private static final long serialVersionUID = 1;

    LeaseException(SQLException cause) {
        super("The leases can't be freed now", cause);
    }
}
