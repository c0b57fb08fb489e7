package org.diameterjca.auth.wire;

import java.io.ByteArrayOutputStream;
import java.security.SecureRandom;

/** Helpers for arrays of octets. */
public final class Octets {
    private static final SecureRandom RANDOM = new SecureRandom();

    private Octets() {}

    public static byte[] concat(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            all.writeBytes(part);
        }
        return all.toByteArray();
    }

    /** The low octet of each number. */
    public static byte[] of(int... numbers) {
        byte[] octets = new byte[numbers.length];
        for (int i = 0; i < numbers.length; i++) {
            octets[i] = (byte) numbers[i];
        }
        return octets;
    }

    public static byte[] random(int length) {
        byte[] octets = new byte[length];
        RANDOM.nextBytes(octets);
        return octets;
    }
}
