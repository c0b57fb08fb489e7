package org.diameterjca.auth.credential;

import java.security.MessageDigest;
import java.util.Optional;

/** The MD4 hash of a password in UTF-16 (RFC 2759 section 8.3). */
final class NtHash extends Credential {
    static final int LENGTH = 16;

    private final byte[] hash;

    NtHash(byte[] hash) {
        if (hash.length != LENGTH) {
            throw new IllegalArgumentException("an NT hash must have 16 octets, or 32 hexadecimal digits");
        }
        this.hash = hash;
    }

    @Override
    public boolean matches(byte[] password) {
        return MessageDigest.isEqual(MsChapV2.ntHash(password), hash);
    }

    @Override
    public Optional<byte[]> asNtHash() {
        return Optional.of(hash.clone());
    }
}
