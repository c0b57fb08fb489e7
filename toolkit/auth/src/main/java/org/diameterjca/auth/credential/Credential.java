package org.diameterjca.auth.credential;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;

/**
 * A user's stored password, in cleartext or hashed. It is immutable, and {@link #toString} never reveals the secret.
 *
 * <p>Every credential works with PAP and EAP-GTC. MS-CHAPv2 needs cleartext or an NT hash, and CHAP and EAP-MD5 need
 * cleartext. The factory methods throw {@link IllegalArgumentException} if a value is malformed, or if its work factor
 * exceeds the limit.
 */
public abstract sealed class Credential permits Cleartext, NtHash, SaltedDigest, CryptHash, Pbkdf2Hash {
    /** The time of SHA-crypt grows with the square of the length, so a longer password matches no hash. */
    static final int MAX_PASSWORD = 256;

    Credential() {}

    /** Creates a cleartext credential, which works with every password method. An empty password never matches. */
    public static Credential cleartext(String password) {
        return new Cleartext(password.getBytes(UTF_8));
    }

    /** Like {@link #cleartext(String)}, for a password that is not UTF-8. */
    public static Credential cleartext(byte[] password) {
        return new Cleartext(password.clone());
    }

    /** Creates a credential from the 16 octets of an NT hash. It works with MS-CHAPv2, PAP and EAP-GTC. */
    public static Credential ntHash(byte[] hash) {
        return new NtHash(hash.clone());
    }

    /**
     * Parses a crypt(3) hash: {@code $1$}, {@code $5$}, {@code $6$}, bcrypt ({@code $2a$}, {@code $2b$}, {@code $2y$})
     * or traditional DES.
     */
    public static Credential crypt(String hash) {
        return CryptHash.parse(hash);
    }

    /**
     * Parses an LDAP-style password that starts with its scheme, such as <code>{SSHA}</code> or <code>{crypt}</code>.
     */
    public static Credential withHeader(String value) {
        return CredentialFormats.withHeader(value);
    }

    /** Parses the value of a FreeRADIUS password attribute, such as {@code NT-Password} or {@code Crypt-Password}. */
    public static Credential ofItem(String name, String value) {
        return CredentialFormats.ofItem(name, value);
    }

    /** Returns true if {@link #ofItem} supports this attribute name, ignoring letter case. */
    public static boolean isItem(String name) {
        return CredentialFormats.isItem(name);
    }

    /** Returns true if this is the correct password. The time taken does not depend on how much of it is correct. */
    public abstract boolean matches(byte[] password);

    /** Returns the cleartext password, which CHAP and EAP-MD5 need, or empty if only a hash is stored. */
    public Optional<byte[]> asCleartext() {
        return Optional.empty();
    }

    /** Returns the NT hash, which MS-CHAPv2 needs, or empty if it cannot be derived from this credential. */
    public Optional<byte[]> asNtHash() {
        return Optional.empty();
    }

    /** Returns a rough estimate of the time that {@link #matches} takes, in iterations of a hash function. */
    public long cost() {
        return 1;
    }

    @Override
    public final String toString() {
        return getClass().getSimpleName();
    }
}
