package org.diameterjca.auth;

import java.security.cert.X509Certificate;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The result of one round of a login: a success, a failure or a further challenge. */
sealed interface Step {
    /** The server asks for more, with the data of its next EAP-Request. */
    final class Ask implements Step {
        final byte[] data;
        final Duration delay;

        Ask(byte[] data) {
            this(data, Duration.ZERO);
        }

        Ask(byte[] data, Duration delay) {
            this.data = data;
            this.delay = delay;
        }
    }

    /** The user has proved who they are. A method that makes no keys leaves them empty. */
    final class Success implements Step {
        private static final byte[] NONE = {};

        final String userName;
        final Method method;
        final byte[] msk;
        final byte[] keyName;
        final @Nullable X509Certificate certificate;

        Success(String userName, Method method) {
            this(userName, method, NONE, NONE, null);
        }

        /** For a tunnel, the method is the inner one. */
        Success(String userName, Method method, byte[] msk, byte[] keyName, @Nullable X509Certificate certificate) {
            this.userName = userName;
            this.method = method;
            this.msk = msk;
            this.keyName = keyName;
            this.certificate = certificate;
        }
    }

    /** The detail may be empty. The delay is how long the answer should be held back. */
    record Failure(String userName, Reason reason, String detail, Duration delay) implements Step {
        Failure(String userName, Reason reason, String detail) {
            this(userName, reason, detail, Duration.ZERO);
        }
    }
}
