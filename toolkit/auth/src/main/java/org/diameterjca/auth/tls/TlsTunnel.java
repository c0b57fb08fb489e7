package org.diameterjca.auth.tls;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Vector;
import org.bouncycastle.tls.AbstractTlsServer;
import org.bouncycastle.tls.AlertDescription;
import org.bouncycastle.tls.Certificate;
import org.bouncycastle.tls.CertificateRequest;
import org.bouncycastle.tls.ClientCertificateType;
import org.bouncycastle.tls.ProtocolVersion;
import org.bouncycastle.tls.SecurityParameters;
import org.bouncycastle.tls.SignatureScheme;
import org.bouncycastle.tls.TlsCredentials;
import org.bouncycastle.tls.TlsFatalAlert;
import org.bouncycastle.tls.TlsServerProtocol;
import org.bouncycastle.tls.TlsUtils;
import org.bouncycastle.tls.crypto.TlsCertificate;
import org.diameterjca.auth.wire.Octets;
import org.jspecify.annotations.Nullable;

/**
 * Internal: the server side of one TLS connection that is carried in EAP. Only one thread may use it at a time. It uses
 * Bouncy Castle, because the JDK cannot export keying material before version 25. Session resumption is disabled, so a
 * login can never skip its inner method.
 */
public final class TlsTunnel {
    private static final int EAP_TLS = 13;
    private static final int TTLS = 21;
    private static final int KEY_MATERIAL = 128;
    private static final int MSK = 64;
    private static final int TTLS_CHALLENGE = 17;

    private static final List<Integer> CLIENT_SCHEMES = List.of(
            SignatureScheme.ecdsa_secp256r1_sha256,
            SignatureScheme.ecdsa_secp384r1_sha384,
            SignatureScheme.ecdsa_secp521r1_sha512,
            SignatureScheme.ed25519,
            SignatureScheme.rsa_pss_rsae_sha256,
            SignatureScheme.rsa_pss_rsae_sha384,
            SignatureScheme.rsa_pss_rsae_sha512,
            SignatureScheme.rsa_pkcs1_sha256,
            SignatureScheme.rsa_pkcs1_sha384,
            SignatureScheme.rsa_pkcs1_sha512);

    private final TlsServerProtocol protocol = new TlsServerProtocol();
    private final EapCertificates.Loaded certificates;
    private final int eapType;
    private final Instant now;

    private boolean established;
    private boolean tls13;
    private byte[] msk = {};
    private byte[] sessionId = {};
    private byte[] challenge = {};
    private @Nullable X509Certificate clientCertificate;
    private List<String> clientNames = List.of();
    private @Nullable String certificateProblem;

    /** The EAP type chooses the labels of the keys. For EAP-TLS, the client must have a certificate. */
    public TlsTunnel(EapCertificates certificates, int eapType, Instant now) throws IOException {
        this.certificates = certificates.current(now);
        this.eapType = eapType;
        this.now = now;
        protocol.accept(new Server());
    }

    /** Takes the client's records, and returns the application data in them. After a failure, output has the alert. */
    public byte[] read(byte[] records) throws IOException {
        try {
            protocol.offerInput(records);
        } catch (RuntimeException e) {
            // Bouncy Castle has sent its alert, and passes on what a parser of the client's octets has thrown.
            throw new IOException("the client's TLS message is malformed", e);
        }
        if (protocol.isClosed()) {
            throw new IOException("the client has closed the TLS connection");
        }
        byte[] data = new byte[protocol.getAvailableInputBytes()];
        if (data.length > 0) {
            protocol.readInput(data, 0, data.length);
        }
        return data;
    }

    public void write(byte[] data) throws IOException {
        protocol.writeApplicationData(data, 0, data.length);
    }

    /** Takes the records that are waiting for the client. */
    public byte[] output() {
        byte[] records = new byte[protocol.getAvailableOutputBytes()];
        protocol.readOutput(records, 0, records.length);
        return records;
    }

    public boolean isEstablished() {
        return established;
    }

    public boolean isTls13() {
        return tls13;
    }

    public byte[] msk() {
        return msk.clone();
    }

    /** The EAP Session-Id, which names the keys. */
    public byte[] sessionId() {
        return sessionId.clone();
    }

    /** The challenge and then the identifier, for CHAP and MS-CHAPv2 in TTLS (RFC 5281 section 11.1). */
    public byte[] challenge() {
        return challenge.clone();
    }

