package org.diameterjca.auth;

/** An authentication method. */
public enum Method {
    /** PAP: the password is sent in User-Password. It works with any stored credential. */
    PAP(0),
    /** CHAP (RFC 1994). The password must be stored in cleartext. */
    CHAP(0),
    /**
     * MS-CHAPv2 (RFC 2759). The password must be stored in cleartext or as an NT hash. It is weak outside a TLS tunnel.
     */
    MS_CHAP_V2(0),
    /** EAP-MD5 (RFC 3748 section 5.4). The password must be stored in cleartext. It derives no keys. */
    EAP_MD5(4),
    /** EAP-OTP (RFC 3748 section 5.5), for a user who has a token. It derives no keys. */
    EAP_OTP(5),
    /** EAP-GTC (RFC 3748 section 5.6). It sends the password in cleartext, so use it only inside a TLS tunnel. */
    EAP_GTC(6),
    /** EAP-TLS (RFC 5216 and RFC 9190). The client authenticates with a certificate. */
    EAP_TLS(13),
    /** EAP-TTLS (RFC 5281). The inner method is PAP, CHAP, MS-CHAPv2, EAP-MSCHAPv2, EAP-GTC or EAP-MD5. */
    EAP_TTLS(21),
    /** PEAP version 0. The inner method is EAP-MSCHAPv2 or EAP-GTC. */
    PEAP(25),
    /** MS-CHAPv2 as an EAP method. */
    EAP_MSCHAPV2(26);

    private final int eapType;

    Method(int eapType) {
        this.eapType = eapType;
    }

    /** Returns true for an EAP method, which is carried in Diameter-EAP-Requests. */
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
