package org.diameterjca.auth.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/**
 * PEAP's proof that the tunnel and the inner method have the same two ends, and the keys that follow from it ([MS-PEAP]
 * sections 3.1.5.5 and 3.1.5.7).
 */
public final class Cryptobinding {
    public static final int REQUEST = 0;
    public static final int RESPONSE = 1;
    public static final int NONCE = 32;

    private static final int PEAP = 25;
    private static final int TUNNEL_KEY = 40;
    private static final int INNER_KEY = 32;
    private static final int IPMK = 40;
    private static final int MAC = 20;
    private static final int MSK = 64;
    private static final int NONCE_AT = 8;
    private static final int LENGTH = NONCE_AT + NONCE + MAC;

    private final byte[] ipmk;
    private final byte[] macKey;

    /** An inner method with no keys gives an empty array. */
    public Cryptobinding(byte[] tunnelKey, byte[] innerKey) {
        byte[] keys = prfPlus(
                Arrays.copyOf(tunnelKey, TUNNEL_KEY),
                "Inner Methods Compound Keys",
                Arrays.copyOf(innerKey, INNER_KEY),
                IPMK + MAC);
        ipmk = Arrays.copyOf(keys, IPMK);
        macKey = Arrays.copyOfRange(keys, IPMK, keys.length);
    }

    /** The TLV of a {@link #REQUEST} or a {@link #RESPONSE}. */
    public byte[] tlv(int subType, byte[] nonce) {
        byte[] start = Octets.concat(
                Octets.of(0, PeapTlvs.CRYPTOBINDING, 0, LENGTH - PeapTlvs.HEADER, 0, 0, 0, subType), nonce);
        return Octets.concat(start, macOf(start));
    }

    /** The sub-type is checked, so that the server's own TLV doesn't pass when it is sent back. */
    public boolean isValidResponse(byte[] tlv) {
        return tlv.length == LENGTH
                && tlv[NONCE_AT - 1] == RESPONSE
                && MessageDigest.isEqual(
                        macOf(Arrays.copyOf(tlv, LENGTH - MAC)), Arrays.copyOfRange(tlv, LENGTH - MAC, LENGTH));
    }

    /** The start of the compound session key, which takes the place of the tunnel's key. */
    public byte[] msk() {
        return prfPlus(ipmk, "Session Key Generating Function", new byte[1], MSK);
    }

    private byte[] macOf(byte[] start) {
        return new HmacUtils(HmacAlgorithms.HMAC_SHA_1, macKey)
                .hmac(Octets.concat(start, new byte[MAC], Octets.of(PEAP)));
    }

    private static byte[] prfPlus(byte[] key, String label, byte[] seed, int length) {
        HmacUtils hmac = new HmacUtils(HmacAlgorithms.HMAC_SHA_1, key);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        byte[] block = new byte[0];
        for (int round = 1; out.size() < length; round++) {
            block = hmac.hmac(Octets.concat(block, label.getBytes(US_ASCII), seed, Octets.of(round, 0, 0)));
            out.writeBytes(block);
        }
        return Arrays.copyOf(out.toByteArray(), length);
    }
}
