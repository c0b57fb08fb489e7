package org.diameterjca.radius.codec;

/** The kinds of RADIUS packet. */
public enum PacketCode {
    ACCESS_REQUEST(1),
    ACCESS_ACCEPT(2),
    ACCESS_REJECT(3),
    ACCOUNTING_REQUEST(4),
    ACCOUNTING_RESPONSE(5),
    ACCESS_CHALLENGE(11),
    STATUS_SERVER(12),
    DISCONNECT_REQUEST(40),
    DISCONNECT_ACK(41),
    DISCONNECT_NAK(42),
    COA_REQUEST(43),
    COA_ACK(44),
    COA_NAK(45);

    private static final PacketCode[] ALL = values();

    final int number;

    PacketCode(int number) {
        this.number = number;
    }

    static PacketCode of(int number) throws PacketDroppedException {
        for (PacketCode code : ALL) {
            if (code.number == number) {
                return code;
            }
        }
        throw new PacketDroppedException(RadiusDropCause.UNEXPECTED, "its code " + number + " is unknown");
    }

    /** Any other packet's authenticator is a digest. */
    boolean hasRandomAuthenticator() {
        return this == ACCESS_REQUEST || this == STATUS_SERVER;
    }

    public boolean isRequest() {
        return hasRandomAuthenticator()
                || this == ACCOUNTING_REQUEST
                || this == DISCONNECT_REQUEST
                || this == COA_REQUEST;
    }

    public boolean isAccess() {
        return this == ACCESS_REQUEST || answers(ACCESS_REQUEST);
    }

    boolean answers(PacketCode request) {
        return switch (this) {
            case ACCESS_ACCEPT, ACCESS_REJECT, ACCESS_CHALLENGE -> request == ACCESS_REQUEST;
            case ACCOUNTING_RESPONSE -> request == ACCOUNTING_REQUEST;
            case DISCONNECT_ACK, DISCONNECT_NAK -> request == DISCONNECT_REQUEST;
            case COA_ACK, COA_NAK -> request == COA_REQUEST;
            default -> false;
        };
    }
}
