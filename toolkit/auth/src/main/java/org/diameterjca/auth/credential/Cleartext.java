package org.diameterjca.auth.credential;

import java.security.MessageDigest;
import java.util.Optional;

/** A password that is stored as it is. */
final class Cleartext extends Credential {
    private final byte[] octets;

    Cleartext(byte[] octets) {
        this.octets = octets;
    }

    @Override
    public boolean matches(byte[] password) {
        // The time of isEqual depends only on its first argument's length, which the sender knows anyway.
        return MessageDigest.isEqual(password, octets) && octets.length > 0;
    }

    @Override
    public Optional<byte[]> asCleartext() {
        return octets.length == 0 ? Optional.empty() : Optional.of(octets.clone());
    }

    @Override
    public Optional<byte[]> asNtHash() {
        return asCleartext().map(MsChapV2::ntHash);
    }

    @Override
    public long cost() {
        return 0;
    }
}
