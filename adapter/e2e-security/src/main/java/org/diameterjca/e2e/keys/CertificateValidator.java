package org.diameterjca.e2e.keys;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathValidator;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.core.tls.Certificates;
import org.diameterjca.core.tls.KeyFile;

/**
 * Validates certificates against the trusted authorities. It never uses the network, so revocation is checked against
 * local lists.
 */
public final class CertificateValidator {
    private final List<X509Certificate> authorities;
    private final List<X509CRL> revocationLists;
    private final Map<String, List<Credential>> knownByHost = new HashMap<>();

    /** The {@code known} certificates need no authority. */
    public CertificateValidator(
            List<X509Certificate> authorities, List<Credential> known, List<X509CRL> revocationLists) {
        this.revocationLists = revocationLists;
        this.authorities = authorities.stream().filter(each -> !isRevoked(each)).toList();
        for (Credential credential : known) {
            for (String name : Certificates.names(credential.certificate())) {
                if (!name.contains("*")) {
                    knownByHost
                            .computeIfAbsent(name.toLowerCase(Locale.ROOT), host -> new ArrayList<>())
                            .add(credential);
                }
            }
        }
    }

    /** Each is trusted for the hosts that it names, and as no authority. */
    public static List<Credential> knownIn(KeyFile file) throws IOException, GeneralSecurityException {
        List<Credential> known = new ArrayList<>();
        for (X509Certificate certificate : file.certificates()) {
            known.add(Credential.of(List.of(certificate)));
        }
        return known;
    }

    public List<Credential> known(String host) {
        return knownByHost.getOrDefault(host, List.of());
    }

    /** Finds and checks the path from a certificate, through any of the others, to an authority. */
    public Credential validate(X509Certificate own, List<X509Certificate> others, Instant time)
            throws CertificateException {
        List<X509Certificate> chain = new ArrayList<>();
        for (X509Certificate next : Certificates.chain(own, others)) {
            chain.add(next);
            if (authorities.stream()
                    .anyMatch(each -> each.getSubjectX500Principal().equals(next.getIssuerX500Principal()))) {
                Credential credential = Credential.of(chain);
                checkPath(credential, time);
                return credential;
            }
        }
        throw new CertificateException(Certificates.describe(own)
                + " has no path to a trusted authority; its issuer is " + own.getIssuerX500Principal());
    }

    private void checkPath(Credential credential, Instant time) throws CertificateException {
        Optional<String> lapse = lapse(credential, time);
        if (lapse.isPresent()) {
            throw new CertificateException(lapse.get());
        }
        try {
            PKIXParameters parameters = new PKIXParameters(authorities.stream()
                    .map(each -> new TrustAnchor(each, null))
                    .collect(Collectors.toSet()));
            parameters.setRevocationEnabled(false);
            parameters.setDate(Date.from(time));
            CertPathValidator.getInstance("PKIX")
                    .validate(CertificateFactory.getInstance("X.509").generateCertPath(credential.chain()), parameters);
        } catch (GeneralSecurityException e) {
            throw new CertificateException(
                    Certificates.describe(credential.certificate()) + " is not trusted: " + e.getMessage(), e);
        }
    }

    /** Why a chain is out of date or revoked, if so. */
    public Optional<String> lapse(Credential credential, Instant time) {
        return credential.chain().stream()
                .flatMap(each -> isRevoked(each)
                        ? Stream.of(Certificates.describe(each) + " is revoked")
                        : Certificates.dateProblem(each, time).stream())
                .findFirst();
    }

    private boolean isRevoked(X509Certificate certificate) {
        return revocationLists.stream().anyMatch(list -> list.isRevoked(certificate));
    }
}
