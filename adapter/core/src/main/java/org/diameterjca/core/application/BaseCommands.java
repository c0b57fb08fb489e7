package org.diameterjca.core.application;

import org.diameterjca.api.Message;

/** The command codes of the base protocol (RFC 6733 section 3.1, RFC 6737). */
public final class BaseCommands {
    public static final int CAPABILITIES_EXCHANGE = 257;
    public static final int RE_AUTH = 258;
    public static final int ABORT_SESSION = 274;
    public static final int SESSION_TERMINATION = 275;
    public static final int DEVICE_WATCHDOG = 280;
    public static final int DISCONNECT_PEER = 282;
    public static final int CAPABILITIES_UPDATE = 328;
    public static final long CAPABILITIES_UPDATE_APPLICATION = 10;

    private BaseCommands() {}

    /** Whether it is a request that a server sends to a session's client. */
    public static boolean isForClient(Message request) {
        return request.commandCode() == RE_AUTH || request.commandCode() == ABORT_SESSION;
    }
}
