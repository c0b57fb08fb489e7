package org.diameterjca.stack.draft;

/** The draft's AVP codes (section 2.2.4), and those of RADIUS that need more than copying. */
final class DraftAvpCode {
    static final int USER_NAME = 1;
    static final int CHAP_PASSWORD = 3;
    static final int OLD_HOST_IP_ADDRESS = 4;
    static final int SESSION_TIMEOUT = 27;
    static final int OLD_HOST_NAME = 32;
    static final int PROXY_STATE = 33;
    static final int ACCT_INPUT_OCTETS = 42;
    static final int ACCT_OUTPUT_OCTETS = 43;
    static final int ACCT_INPUT_PACKETS = 47;
    static final int ACCT_OUTPUT_PACKETS = 48;
    static final int ACCT_TERMINATE_CAUSE = 49;
    static final int ACCT_INPUT_GIGAWORDS = 52;
    static final int ACCT_OUTPUT_GIGAWORDS = 53;
    static final int COMMAND = 256;
    static final int HOST_IP_ADDRESS = 257;
    static final int EXTENSION_ID = 258;
    static final int INTEGRITY_CHECK_VALUE = 259;
    static final int ENCRYPTED_PAYLOAD = 260;
    static final int NONCE = 261;
    static final int TIMESTAMP = 262;
    static final int SESSION_ID = 263;
    static final int HOST_NAME = 264;
    static final int VENDOR_NAME = 266;
    static final int FIRMWARE_REVISION = 267;
    static final int RESULT = 268;
    static final int DESTINATION_NAI = 269;
    static final int REDIRECT_HOST_PORT = 277;
    static final int REDIRECT_HOST = 278;
    static final int FAILED_AVP = 279;
    static final int EAP_PAYLOAD = 402;

    private DraftAvpCode() {}
}
