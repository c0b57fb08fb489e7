package org.diameterjca.api;

import org.jspecify.annotations.Nullable;

/**
 * Thrown if the shared session store (a database or a data grid) is unavailable. If the operation was a change, it may
 * or may not have been applied.
 */
public final class SessionStoreException extends DiameterException {
    private static final long serialVersionUID = 1;

    /** Creates the exception with a message that names the cause, and the store's own exception if there is one. */
    public SessionStoreException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
