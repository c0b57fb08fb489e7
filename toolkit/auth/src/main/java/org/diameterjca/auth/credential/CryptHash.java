package org.diameterjca.auth.credential;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.MessageDigest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.Crypt;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;

/** A hash of crypt(3). */
final class CryptHash extends Credential {
    private static final int MAX_SHA_ROUNDS = 1_000_000;
    private static final int MIN_SHA_ROUNDS = 1000;
    private static final int DEFAULT_SHA_ROUNDS = 5000;
    private static final int MD5_ROUNDS = 1000;
    private static final int MIN_BCRYPT_COST = 4;
    private static final int MAX_BCRYPT_COST = 14;

    /** One round of bcrypt takes about as long as this many runs of a hash function. */
    private static final long BCRYPT_ROUND = 150;

    private static final Pattern BCRYPT = Pattern.compile("\\$2[aby]\\$([0-9]{2})\\$[./A-Za-z0-9]{53}");
    private static final Pattern SHA = Pattern.compile(
            "\\$([56])\\$(?:rounds=([1-9][0-9]{0,8})\\$)?[./A-Za-z0-9]{1,16}\\$([./A-Za-z0-9]{43}|[./A-Za-z0-9]{86})");
    private static final Pattern MD5_OR_DES =
            Pattern.compile("\\$1\\$[./A-Za-z0-9]{1,8}\\$[./A-Za-z0-9]{22}|[./A-Za-z0-9]{13}");

    private final String hash;
    private final long cost;

    private CryptHash(String hash, long cost) {
        this.hash = hash;
        this.cost = cost;
    }

    static CryptHash parse(String hash) {
        Matcher bcrypt = BCRYPT.matcher(hash);
        if (bcrypt.matches()) {
            int cost =
                    within("the cost of bcrypt", Integer.parseInt(bcrypt.group(1)), MIN_BCRYPT_COST, MAX_BCRYPT_COST);
            return new CryptHash(hash, BCRYPT_ROUND << cost);
        }
        Matcher sha = SHA.matcher(hash);
        if (sha.matches() && sha.group(3).length() == (sha.group(1).equals("5") ? 43 : 86)) {
            int rounds = sha.group(2) == null ? DEFAULT_SHA_ROUNDS : Integer.parseInt(sha.group(2));
            return new CryptHash(hash, within("the number of rounds", rounds, MIN_SHA_ROUNDS, MAX_SHA_ROUNDS));
        }
        if (MD5_OR_DES.matcher(hash).matches()) {
            return new CryptHash(hash, MD5_ROUNDS);
        }
        throw new IllegalArgumentException(
                "it is not a complete crypt hash of type $1$, $5$, $6$, $2a$, $2b$, $2y$ or DES");
    }

    private static int within(String what, int value, int least, int most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException(what + " must be from " + least + " to " + most + ", not " + value);
        }
        return value;
    }

    @Override
    public boolean matches(byte[] password) {
        if (password.length > MAX_PASSWORD) {
            return false;
        }
        if (hash.startsWith("$2")) {
            return OpenBSDBCrypt.checkPassword(hash, password);
        }
        // Crypt wipes the array that it is given.
        return MessageDigest.isEqual(Crypt.crypt(password.clone(), hash).getBytes(US_ASCII), hash.getBytes(US_ASCII));
    }

    @Override
    public long cost() {
        return cost;
    }
}
