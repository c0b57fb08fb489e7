package org.diameterjca.e2e.signature;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Group;
import org.diameterjca.e2e.keys.SignatureAlgorithm;

/**
 * One signature of a message, and the protected AVPs between it and the one before.
 *
 * @param end how many of the message's covered AVPs come before the signature
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record SignedSection(
        String signer, SignatureAlgorithm transform, long keyId, byte[] value, Group avps, int end) {
    private static final int FIXED_OCTETS = 13;

    /** The data of a Digital-Signature, up to the signature itself. */
    static byte[] preamble(SignatureAlgorithm transform, long keyId, String signer) {
        byte[] name = signer.getBytes(StandardCharsets.US_ASCII);
        return ByteBuffer.allocate(FIXED_OCTETS + name.length)
                .putInt(transform.id)
                .putLong(keyId)
                .put((byte) name.length)
                .put(name)
                .array();
    }

    static SignedSection read(Avp signature, List<Avp> avps, int end) {
        ByteBuffer data = ByteBuffer.wrap(signature.data());
        int nameLength = data.limit() < FIXED_OCTETS ? 0 : data.get(FIXED_OCTETS - 1) & 0xff;
        if (nameLength == 0 || data.limit() <= FIXED_OCTETS + nameLength) {
            throw E2eFaults.invalid("A Digital-Signature is too short");
        }
        String signer = new String(data.array(), FIXED_OCTETS, nameLength, StandardCharsets.US_ASCII);
        if (!signer.matches("[a-z0-9_.-]+")) {
            throw E2eFaults.invalid("A Digital-Signature's signer is not a host's name in lower case");
        }
        SignatureAlgorithm transform = SignatureAlgorithm.withId(data.getInt(0))
                .orElseThrow(() -> E2eFaults.invalid("The signature of " + signer + " has the unknown transform "
                        + Integer.toUnsignedString(data.getInt(0))));
        byte[] value = Arrays.copyOfRange(data.array(), FIXED_OCTETS + nameLength, data.limit());
        return new SignedSection(signer, transform, data.getLong(Integer.BYTES), value, Group.of(avps), end);
    }
}
