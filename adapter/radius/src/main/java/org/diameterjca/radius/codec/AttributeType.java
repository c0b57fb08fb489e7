package org.diameterjca.radius.codec;

/**
 * The numbers of the attributes that need more than copying. Each is also the code of the like AVP, if there
 * is one.
 */
public final class AttributeType {
    public static final int USER_NAME = 1;
    public static final int USER_PASSWORD = 2;
    public static final int CHAP_PASSWORD = 3;
    public static final int NAS_IP_ADDRESS = 4;
    public static final int NAS_PORT = 5;
    public static final int SERVICE_TYPE = 6;
    public static final int FRAMED_IP_ADDRESS = 8;
    public static final int REPLY_MESSAGE = 18;
    public static final int STATE = 24;
    public static final int CLASS = 25;
    public static final int VENDOR_SPECIFIC = 26;
    public static final int SESSION_TIMEOUT = 27;
    public static final int TERMINATION_ACTION = 29;
    public static final int CALLING_STATION_ID = 31;
    public static final int NAS_IDENTIFIER = 32;
    public static final int PROXY_STATE = 33;
    public static final int ACCT_STATUS_TYPE = 40;
    public static final int ACCT_DELAY_TIME = 41;
    public static final int ACCT_INPUT_OCTETS = 42;
    public static final int ACCT_OUTPUT_OCTETS = 43;
    public static final int ACCT_SESSION_ID = 44;
    public static final int ACCT_SESSION_TIME = 46;
    public static final int ACCT_INPUT_PACKETS = 47;
    public static final int ACCT_OUTPUT_PACKETS = 48;
    public static final int ACCT_TERMINATE_CAUSE = 49;
    public static final int ACCT_INPUT_GIGAWORDS = 52;
    public static final int ACCT_OUTPUT_GIGAWORDS = 53;
    public static final int EVENT_TIMESTAMP = 55;
    public static final int CHAP_CHALLENGE = 60;
    public static final int TUNNEL_TYPE = 64;
    public static final int TUNNEL_MEDIUM_TYPE = 65;
    public static final int TUNNEL_CLIENT_ENDPOINT = 66;
    public static final int TUNNEL_SERVER_ENDPOINT = 67;
    public static final int TUNNEL_PASSWORD = 69;
    public static final int ARAP_PASSWORD = 70;
    public static final int PASSWORD_RETRY = 75;
    static final int CONNECT_INFO = 77;
    public static final int EAP_MESSAGE = 79;
    public static final int MESSAGE_AUTHENTICATOR = 80;
    public static final int TUNNEL_PRIVATE_GROUP_ID = 81;
    public static final int TUNNEL_ASSIGNMENT_ID = 82;
    public static final int TUNNEL_PREFERENCE = 83;
    public static final int NAS_PORT_ID = 87;
    public static final int TUNNEL_CLIENT_AUTH_ID = 90;
    public static final int TUNNEL_SERVER_AUTH_ID = 91;
    public static final int NAS_FILTER_RULE = 92;
    public static final int NAS_IPV6_ADDRESS = 95;
    public static final int FRAMED_IPV6_PREFIX = 97;
    public static final int ERROR_CAUSE = 101;

    /** The vendor of those that follow (RFC 2548). */
    public static final long MICROSOFT = 311;

    public static final int MS_CHAP_MPPE_KEYS = 12;
    public static final int MS_MPPE_SEND_KEY = 16;
    public static final int MS_MPPE_RECV_KEY = 17;
    public static final int MS_FILTER = 22;
    public static final int MS_ACCT_AUTH_TYPE = 23;
    public static final int MS_ACCT_EAP_TYPE = 24;

    /** Stands for all of a Vendor-Specific attribute that isn't laid out as RFC 2865 section 5.26 suggests. */
    public static final int UNDIVIDED = -1;

    private AttributeType() {}
}
