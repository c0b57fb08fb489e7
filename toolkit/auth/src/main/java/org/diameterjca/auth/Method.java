package org.diameterjca.auth;

/** A way for a user to prove who they are. */
public enum Method {
    /** The password itself, in User-Password. */
    PAP(0),
    /** RFC 1994. It needs the password in clear text. */
    CHAP(0),
    /** RFC 2759. It needs the password in clear text or as an NT hash, and is weak outside a tunnel. */
    MS_CHAP_V2(0),
    /** RFC 3748 section 5.4. It needs the password in clear text, and makes no keys. */
    EAP_MD5(4),
    /** RFC 3748 section 5.5, for a user with a token. It makes no keys. */
    EAP_OTP(5),
    /** RFC 3748 section 5.6. It sends the password itself, so it belongs in a tunnel. */
    EAP_GTC(6),
    /** RFC 5216 and RFC 9190. The client proves itself by a certificate. */
    EAP_TLS(13),
    /** RFC 5281, with PAP, CHAP, MS-CHAPv2, EAP-MSCHAPv2, EAP-GTC or EAP-MD5 inside. */
    EAP_TTLS(21),
    /** Version 0, with EAP-MSCHAPv2 or EAP-GTC inside. */
    PEAP(25),
    /** MS-CHAPv2 as an EAP method. */
    EAP_MSCHAPV2(26);

    private final int eapType;

    Method(int eapType) {
        this.eapType = eapType;
    }

    /** Whether it comes in a Diameter-EAP-Request. */
    public boolean isEap() {
        return eapType != 0;
    }

    int eapType() {
        return eapType;
    }

    boolean usesTls() {
        return this == EAP_TLS || this == EAP_TTLS || this == PEAP;
    }
}
