package org.diameterjca.stack.radius;

/**
 * The numbers of the attributes that need more than copying. Each is also the code of the like AVP, if there
 * is one.
 */
final class AttributeType {
    static final int USER_NAME = 1;
    static final int USER_PASSWORD = 2;
    static final int CHAP_PASSWORD = 3;
    static final int NAS_IP_ADDRESS = 4;
    static final int NAS_PORT = 5;
    static final int SERVICE_TYPE = 6;
    static final int FRAMED_IP_ADDRESS = 8;
    static final int REPLY_MESSAGE = 18;
    static final int STATE = 24;
    static final int CLASS = 25;
    static final int VENDOR_SPECIFIC = 26;
    static final int SESSION_TIMEOUT = 27;
    static final int TERMINATION_ACTION = 29;
    static final int CALLING_STATION_ID = 31;
    static final int NAS_IDENTIFIER = 32;
    static final int PROXY_STATE = 33;
    static final int ACCT_STATUS_TYPE = 40;
    static final int ACCT_DELAY_TIME = 41;
    static final int ACCT_INPUT_OCTETS = 42;
    static final int ACCT_OUTPUT_OCTETS = 43;
    static final int ACCT_SESSION_ID = 44;
    static final int ACCT_SESSION_TIME = 46;
    static final int ACCT_INPUT_PACKETS = 47;
    static final int ACCT_OUTPUT_PACKETS = 48;
    static final int ACCT_TERMINATE_CAUSE = 49;
    static final int ACCT_INPUT_GIGAWORDS = 52;
    static final int ACCT_OUTPUT_GIGAWORDS = 53;
    static final int EVENT_TIMESTAMP = 55;
    static final int CHAP_CHALLENGE = 60;
    static final int TUNNEL_TYPE = 64;
    static final int TUNNEL_MEDIUM_TYPE = 65;
    static final int TUNNEL_CLIENT_ENDPOINT = 66;
    static final int TUNNEL_SERVER_ENDPOINT = 67;
    static final int TUNNEL_PASSWORD = 69;
    static final int ARAP_PASSWORD = 70;
    static final int PASSWORD_RETRY = 75;
    static final int CONNECT_INFO = 77;
    static final int EAP_MESSAGE = 79;
    static final int MESSAGE_AUTHENTICATOR = 80;
    static final int TUNNEL_PRIVATE_GROUP_ID = 81;
    static final int TUNNEL_ASSIGNMENT_ID = 82;
    static final int TUNNEL_PREFERENCE = 83;
    static final int NAS_PORT_ID = 87;
    static final int TUNNEL_CLIENT_AUTH_ID = 90;
    static final int TUNNEL_SERVER_AUTH_ID = 91;
    static final int NAS_FILTER_RULE = 92;
    static final int NAS_IPV6_ADDRESS = 95;
    static final int FRAMED_IPV6_PREFIX = 97;
    static final int ERROR_CAUSE = 101;

    /** The vendor of those that follow (RFC 2548). */
    static final long MICROSOFT = 311;

    static final int MS_CHAP_MPPE_KEYS = 12;
    static final int MS_MPPE_SEND_KEY = 16;
    static final int MS_MPPE_RECV_KEY = 17;
    static final int MS_FILTER = 22;
    static final int MS_ACCT_AUTH_TYPE = 23;
    static final int MS_ACCT_EAP_TYPE = 24;

    /** Stands for all of a Vendor-Specific attribute that isn't laid out as RFC 2865 section 5.26 suggests. */
    static final int UNDIVIDED = -1;

    private AttributeType() {}
}
