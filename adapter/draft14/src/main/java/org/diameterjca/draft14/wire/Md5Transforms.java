package org.diameterjca.draft14.wire;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.diameterjca.core.config.value.SharedSecret;

/** The draft's two MD5 transforms. */
public final class Md5Transforms {
    static final int TRANSFORM = 1;
    public static final int BLOCK = 16;
    private static final int ICV_LENGTH = 12;

    private Md5Transforms() {}

    /** HMAC-MD5-96 of a message's first octets, with zero for its length field (section 7.1.1). */
    static byte[] integrityCheck(SharedSecret secret, byte[] message, int length) {
        try {
            Mac mac = Mac.getInstance("HmacMD5");
            mac.init(new SecretKeySpec(secret.octets(), "HmacMD5"));
            mac.update(message, 0, 2);
            mac.update(new byte[2]);
            mac.update(message, 4, length - 4);
            return Arrays.copyOf(mac.doFinal(), ICV_LENGTH);
        } catch (GeneralSecurityException e) {
            throw unavailable(e);
        }
    }

    /** Section 7.1.2.1. The result is padded to whole blocks. */
    static byte[] hide(SharedSecret secret, byte[] nonce, byte[] clear) {
        byte[] padded = Arrays.copyOf(clear, (clear.length + BLOCK - 1) / BLOCK * BLOCK);
        mask(secret.octets(), nonce, padded, padded);
        return padded;
    }

    static byte[] reveal(SharedSecret secret, byte[] nonce, byte[] cipher) {
        byte[] clear = cipher.clone();
        mask(secret.octets(), nonce, clear, cipher);
        return clear;
    }

    /** Each pad but the first comes from the block before it in {@code cipher}. */
    private static void mask(byte[] secret, byte[] nonce, byte[] text, byte[] cipher) {
        MessageDigest md5;
        try {
            md5 = MessageDigest.getInstance("MD5");
        } catch (GeneralSecurityException e) {
            throw unavailable(e);
        }
        for (int start = 0; start < text.length; start += BLOCK) {
            if (start == 0) {
                md5.update(nonce);
                md5.update(secret);
            } else {
                md5.update(secret);
                md5.update(cipher, start - BLOCK, BLOCK);
            }
            byte[] pad = md5.digest();
            for (int i = start; i < Math.min(text.length, start + BLOCK); i++) {
                text[i] ^= pad[i - start];
            }
        }
    }

    private static IllegalStateException unavailable(GeneralSecurityException cause) {
        return new IllegalStateException(
                "The draft's hop-by-hop security needs MD5, which this JVM doesn't offer", cause);
    }
}
