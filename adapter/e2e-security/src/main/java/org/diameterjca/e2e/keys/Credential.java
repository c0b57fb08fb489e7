package org.diameterjca.e2e.keys;

import java.nio.ByteBuffer;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import org.diameterjca.core.tls.Certificates;

/**
 * A host's certificate and its issuers.
 *
 * @param keyId the first 8 octets of the SHA-256 of its SubjectPublicKeyInfo
 */
public record Credential(List<X509Certificate> chain, long keyId, SignatureAlgorithm transform) {
    // The bits of KeyUsage, RFC 5280 section 4.2.1.3.
    private static final int DIGITAL_SIGNATURE = 0;
    private static final int KEY_ENCIPHERMENT = 2;
    private static final int KEY_AGREEMENT = 4;

    static Credential of(List<X509Certificate> chain) throws CertificateException {
        X509Certificate own = chain.get(0);
        SignatureAlgorithm transform = SignatureAlgorithm.of(own.getPublicKey())
                .orElseThrow(() -> new CertificateException(Certificates.describe(own)
                        + " has a key that is neither Ed25519, P-256 nor RSA of 2048 to 8192 bits"));
        return new Credential(List.copyOf(chain), keyIdOf(own), transform);
    }

    public static long keyIdOf(X509Certificate certificate) {
        return ByteBuffer.wrap(AvpOctets.sha256(certificate.getPublicKey().getEncoded()))
                .getLong();
    }

    public X509Certificate certificate() {
        return chain.get(0);
    }

    public PublicKey key() {
        return certificate().getPublicKey();
    }

    public boolean signs() {
        return allows(DIGITAL_SIGNATURE);
    }

    boolean encrypts() {
        return transform != SignatureAlgorithm.ED25519
                && allows(transform == SignatureAlgorithm.RSA_PSS ? KEY_ENCIPHERMENT : KEY_AGREEMENT);
    }

    private boolean allows(int usage) {
        boolean[] usages = certificate().getKeyUsage();
        return usages == null || usages[usage];
    }
}
