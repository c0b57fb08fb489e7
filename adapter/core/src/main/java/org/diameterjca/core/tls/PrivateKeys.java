package org.diameterjca.core.tls;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.interfaces.RSAKey;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** Brings the PEM forms of a private key into PKCS#8, the only one that the JDK reads. */
final class PrivateKeys {
    static final int SEQUENCE = 0x30;
    static final String MISMATCH = "its private key does not match the certificate";
    static final String WRONG_PASSWORD = "the password doesn't open it";

    private static final int OCTET_STRING = 0x04;

    private PrivateKeys() {}

    static PrivateKey read(KeyFile.Block block, char[] password, PublicKey mate)
            throws IOException, GeneralSecurityException {
        PKCS8EncodedKeySpec pkcs8 = switch (block.label()) {
            case "PRIVATE KEY" -> new PKCS8EncodedKeySpec(block.der());
            case "ENCRYPTED PRIVATE KEY" -> decrypt(block.der(), password);
            case "RSA PRIVATE KEY", "EC PRIVATE KEY" -> wrap(block.der(), mate);
            default -> throw new IOException("an " + block.label() + " is not supported");
        };
        try {
            return KeyFactory.getInstance(mate.getAlgorithm()).generatePrivate(pkcs8);
        } catch (InvalidKeySpecException e) {
            throw new IOException(MISMATCH + ", or is damaged", e);
        }
    }

    static boolean belongTogether(PrivateKey key, PublicKey mate) throws GeneralSecurityException {
        if (key instanceof RSAKey own && mate instanceof RSAKey other) {
            return own.getModulus().equals(other.getModulus());
        }
        if (!key.getAlgorithm().equals(mate.getAlgorithm())) {
            return false;
        }
        Signature signature =
                Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : key.getAlgorithm());
        signature.initSign(key);
        signature.update((byte) 0); // Java 17's EdDSA verifies nothing that was never updated
        byte[] signed = signature.sign();
        signature.initVerify(mate);
        signature.update((byte) 0);
        try {
            return signature.verify(signed);
        } catch (SignatureException ofAnotherCurve) {
            return false;
        }
    }

    private static PKCS8EncodedKeySpec decrypt(byte[] der, char[] password)
            throws IOException, GeneralSecurityException {
        Der structure = Der.parse(der).get(0);
        if (Pbes2.protects(structure)) {
            return new PKCS8EncodedKeySpec(Pbes2.decrypt(structure, password));
        }
        try {
            EncryptedPrivateKeyInfo encrypted = new EncryptedPrivateKeyInfo(der);
            Cipher cipher = Cipher.getInstance(encrypted.getAlgName());
            cipher.init(
                    Cipher.DECRYPT_MODE,
                    SecretKeyFactory.getInstance(encrypted.getAlgName()).generateSecret(new PBEKeySpec(password)),
                    encrypted.getAlgParameters());
            return encrypted.getKeySpec(cipher);
        } catch (NoSuchAlgorithmException e) {
            throw new IOException("Java doesn't have its key's cipher; " + Pbes2.CONVERT, e);
        } catch (InvalidKeySpecException | InvalidKeyException e) {
            throw new IOException(
                    isAscii(password)
                            ? WRONG_PASSWORD
                            : "Java opens its cipher only with an ASCII password; " + Pbes2.CONVERT,
                    e);
        }
    }

    static boolean isAscii(char[] password) {
        return new String(password).matches("[ -~]*");
    }

    /** PrivateKeyInfo of RFC 5208 section 5: a version, the public key's AlgorithmIdentifier, and the bare key. */
    private static PKCS8EncodedKeySpec wrap(byte[] bareKey, PublicKey mate) {
        byte[] publicKeyInfo = mate.getEncoded();
        int algorithm = headerLength(publicKeyInfo, 0);
        ByteArrayOutputStream info = new ByteArrayOutputStream();
        info.writeBytes(new byte[] {2, 1, 0});
        info.write(publicKeyInfo, algorithm, 2 + publicKeyInfo[algorithm + 1]);
        info.writeBytes(element(OCTET_STRING, bareKey));
        return new PKCS8EncodedKeySpec(element(SEQUENCE, info.toByteArray()));
    }

    /** Of a DER element's tag and length. */
    static int headerLength(byte[] der, int at) {
        return der[at + 1] >= 0 ? 2 : 2 + (der[at + 1] & 0x7f);
    }

    private static byte[] element(int tag, byte[] content) {
        ByteArrayOutputStream element = new ByteArrayOutputStream();
        element.write(tag);
        if (content.length > 0xff) {
            element.write(0x82);
            element.write(content.length >> 8);
        } else if (content.length > 0x7f) {
            element.write(0x81);
        }
        element.write(content.length);
        element.writeBytes(content);
        return element.toByteArray();
    }
}