    public Optional<X509Certificate> clientCertificate() {
        return Optional.ofNullable(clientCertificate);
    }

    public List<String> clientNames() {
        return clientNames;
    }

    /** Why the client's certificate was refused, if it was. */
    public Optional<String> certificateProblem() {
        return Optional.ofNullable(certificateProblem);
    }

    private final class Server extends AbstractTlsServer {
        Server() {
            super(ServerKey.CRYPTO);
        }

        @Override
        protected ProtocolVersion[] getSupportedVersions() {
            return ProtocolVersion.TLSv13.downTo(ProtocolVersion.TLSv12);
        }

        @Override
        protected int[] getSupportedCipherSuites() {
            return certificates.key().cipherSuites();
        }

        @Override
        protected boolean preferLocalCipherSuites() {
            return true;
        }

        @Override
        public TlsCredentials getCredentials() throws IOException {
            return certificates.key().signerFor(context);
        }

        @Override
        @SuppressWarnings("JdkObsolete") // Bouncy Castle takes a Vector
        public @Nullable CertificateRequest getCertificateRequest() throws IOException {
            if (eapType != EAP_TLS) {
                return null;
            }
            Vector<Object> schemes = new Vector<>(CLIENT_SCHEMES.stream()
                    .map(SignatureScheme::getSignatureAndHashAlgorithm)
                    .toList());
            return TlsUtils.isTLSv13(context)
                    ? new CertificateRequest(new byte[0], schemes, null, null)
                    : new CertificateRequest(
                            new short[] {ClientCertificateType.rsa_sign, ClientCertificateType.ecdsa_sign},
                            schemes,
                            null);
        }

        @Override
        public void notifyClientCertificate(Certificate sent) throws IOException {
            try {
                List<X509Certificate> chain = new ArrayList<>();
                for (TlsCertificate each : sent.getCertificateList()) {
                    chain.add((X509Certificate) CertificateFactory.getInstance("X.509")
                            .generateCertificate(new ByteArrayInputStream(each.getEncoded())));
                }
                if (chain.isEmpty()) {
                    throw new CertificateException("the client has sent no certificate");
                }
                certificates.trust().check(chain, now);
                clientCertificate = chain.get(0);
                clientNames = CertificateNames.of(chain.get(0).getEncoded());
            } catch (GeneralSecurityException e) {
                certificateProblem = String.valueOf(e.getMessage());
                throw new TlsFatalAlert(AlertDescription.bad_certificate, e);
            }
        }

        /** Bouncy Castle forgets its secrets when this returns. */
        @Override
        public void notifyHandshakeComplete() throws IOException {
            super.notifyHandshakeComplete();
            tls13 = TlsUtils.isTLSv13(context);
            if (tls13) {
                exportKeys();
            } else {
                deriveKeys(context.getSecurityParametersConnection());
            }
            established = true;
        }

        /** RFC 9190 section 2.3, and RFC 9427 section 2.1 for the tunnels. */
        private void exportKeys() {
            byte[] type = Octets.of(eapType);
            msk = Arrays.copyOf(context.exportKeyingMaterial("EXPORTER_EAP_TLS_Key_Material", type, KEY_MATERIAL), MSK);
            sessionId = Octets.concat(type, context.exportKeyingMaterial("EXPORTER_EAP_TLS_Method-Id", type, MSK));
            if (eapType == TTLS) {
                challenge = context.exportKeyingMaterial("ttls challenge", new byte[0], TTLS_CHALLENGE);
            }
        }

        /**
         * RFC 5216 section 2.3, RFC 5281 section 8. The exporter would refuse a client with no extended master secret.
         */
        private void deriveKeys(SecurityParameters parameters) {
            byte[] randoms = Octets.concat(parameters.getClientRandom(), parameters.getServerRandom());
            String label = eapType == TTLS ? "ttls keying material" : "client EAP encryption";
            msk = TlsUtils.PRF(parameters, parameters.getMasterSecret(), label, randoms, MSK)
                    .extract();
            sessionId = Octets.concat(Octets.of(eapType), randoms);
            if (eapType == TTLS) {
                challenge = TlsUtils.PRF(
                                parameters, parameters.getMasterSecret(), "ttls challenge", randoms, TTLS_CHALLENGE)
                        .extract();
            }
        }
    }
}
