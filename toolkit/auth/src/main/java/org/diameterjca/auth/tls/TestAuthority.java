package org.diameterjca.auth.tls;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.diameterjca.auth.wire.Octets;

/** A certificate authority (CA) for demos and tests. It uses P-256 keys, and returns everything as PEM text. */
public final class TestAuthority {
    private static final Duration AUTHORITY_LIFETIME = Duration.ofDays(3650);

    /** Clocks differ, so a certificate is valid from a little earlier. */
    private static final Duration BACKDATING = Duration.ofDays(1);

    private final KeyPair keys = newKeys();
    private final Instant now;
    private final X500Name name;
    private final String certificate;
    private final Map<String, BigInteger> serials = new HashMap<>();

    /** Creates a CA with a new key. Its certificates are valid from one day before {@code now}. */
    public TestAuthority(String commonName, Instant now) throws IOException {
        this.now = now;
        this.name = nameOf(commonName);
        this.certificate = pem(begin(name, keys, newSerial(), AUTHORITY_LIFETIME)
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(true))
                .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign))
                .build(signer()));
    }

    /** Returns the CA's own certificate, for use as a trust file. */
    public String certificate() {
        return certificate;
    }

    /** Returns the CA's private key. */
    public String key() throws IOException {
        return pem(new JcaPKCS8Generator(keys.getPrivate(), null));
    }

    /**
     * Issues a certificate, and returns it followed by its private key. If the subject is an e-mail address, the
     * certificate is for client authentication. If it is a host name, it is for both server and client authentication.
     */
    public String issue(String subject, Duration lifetime) throws IOException {
        KeyPair own = newKeys();
        BigInteger serial = newSerial();
        serials.put(subject, serial);
        boolean user = subject.contains("@");
        KeyPurposeId[] purposes = user
                ? new KeyPurposeId[] {KeyPurposeId.id_kp_clientAuth}
                : new KeyPurposeId[] {KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth};
        X509CertificateHolder issued = begin(nameOf(subject), own, serial, lifetime)
                .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
                .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purposes))
                .addExtension(
                        Extension.subjectAlternativeName,
                        false,
                        new GeneralNames(new GeneralName(user ? GeneralName.rfc822Name : GeneralName.dNSName, subject)))
                .build(signer());
        return pem(issued) + pem(new JcaPKCS8Generator(own.getPrivate(), null));
    }

    /** Returns a revocation list (CRL) with the most recent certificate of each of these subjects. */
    public String revocationList(String... subjects) throws IOException {
        X509v2CRLBuilder list = new X509v2CRLBuilder(name, Date.from(now.minus(BACKDATING)))
                .setNextUpdate(Date.from(now.plus(AUTHORITY_LIFETIME)));
        for (String subject : subjects) {
            list.addCRLEntry(
                    Objects.requireNonNull(serials.get(subject), "no certificate was issued to " + subject),
                    Date.from(now.minus(BACKDATING)),
                    CRLReason.keyCompromise);
        }
        return pem(list.build(signer()));
    }

    private X509v3CertificateBuilder begin(X500Name subject, KeyPair own, BigInteger serial, Duration lifetime) {
        return new JcaX509v3CertificateBuilder(
                name,
                serial,
                Date.from(now.minus(BACKDATING)),
                Date.from(now.plus(lifetime)),
                subject,
                own.getPublic());
    }

    private ContentSigner signer() throws IOException {
        try {
            return new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate());
        } catch (OperatorCreationException e) {
            throw new IOException(e);
        }
    }

    private static X500Name nameOf(String commonName) {
        return new X500NameBuilder().addRDN(BCStyle.CN, commonName).build();
    }

    private static BigInteger newSerial() {
        return new BigInteger(1, Octets.random(Long.BYTES));
    }

    private static KeyPair newKeys() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"));
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String pem(Object object) throws IOException {
        StringWriter text = new StringWriter();
        try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
            writer.writeObject(object);
        }
        return text.toString();
    }
}
