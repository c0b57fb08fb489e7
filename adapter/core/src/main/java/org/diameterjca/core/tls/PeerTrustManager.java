package org.diameterjca.core.tls;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertificateException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/**
 * Judges peers' certificates. The JDK checks the path. Revocation is checked here, because the JDK's checker would
 * fetch lists from the network, on an event loop.
 */
final class PeerTrustManager implements X509TrustManager {
    private final List<X509CRL> revocationLists;
    private final Clock clock;
    private final X509TrustManager paths;

    PeerTrustManager(List<X509Certificate> authorities, List<X509CRL> revocationLists, Clock clock)
            throws IOException, GeneralSecurityException {
        this.revocationLists = revocationLists;
        this.clock = clock;
        KeyStore anchors = KeyStore.getInstance("PKCS12");
        anchors.load(null, null);
        for (X509Certificate authority : authorities) {
            if (!isRevoked(authority)) {
                anchors.setCertificateEntry("authority" + anchors.size(), authority);
            }
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        factory.init(anchors);
        this.paths = (X509TrustManager) factory.getTrustManagers()[0];
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        check(chain, () -> paths.checkClientTrusted(chain, authType));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        check(chain, () -> paths.checkServerTrusted(chain, authType));
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return paths.getAcceptedIssuers();
    }

    /** Whether a chain has expired or is revoked. */
    Optional<String> lapse(List<X509Certificate> chain) {
        return Certificates.dateProblem(chain.get(0), clock.instant())
                .or(() -> chain.stream()
                        .filter(this::isRevoked)
                        .findFirst()
                        .map(revoked -> Certificates.describe(revoked) + " is revoked"));
    }

    private boolean isRevoked(X509Certificate certificate) {
        return revocationLists.stream().anyMatch(list -> list.isRevoked(certificate));
    }

    private interface PathCheck {
        void run() throws CertificateException;
    }

    private void check(X509Certificate[] chain, PathCheck path) throws CertificateException {
        Optional<String> lapse = lapse(List.of(chain));
        if (lapse.isPresent()) {
            throw new CertificateException(lapse.get());
        }
        try {
            path.run();
        } catch (CertificateException e) {
            String reason = e.getCause() instanceof CertPathBuilderException
                    ? " has no valid path to an authority in tlsTrust; its issuer is "
                            + chain[0].getIssuerX500Principal()
                    : " is not trusted: " + e.getMessage();
            throw new CertificateException(Certificates.describe(chain[0]) + reason, e);
        }
    }
}
