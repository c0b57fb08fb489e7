package org.diameterjca.auth.credential;

import java.security.MessageDigest;
import java.util.Arrays;
import org.apache.commons.codec.digest.DigestUtils;

/** The digest of a password and a salt, followed by that salt, as LDAP servers store it. The salt may be empty. */
final class SaltedDigest extends Credential {
    private final String algorithm;
    private final byte[] digest;
    private final byte[] salt;

    SaltedDigest(String algorithm, byte[] stored, int digestLength) {
        this.algorithm = algorithm;
        this.digest = Arrays.copyOf(stored, digestLength);
        this.salt = Arrays.copyOfRange(stored, digestLength, stored.length);
    }

    @Override
    public boolean matches(byte[] password) {
        MessageDigest hash = DigestUtils.getDigest(algorithm);
        hash.update(password);
        return MessageDigest.isEqual(hash.digest(salt), digest);
    }
}
