package org.diameterjca.draft14.wire;

/** The draft's AVP codes (section 2.2.4), and those of RADIUS that need more than copying. */
public final class DraftAvpCode {
    public static final int USER_NAME = 1;
    public static final int CHAP_PASSWORD = 3;
    public static final int OLD_HOST_IP_ADDRESS = 4;
    public static final int SESSION_TIMEOUT = 27;
    public static final int OLD_HOST_NAME = 32;
    public static final int PROXY_STATE = 33;
    public static final int ACCT_INPUT_OCTETS = 42;
    public static final int ACCT_OUTPUT_OCTETS = 43;
    public static final int ACCT_INPUT_PACKETS = 47;
    public static final int ACCT_OUTPUT_PACKETS = 48;
    public static final int ACCT_TERMINATE_CAUSE = 49;
    public static final int ACCT_INPUT_GIGAWORDS = 52;
    public static final int ACCT_OUTPUT_GIGAWORDS = 53;
    public static final int COMMAND = 256;
    public static final int HOST_IP_ADDRESS = 257;
    public static final int EXTENSION_ID = 258;
    static final int INTEGRITY_CHECK_VALUE = 259;
    static final int ENCRYPTED_PAYLOAD = 260;
    static final int NONCE = 261;
    public static final int TIMESTAMP = 262;
    public static final int SESSION_ID = 263;
    public static final int HOST_NAME = 264;
    public static final int VENDOR_NAME = 266;
    public static final int FIRMWARE_REVISION = 267;
    public static final int RESULT = 268;
    public static final int DESTINATION_NAI = 269;
    public static final int REDIRECT_HOST_PORT = 277;
    public static final int REDIRECT_HOST = 278;
    public static final int FAILED_AVP = 279;
    public static final int EAP_PAYLOAD = 402;

    private DraftAvpCode() {}
}
