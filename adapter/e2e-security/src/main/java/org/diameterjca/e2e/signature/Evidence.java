package org.diameterjca.e2e.signature;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.core.tls.Certificates;
import org.diameterjca.core.tls.KeyFile;
import org.diameterjca.core.tls.KeyFiles;
import org.diameterjca.e2e.config.RealmPolicy;
import org.diameterjca.e2e.keys.AvpOctets;
import org.diameterjca.e2e.keys.CertificateValidator;
import org.diameterjca.e2e.keys.Credential;
import org.diameterjca.e2e.keys.SignatureAlgorithm;
import org.jspecify.annotations.Nullable;

/** A stored signed message. Format 1 is PEM: the version, the vendor and the message, then the certificates. */
public final class Evidence {
    private static final String LABEL = "DIAMETER EVIDENCE";
    private static final int VERSION = 1;
    private static final int PREFIX = 8;
    private static final KeyFiles FILES = new KeyFiles("an empty password", "");

    /** One signature that is right. Its {@code part} of the message has the AVPs that it is the first to cover. */
    public record Signed(
            String signer,
            String algorithm,
            X509Certificate certificate,
            List<String> nextHops,
            Message part,
            boolean hasEnvelope) {}

    /** Whom the reader trusts. Any of the files may be absent. */
    public record Trust(
            @Nullable Path authorities,
            @Nullable Path known,
            @Nullable Path revocationList,
            List<String> firstHops,
            boolean rsaMd5) {}

    /** What a verified piece of evidence proves. */
    public record Findings(Message message, Instant time, List<Signed> signatures) {}

    private final SecureAvps codes;
    private final byte[] message;
    private final List<X509Certificate> certificates;

    private Evidence(KeyFile file) throws IOException, GeneralSecurityException {
        List<byte[]> blocks = file.blocks(LABEL);
        if (blocks.size() != 1 || blocks.get(0).length < PREFIX) {
            throw new IOException("it must hold one whole " + LABEL + " block");
        }
        ByteBuffer block = ByteBuffer.wrap(blocks.get(0));
        if (block.getInt(0) != VERSION) {
            throw new IOException("it has format " + Integer.toUnsignedString(block.getInt(0))
                    + ", and this release reads format " + VERSION);
        }
        this.codes = new SecureAvps(Integer.toUnsignedLong(block.getInt(Integer.BYTES)));
        this.message = Arrays.copyOfRange(block.array(), PREFIX, block.limit());
        this.certificates = file.certificates();
    }

    /** Unsigned AVPs are left out, since they prove nothing. */
    static String write(VerifiedMessage verified) {
        SignedMessage signed = verified.signed();
        byte[] message = AvpOctets.replace(signed.message(), signed.covered()).encode();
        StringBuilder text = new StringBuilder(pem(
                LABEL,
                ByteBuffer.allocate(PREFIX + message.length)
                        .putInt(VERSION)
                        .putInt((int) verified.codes().vendorId)
                        .put(message)
                        .array()));
        try {
            for (X509Certificate each : verified.credentials().stream()
                    .flatMap(credential -> credential.chain().stream())
                    .distinct()
                    .toList()) {
                text.append(pem("CERTIFICATE", each.getEncoded()));
            }
        } catch (CertificateException e) {
            throw new IllegalStateException(e);
        }
        return text.toString();
    }

    private static String pem(String label, byte[] octets) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(octets) + "\n-----END " + label
                + "-----\n";
    }

    /**
     * Checks a file. Certificates are judged at the time of the signed Timestamp.
     *
     * @throws IOException if a file can't be read
     * @throws InvalidMessageException if the evidence proves nothing
     */
    public static Findings verify(Path file, Trust trust) throws IOException {
        CertificateValidator authorities = new CertificateValidator(
                read("--trust", trust.authorities(), KeyFile::certificates),
                read("--known-certificates", trust.known(), CertificateValidator::knownIn),
                read("--revocation-list", trust.revocationList(), KeyFile::revocationLists));
        return FILES.read("The evidence", file, Evidence::new).verify(authorities, trust);
    }

    private static <T> List<T> read(String option, @Nullable Path file, KeyFiles.Reader<List<T>> reader)
            throws IOException {
        return file == null ? List.of() : FILES.read(option, file, reader);
    }

    private Findings verify(CertificateValidator authorities, Trust trust) {
        SignedMessage signed = new SignedMessage(Message.decode(message), codes);
        if (!signed.unsigned().isEmpty()) {
            throw E2eFaults.invalid(codes.nameOf(signed.unsigned().get(0)) + " is not signed");
        }
        signed.checkPath();
        List<Signed> signatures = new ArrayList<>();
        for (SignedSection section : signed.sections()) {
            if (section.transform() == SignatureAlgorithm.RSA_MD5 && !trust.rsaMd5()) {
                throw E2eFaults.untrusted(section.signer() + " signed with RSA and MD5, which needs --rsa-md5");
            }
            Credential credential = credentialOf(section, authorities, signed.timestamp());
            signed.checkSignature(section, credential);
            signatures.add(new Signed(
                    section.signer(),
                    section.transform().title,
                    credential.certificate(),
                    signed.nextHops(section),
                    AvpOctets.replace(
                            signed.message(),
                            AvpOctets.unprotected(codes.allBut(section.avps().avps()))),
                    section.avps().has(codes.envelope)));
        }
        SignatureCoverage.check(signed, List.of(), RealmPolicy.NONE, codes);
        String signer = signed.first().signer();
        String origin = signed.only(Avps.ORIGIN_HOST);
        if (!signer.equalsIgnoreCase(origin) && trust.firstHops().stream().noneMatch(signer::equalsIgnoreCase)) {
            throw E2eFaults.untrusted(signer + " signed for " + origin + ", but is not listed with --first-hop");
        }
        return new Findings(signed.message(), signed.timestamp(), signatures);
    }

    private Credential credentialOf(SignedSection section, CertificateValidator authorities, Instant time) {
        String problem = "no certificate of it has the key that signed";
        for (Credential known : authorities.known(section.signer())) {
            if (known.keyId() == section.keyId() && known.signs()) {
                Optional<String> lapse = authorities.lapse(known, time);
                if (lapse.isEmpty()) {
                    return known;
                }
                problem = lapse.get();
            }
        }
        for (X509Certificate each : certificates) {
            if (Credential.keyIdOf(each) == section.keyId()
                    && Certificates.nameProblem(each, section.signer()).isEmpty()) {
                try {
                    Credential credential = authorities.validate(each, certificates, time);
                    if (credential.signs()) {
                        return credential;
                    }
                } catch (CertificateException e) {
                    problem = String.valueOf(e.getMessage());
                }
            }
        }
        throw E2eFaults.untrusted("The signer " + section.signer() + " is not trusted: " + problem);
    }
}
