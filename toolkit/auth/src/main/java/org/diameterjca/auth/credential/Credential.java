package org.diameterjca.auth.credential;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;

/**
 * What a server has stored of a user's password. It is immutable, and its text never shows the secret. A factory
 * throws {@link IllegalArgumentException} for a value that is malformed or whose cost is over the limit.
 */
public abstract sealed class Credential permits Cleartext, NtHash, SaltedDigest, CryptHash, Pbkdf2Hash {
    /** The time of SHA-crypt grows with the square of the length, so a longer password matches no hash. */
    static final int MAX_PASSWORD = 256;

    Credential() {}

    /** It serves every method. An empty password lets nobody in. */
    public static Credential cleartext(String password) {
        return new Cleartext(password.getBytes(UTF_8));
    }

    /** For a password that is not UTF-8. */
    public static Credential cleartext(byte[] password) {
        return new Cleartext(password.clone());
    }

    /** The 16 octets of an NT hash, which serves MS-CHAPv2 as well as the methods that send the password. */
    public static Credential ntHash(byte[] hash) {
        return new NtHash(hash.clone());
    }

    /** A hash as crypt(3) writes it: {@code $1$}, {@code $5$}, {@code $6$}, bcrypt's {@code $2b$}, or DES. */
    public static Credential crypt(String hash) {
        return CryptHash.parse(hash);
    }

    /** A value with a header as LDAP has it, such as <code>{SSHA}</code> or <code>{crypt}</code>. */
    public static Credential withHeader(String value) {
        return CredentialFormats.withHeader(value);
    }

    /** The value of one of FreeRADIUS's password items, such as {@code NT-Password}. */
    public static Credential ofItem(String name, String value) {
        return CredentialFormats.ofItem(name, value);
    }

    /** Whether {@link #ofItem} knows the name, in any case. */
    public static boolean isItem(String name) {
        return CredentialFormats.isItem(name);
    }

    /** Whether this is the password. The time doesn't depend on how much of it is right. */
    public abstract boolean matches(byte[] password);

    /** The password itself, which CHAP and EAP-MD5 need. */
    public Optional<byte[]> asCleartext() {
        return Optional.empty();
    }

    /** The NT hash, which MS-CHAPv2 needs. */
    public Optional<byte[]> asNtHash() {
        return Optional.empty();
    }

    /** A rough measure of the time that {@link #matches} takes, in runs of a hash function. */
    public long cost() {
        return 1;
    }

    @Override
    public final String toString() {
        return getClass().getSimpleName();
    }
}
