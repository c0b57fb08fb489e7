package org.diameterjca.auth;

import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.auth.wire.Octets;

/** The attributes of RFC 2548, as the AVPs that RFC 4005 section 9.6 makes of them. */
final class MicrosoftAvps {
    static final AvpDefinition<byte[]> CHAP_RESPONSE =
            define("MS-CHAP-Response", 1).secret();
    static final AvpDefinition<byte[]> CHAP_ERROR = define("MS-CHAP-Error", 2);
    static final AvpDefinition<byte[]> CHAP_CHALLENGE = define("MS-CHAP-Challenge", 11);
    static final AvpDefinition<byte[]> CHAP2_RESPONSE =
            define("MS-CHAP2-Response", 25).secret();
    static final AvpDefinition<byte[]> CHAP2_SUCCESS = define("MS-CHAP2-Success", 26);

    /** An MS-CHAP2-Response has its identifier and flags, and then what {@link Verifier#msChapV2} takes. */
    static final int CHAP2_RESPONSE_LENGTH = 50;

    private static final long VENDOR = 311;
    private static final AvpDefinition<byte[]> SEND_KEY =
            define("MS-MPPE-Send-Key", 16).secret();
    private static final AvpDefinition<byte[]> RECEIVE_KEY =
            define("MS-MPPE-Recv-Key", 17).secret();
    private static final Avp ENCRYPTION_ALLOWED =
            define("MS-MPPE-Encryption-Policy", 7).of(Octets.of(0, 0, 0, 1));
    private static final Avp KEYS_OF_40_OR_128_BITS =
            define("MS-MPPE-Encryption-Types", 8).of(Octets.of(0, 0, 0, 6));

    private MicrosoftAvps() {}

    private static AvpDefinition<byte[]> define(String name, int code) {
        return AvpDefinition.of(name, code, AvpType.OCTET_STRING).vendor(VENDOR);
    }

    /** With FreeRADIUS's policy, which leaves it to the NAS whether to encrypt. */
    static void addKeys(Answer.Builder answer, byte[] receiveKey, byte[] sendKey) {
        answer.add(RECEIVE_KEY, receiveKey)
                .add(SEND_KEY, sendKey)
                .add(ENCRYPTION_ALLOWED)
                .add(KEYS_OF_40_OR_128_BITS);
    }
}
