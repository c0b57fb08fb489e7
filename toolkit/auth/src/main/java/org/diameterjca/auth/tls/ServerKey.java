package org.diameterjca.auth.tls;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.tls.AlertDescription;
import org.bouncycastle.tls.Certificate;
import org.bouncycastle.tls.CertificateEntry;
import org.bouncycastle.tls.CipherSuite;
import org.bouncycastle.tls.SignatureScheme;
import org.bouncycastle.tls.TlsContext;
import org.bouncycastle.tls.TlsCredentialedSigner;
import org.bouncycastle.tls.TlsFatalAlert;
import org.bouncycastle.tls.TlsUtils;
import org.bouncycastle.tls.crypto.TlsCryptoParameters;
import org.bouncycastle.tls.crypto.impl.bc.BcDefaultTlsCredentialedSigner;
import org.bouncycastle.tls.crypto.impl.bc.BcTlsCrypto;

/** The server's private key with its chain of certificates, and the cipher suites that this key can sign for. */
final class ServerKey {
    static final BcTlsCrypto CRYPTO = new BcTlsCrypto(new SecureRandom());

    /** The last of each list is for supplicants with no AEAD cipher. Every suite has forward secrecy. */
    private static final int[] RSA_SUITES = {
        CipherSuite.TLS_AES_128_GCM_SHA256,
        CipherSuite.TLS_AES_256_GCM_SHA384,
        CipherSuite.TLS_CHACHA20_POLY1305_SHA256,
        CipherSuite.TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256,
        CipherSuite.TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384,
        CipherSuite.TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256,
        CipherSuite.TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256
    };

    private static final int[] EC_SUITES = {
        CipherSuite.TLS_AES_128_GCM_SHA256,
        CipherSuite.TLS_AES_256_GCM_SHA384,
        CipherSuite.TLS_CHACHA20_POLY1305_SHA256,
        CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
        CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
        CipherSuite.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256,
        CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256
    };

    private static final List<Integer> RSA_PSS = List.of(
            SignatureScheme.rsa_pss_rsae_sha256,
            SignatureScheme.rsa_pss_rsae_sha384,
            SignatureScheme.rsa_pss_rsae_sha512);
    private static final List<Integer> RSA_PKCS1 = List.of(
            SignatureScheme.rsa_pkcs1_sha256, SignatureScheme.rsa_pkcs1_sha384, SignatureScheme.rsa_pkcs1_sha512);
    private static final Map<Integer, Integer> ECDSA_BY_BITS = Map.of(
            256,
            SignatureScheme.ecdsa_secp256r1_sha256,
            384,
            SignatureScheme.ecdsa_secp384r1_sha384,
            521,
            SignatureScheme.ecdsa_secp521r1_sha512);

    private final AsymmetricKeyParameter key;
    private final CertificateEntry[] chain;
    private final List<Integer> schemes12;
    private final List<Integer> schemes13;

    /** The certificates may be in any order. */
    ServerKey(PrivateKeyInfo info, List<X509Certificate> certificates) throws IOException, GeneralSecurityException {
        key = PrivateKeyFactory.createKey(info);
        if (info.getPrivateKeyAlgorithm().getAlgorithm().equals(PKCSObjectIdentifiers.rsaEncryption)) {
            schemes12 = Stream.concat(RSA_PKCS1.stream(), RSA_PSS.stream()).toList();
            schemes13 = RSA_PSS;
        } else {
            Integer scheme = key instanceof ECPrivateKeyParameters ec
                    ? ECDSA_BY_BITS.get(ec.getParameters().getCurve().getFieldSize())
                    : null;
            if (scheme == null) {
                throw new IOException("the key is neither RSA, nor EC on P-256, P-384 or P-521");
            }
            schemes12 = List.of(scheme);
            schemes13 = schemes12;
        }
        List<CertificateEntry> entries = new ArrayList<>();
        for (X509Certificate certificate : chainOf(ownerOf(info, certificates), certificates)) {
            entries.add(new CertificateEntry(CRYPTO.createCertificate(certificate.getEncoded()), null));
        }
        chain = entries.toArray(CertificateEntry[]::new);
    }

    private boolean isRsa() {
        return !(key instanceof ECPrivateKeyParameters);
    }

    /** The certificate that verifies a signature of the key. */
    private X509Certificate ownerOf(PrivateKeyInfo info, List<X509Certificate> certificates)
            throws IOException, GeneralSecurityException {
        String algorithm = isRsa() ? "RSA" : "EC";
        Signature signature = Signature.getInstance(isRsa() ? "SHA256withRSA" : "SHA256withECDSA");
        signature.initSign(
                KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(info.getEncoded())));
        byte[] proof = signature.sign();
        for (X509Certificate certificate : certificates) {
            if (verifies(signature, certificate, proof)) {
                return certificate;
            }
        }
        throw new IOException("the key does not match any of the certificates");
    }

    private static boolean verifies(Signature signature, X509Certificate certificate, byte[] proof) {
        try {
            signature.initVerify(certificate.getPublicKey());
            return signature.verify(proof);
        } catch (GeneralSecurityException anotherKindOfKey) {
            return false;
        }
    }

    private static List<X509Certificate> chainOf(X509Certificate own, List<X509Certificate> certificates) {
        List<X509Certificate> chain = new ArrayList<>();
        for (Optional<X509Certificate> next = Optional.of(own); next.isPresent(); ) {
            X509Certificate last = next.get();
            chain.add(last);
            next = certificates.stream()
                    .filter(other -> !chain.contains(other)
                            && other.getSubjectX500Principal().equals(last.getIssuerX500Principal()))
                    .findFirst();
        }
        return chain;
    }

    int[] cipherSuites() {
        return (isRsa() ? RSA_SUITES : EC_SUITES).clone();
    }

    /** Signs with the first of the key's schemes that the client has offered. */
    TlsCredentialedSigner signerFor(TlsContext context) throws IOException {
        boolean tls13 = TlsUtils.isTLSv13(context);
        List<?> offered = context.getSecurityParametersHandshake().getClientSigAlgs();
        for (int scheme : tls13 ? schemes13 : schemes12) {
            if (offered != null && offered.contains(SignatureScheme.getSignatureAndHashAlgorithm(scheme))) {
                return new BcDefaultTlsCredentialedSigner(
                        new TlsCryptoParameters(context),
                        CRYPTO,
                        key,
                        new Certificate(tls13 ? new byte[0] : null, chain),
                        SignatureScheme.getSignatureAndHashAlgorithm(scheme));
            }
        }
        throw new TlsFatalAlert(
                AlertDescription.handshake_failure, "the client offers no signature scheme for the server's key");
    }
}
