package org.diameterjca.auth.credential;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.util.DigestFactory;

/** A hash of PBKDF2 (RFC 8018 section 5.2). */
final class Pbkdf2Hash extends Credential {
    /** The limit on the iterations, times the number of digests that make up the hash. */
    private static final long MAX_ITERATIONS = 2_000_000;

    private static final int MIN_HASH = 16;
    private static final int DIRECTORY_SALT = 64;

    /** FreeRADIUS's form. Its iterations are four octets in base 64. */
    private static final Pattern FREERADIUS =
            Pattern.compile("(?i)(?:\\{X-PBKDF2})?HMAC(SHA[^:]+):([^:]+):([^:]+):([^:]+)");

    /** The form of Perl's Crypt::PBKDF2. */
    private static final Pattern PERL =
            Pattern.compile("(?i)\\$PBKDF2\\$HMAC(SHA[^:]+):([0-9]{1,9}):([^$]+)\\$([^$]+)");

    /** The forms of OpenLDAP and of Passlib, whose base 64 has a dot for the plus. */
    private static final Pattern LDAP =
            Pattern.compile("(?i)[{$]PBKDF2(?:-(SHA[0-9]+))?[}$]([0-9]{1,9})\\$([^$]+)\\$([^$]+)");

    /** The form of 389 Directory Server: the iterations, the salt and the hash in one value. */
    private static final Pattern DIRECTORY = Pattern.compile("(?i)\\{PBKDF2_SHA256}(.+)");

    private final Supplier<Digest> digest;
    private final int iterations;
    private final byte[] salt;
    private final byte[] hash;
    private final long cost;

    private Pbkdf2Hash(String algorithm, long iterations, byte[] salt, byte[] hash) {
        this.digest = digestOf(algorithm);
        long blocks = (hash.length - 1L) / digest.get().getDigestSize() + 1;
        if (hash.length < MIN_HASH) {
            throw new IllegalArgumentException("a PBKDF2 hash must have at least " + MIN_HASH + " octets");
        }
        if (iterations < 1 || iterations * blocks > MAX_ITERATIONS) {
            throw new IllegalArgumentException(
                    "PBKDF2 must have from 1 to " + MAX_ITERATIONS / blocks + " iterations, not " + iterations);
        }
        this.iterations = (int) iterations;
        this.salt = salt;
        this.hash = hash;
        this.cost = 2 * iterations * blocks;
    }

    static Pbkdf2Hash parse(String text) {
        Matcher own = FREERADIUS.matcher(text);
        if (own.matches()) {
            return new Pbkdf2Hash(
                    own.group(1), numberOf(decode(own.group(2))), decode(own.group(3)), decode(own.group(4)));
        }
        for (Pattern form : List.of(PERL, LDAP)) {
            Matcher parts = form.matcher(text);
            if (parts.matches()) {
                return new Pbkdf2Hash(
                        Objects.requireNonNullElse(parts.group(1), "SHA1"),
                        Long.parseLong(parts.group(2)),
                        decode(parts.group(3)),
                        decode(parts.group(4)));
            }
        }
        Matcher directory = DIRECTORY.matcher(text);
        byte[] all = directory.matches() ? decode(directory.group(1)) : new byte[0];
        int saltEnd = Integer.BYTES + DIRECTORY_SALT;
        if (all.length <= saltEnd) {
            throw new IllegalArgumentException(
                    "a PBKDF2 hash looks like HMACSHA2+256:iterations:salt:hash, in base 64");
        }
        return new Pbkdf2Hash(
                "SHA256",
                numberOf(Arrays.copyOf(all, Integer.BYTES)),
                Arrays.copyOfRange(all, Integer.BYTES, saltEnd),
                Arrays.copyOfRange(all, saltEnd, all.length));
    }

    private static long numberOf(byte[] octets) {
        if (octets.length != Integer.BYTES) {
            throw new IllegalArgumentException("the iterations of PBKDF2 are four octets in base 64");
        }
        return Integer.toUnsignedLong(ByteBuffer.wrap(octets).getInt());
    }

    private static byte[] decode(String text) {
        return CredentialFormats.base64(text.replace('.', '+'))
                .orElseThrow(() -> new IllegalArgumentException("a part of the PBKDF2 hash is not base 64"));
    }

    private static Supplier<Digest> digestOf(String name) {
        return switch (name.toUpperCase(Locale.ROOT)) {
            case "SHA1" -> DigestFactory::createSHA1;
            case "SHA2+224", "SHA2{224}" -> DigestFactory::createSHA224;
            case "SHA2+256", "SHA2{256}", "SHA256" -> DigestFactory::createSHA256;
            case "SHA2+384", "SHA2{384}" -> DigestFactory::createSHA384;
            case "SHA2+512", "SHA2{512}", "SHA512" -> DigestFactory::createSHA512;
            case "SHA3+224" -> DigestFactory::createSHA3_224;
            case "SHA3+256" -> DigestFactory::createSHA3_256;
            case "SHA3+384" -> DigestFactory::createSHA3_384;
            case "SHA3+512" -> DigestFactory::createSHA3_512;
            default -> throw new IllegalArgumentException("PBKDF2 is supported with SHA-1, SHA-2 and SHA-3");
        };
    }

    @Override
    public boolean matches(byte[] password) {
        PKCS5S2ParametersGenerator generator = new PKCS5S2ParametersGenerator(digest.get());
        generator.init(password, salt, iterations);
        KeyParameter derived = (KeyParameter) generator.generateDerivedParameters(hash.length * Byte.SIZE);
        return MessageDigest.isEqual(derived.getKey(), hash);
    }

    @Override
    public long cost() {
        return cost;
    }
}
