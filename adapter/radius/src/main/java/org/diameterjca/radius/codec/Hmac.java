package org.diameterjca.radius.codec;

import java.security.MessageDigest;
import java.util.Arrays;

/**
 * HMAC over the JDK's MD5, with the key's two blocks hashed once (RFC 2104 section 4). {@code Mac} hashes them
 * for each packet, which is about as much as the packet itself.
 */
public final class Hmac {
    private static final int BLOCK = 64;

    private final MessageDigest inner;
    private final MessageDigest outer;

    public Hmac(byte[] secret) {
        byte[] key = secret.length > BLOCK ? AttributeEncryption.md5().digest(secret) : secret;
        inner = begunWith(key, 0x36);
        outer = begunWith(key, 0x5c);
    }

    private static MessageDigest begunWith(byte[] key, int pad) {
        byte[] block = Arrays.copyOf(key, BLOCK);
        for (int i = 0; i < BLOCK; i++) {
            block[i] ^= (byte) pad;
        }
        MessageDigest md5 = AttributeEncryption.md5();
        md5.update(block);
        return md5;
    }

    public byte[] of(byte[] packet) {
        return copyOf(outer).digest(copyOf(inner).digest(packet));
    }

    private static MessageDigest copyOf(MessageDigest begun) {
        try {
            return (MessageDigest) begun.clone();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("RADIUS needs an MD5 that can be copied, unlike " + begun.getProvider(), e);
        }
    }
}
