package org.diameterjca.e2e.keys;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.EdECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.Optional;
import java.util.stream.Stream;

/** The signature algorithms. Only the first is the draft's. */
public enum SignatureAlgorithm {
    RSA_MD5(1, "RSA-MD5", "MD5withRSA"),
    ED25519(2, "Ed25519", "Ed25519"),
    ECDSA_P256(3, "ECDSA-P256", "SHA256withECDSA"),
    RSA_PSS(4, "RSA-PSS", "RSASSA-PSS");

    private static final BigInteger P256_ORDER =
            new BigInteger("ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551", 16);
    private static final PSSParameterSpec PSS =
            new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1);

    public final int id;
    public final String title;
    private final String algorithm;

    SignatureAlgorithm(int id, String title, String algorithm) {
        this.id = id;
        this.title = title;
        this.algorithm = algorithm;
    }

    public static Optional<SignatureAlgorithm> withId(int id) {
        return Stream.of(values()).filter(each -> each.id == id).findFirst();
    }

    /** Empty for a key of another kind or size. */
    static Optional<SignatureAlgorithm> of(PublicKey key) {
        if (key instanceof EdECPublicKey edwards
                && edwards.getParams().getName().equals("Ed25519")) {
            return Optional.of(ED25519);
        }
        if (key instanceof ECPublicKey curve && curve.getParams().getOrder().equals(P256_ORDER)) {
            return Optional.of(ECDSA_P256);
        }
        int bits = key instanceof RSAPublicKey rsa && key.getAlgorithm().equals("RSA")
                ? rsa.getModulus().bitLength()
                : 0;
        return bits >= 2048 && bits <= 8192 ? Optional.of(RSA_PSS) : Optional.empty();
    }

    public byte[] sign(PrivateKey key, byte[] octets) {
        try {
            Signature signature = newSignature();
            signature.initSign(key);
            signature.update(octets);
            return signature.sign();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM can't sign with " + title, e);
        }
    }

    public boolean verifies(PublicKey key, byte[] octets, byte[] value) {
        try {
            Signature signature = newSignature();
            signature.initVerify(key);
            signature.update(octets);
            return signature.verify(value);
        } catch (SignatureException | InvalidKeyException malformedOrOfAnotherKind) {
            return false;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM can't verify " + title, e);
        }
    }

    private Signature newSignature() throws GeneralSecurityException {
        Signature signature = Signature.getInstance(algorithm);
        if (this == RSA_PSS) {
            signature.setParameter(PSS);
        }
        return signature;
    }
}
