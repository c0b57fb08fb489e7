package org.diameterjca.auth.tls;

import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertStore;
import java.security.cert.CertificateException;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathBuilderResult;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CRL;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks the certificates of EAP-TLS clients (RFC 5216 sections 5.3 and 5.4). */
final class ClientTrust {
    private static final List<String> CLIENT_USAGES = List.of("1.3.6.1.5.5.7.3.2", "2.5.29.37.0");

    private final Set<TrustAnchor> anchors;
    private final List<X509CRL> revocationLists;

    ClientTrust(List<X509Certificate> authorities, List<X509CRL> revocationLists) {
        this.anchors = authorities.stream()
                .map(authority -> new TrustAnchor(authority, null))
                .collect(Collectors.toUnmodifiableSet());
        this.revocationLists = List.copyOf(revocationLists);
    }

    boolean isEmpty() {
        return anchors.isEmpty();
    }

    /** The client's own certificate is the first. The exception's message says what is wrong. */
    void check(List<X509Certificate> chain, Instant now) throws GeneralSecurityException {
        X509Certificate own = chain.get(0);
        if (now.isAfter(own.getNotAfter().toInstant())) {
            throw new CertificateException(
                    "the client's certificate expired at " + own.getNotAfter().toInstant());
        }
        if (now.isBefore(own.getNotBefore().toInstant())) {
            throw new CertificateException("the client's certificate is not valid before "
                    + own.getNotBefore().toInstant());
        }
        List<String> usages = own.getExtendedKeyUsage();
        if (usages != null && Collections.disjoint(usages, CLIENT_USAGES)) {
            throw new CertificateException("the client's certificate is not for client authentication");
        }
        PKIXCertPathBuilderResult found = pathOf(chain, now);
        List<X509Certificate> path = new ArrayList<>();
        found.getCertPath().getCertificates().forEach(each -> path.add((X509Certificate) each));
        path.add(found.getTrustAnchor().getTrustedCert());
        // The JDK's own check of revocation would download lists.
        for (X509Certificate certificate : path) {
            if (revocationLists.stream().anyMatch(list -> list.isRevoked(certificate))) {
                throw new CertificateException("the client's certificate, or its issuer's, is revoked");
            }
        }
    }

    private PKIXCertPathBuilderResult pathOf(List<X509Certificate> chain, Instant now) throws GeneralSecurityException {
        X509CertSelector target = new X509CertSelector();
        target.setCertificate(chain.get(0));
        PKIXBuilderParameters parameters = new PKIXBuilderParameters(anchors, target);
        parameters.addCertStore(CertStore.getInstance("Collection", new CollectionCertStoreParameters(chain)));
        parameters.setRevocationEnabled(false);
        parameters.setDate(Date.from(now));
        try {
            return (PKIXCertPathBuilderResult)
                    CertPathBuilder.getInstance("PKIX").build(parameters);
        } catch (CertPathBuilderException e) {
            throw new CertificateException("the client's certificate has no valid path to a trusted authority", e);
        }
    }
}
