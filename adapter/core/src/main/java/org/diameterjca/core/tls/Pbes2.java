package org.diameterjca.core.tls;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.util.Map;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Decrypts a private key under PBES2 (RFC 8018 section 6.2). Java 17's own PBES2 takes neither Triple DES, which
 * {@code openssl req} uses, nor a password that isn't ASCII. Its PBKDF2 and its ciphers do.
 */
final class Pbes2 {
    static final String CONVERT = "convert it with 'openssl pkcs8 -topk8 -v2 aes-256-cbc -in FILE -out NEW'";

    // Object identifiers as their DER content (RFC 8018 appendices A and B)
    private static final String PBES2 = "2a864886f70d01050d";
    private static final String PBKDF2 = "2a864886f70d01050c";
    private static final Map<String, String> HASHES = Map.of(
            "2a864886f70d0207", "SHA1",
            "2a864886f70d0208", "SHA224",
            "2a864886f70d0209", "SHA256",
            "2a864886f70d020a", "SHA384",
            "2a864886f70d020b", "SHA512");
    private static final Map<String, Scheme> SCHEMES = Map.of(
            "2a864886f70d0307", new Scheme("DESede", 192),
            "608648016503040102", new Scheme("AES", 128),
            "608648016503040116", new Scheme("AES", 192),
            "60864801650304012a", new Scheme("AES", 256));

    private static final BigInteger MAX_ITERATIONS = BigInteger.valueOf(10_000_000);

    private record Scheme(String cipher, int keyBits) {}

    private Pbes2() {}

    /** Takes an EncryptedPrivateKeyInfo (RFC 5208 section 6). */
    static boolean protects(Der encrypted) throws IOException {
        return encrypted.member(0).member(0).hex().equals(PBES2);
    }

    /** Returns the PrivateKeyInfo. */
    static byte[] decrypt(Der encrypted, char[] password) throws IOException, GeneralSecurityException {
        Der parameters = encrypted.member(0).member(1);
        Der encryption = parameters.member(1);
        Scheme scheme = SCHEMES.get(encryption.member(0).hex());
        if (scheme == null || !parameters.member(0).member(0).hex().equals(PBKDF2)) {
            throw unsupported();
        }
        byte[] key = derive(parameters.member(0).member(1), password, scheme.keyBits);
        Cipher cipher = Cipher.getInstance(scheme.cipher + "/CBC/PKCS5Padding");
        cipher.init(
                Cipher.DECRYPT_MODE,
                new SecretKeySpec(key, scheme.cipher),
                new IvParameterSpec(encryption.member(1).content()));
        try {
            // One wrong password in 256 gives a valid padding, but no valid DER.
            return Der.parse(cipher.doFinal(encrypted.member(1).content()))
                    .get(0)
                    .encoded();
        } catch (BadPaddingException | IOException e) {
            throw new IOException(PrivateKeys.WRONG_PASSWORD, e);
        }
    }

    /** The parameters are the salt, the iterations, perhaps the key's length, and the hash unless it is SHA-1. */
    private static byte[] derive(Der parameters, char[] password, int bits)
            throws IOException, GeneralSecurityException {
        Der last = parameters.member(Math.max(1, parameters.members().size() - 1));
        String hash =
                last.tag() == PrivateKeys.SEQUENCE ? HASHES.get(last.member(0).hex()) : "SHA1";
        byte[] salt = parameters.member(0).content();
        BigInteger iterations = new BigInteger(1, parameters.member(1).content());
        if (hash == null || salt.length == 0 || iterations.signum() == 0 || iterations.compareTo(MAX_ITERATIONS) > 0) {
            throw unsupported();
        }
        return SecretKeyFactory.getInstance("PBKDF2WithHmac" + hash)
                .generateSecret(new PBEKeySpec(password, salt, iterations.intValue(), bits))
                .getEncoded();
    }

    private static IOException unsupported() {
        return new IOException("its key is not encrypted with PBKDF2 and either AES-CBC or Triple DES; " + CONVERT);
    }
}
