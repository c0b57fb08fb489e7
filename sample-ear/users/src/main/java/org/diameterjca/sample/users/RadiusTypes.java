package org.diameterjca.sample.users;

import java.util.Optional;
import org.diameterjca.api.radius.RadiusAttribute;
import org.diameterjca.api.radius.RadiusDictionary;

/** The numbers of the RADIUS attributes that need more than copying into the AVP with that number. */
final class RadiusTypes {
    static final long USER_NAME = 1;
    static final long USER_PASSWORD = 2;
    static final long CHAP_PASSWORD = 3;
    static final long VENDOR_SPECIFIC = 26;
    static final long SESSION_TIMEOUT = 27;
    static final long TERMINATION_ACTION = 29;
    static final long PROXY_STATE = 33;
    static final long EVENT_TIMESTAMP = 55;
    static final long EAP_MESSAGE = 79;
    static final long MESSAGE_AUTHENTICATOR = 80;

    private RadiusTypes() {}

    /** The definition of a tunnel attribute of RFC 2868, whatever name or raw number the file has used for it. */
    static Optional<RadiusAttribute> tunnelAttribute(RadiusAttribute named) {
        return named.vendorId() == 0
                ? RadiusDictionary.standard().attribute(named.code(), 0).filter(RadiusAttribute::hasTag)
                : Optional.empty();
    }
}
