package org.diameterjca.api;

import org.jspecify.annotations.Nullable;

/**
 * The base class of the API's exceptions, which are all unchecked. It means that a request got no usable answer, or
 * that a message is invalid. Each cause has its own subclass.
 */
public abstract class DiameterException extends RuntimeException {
    private static final long serialVersionUID = 1;

    DiameterException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
