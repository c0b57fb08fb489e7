package org.diameterjca.core.tls;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;

/** What a certificate says. */
public final class Certificates {
    private static final int DNS_NAME = 2;

    private Certificates() {}

    /** Why the certificate is not this host's, if so. A wildcard names no host. */
    public static Optional<String> nameProblem(X509Certificate certificate, String host) {
        List<String> names = names(certificate);
        return names.stream().anyMatch(name -> name.toLowerCase(Locale.ROOT).equals(host) && !name.contains("*"))
                ? Optional.empty()
                : Optional.of(
                        "the certificate names " + names.stream().limit(10).toList() + ", not " + host);
    }

    /** The common name counts only where there is no DNS name (RFC 6125 section 6.4.4). */
    public static List<String> names(X509Certificate certificate) {
        try {
            Collection<List<?>> alternatives =
                    Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.of());
            List<String> names = alternatives.stream()
                    .filter(name -> name.get(0).equals(DNS_NAME))
                    .map(name -> name.get(1).toString())
                    .toList();
            return !names.isEmpty()
                    ? names
                    : new LdapName(certificate.getSubjectX500Principal().getName())
                            .getRdns().stream()
                                    .filter(part -> part.getType().equalsIgnoreCase("CN"))
                                    .map(part -> part.getValue().toString())
                                    .toList();
        } catch (CertificateParsingException | InvalidNameException unreadable) {
            return List.of();
        }
    }

    /** The certificate, then those of the others that its issuers' names lead to. Nothing is verified. */
    public static List<X509Certificate> chain(X509Certificate own, List<X509Certificate> others) {
        List<X509Certificate> rest = new ArrayList<>(others);
        List<X509Certificate> chain = new ArrayList<>();
        for (Optional<X509Certificate> next = Optional.of(own); next.isPresent(); ) {
            X509Certificate last = next.get();
            chain.add(last);
            rest.removeIf(last::equals);
            next = rest.stream()
                    .filter(each -> each.getSubjectX500Principal().equals(last.getIssuerX500Principal()))
                    .findFirst();
        }
        return chain;
    }

    public static Optional<String> dateProblem(X509Certificate certificate, Instant now) {
        Instant start = certificate.getNotBefore().toInstant();
        Instant end = certificate.getNotAfter().toInstant();
        if (now.isAfter(end)) {
            return Optional.of(describe(certificate) + " expired at " + end);
        }
        return now.isBefore(start)
                ? Optional.of(describe(certificate) + " is not valid before " + start)
                : Optional.empty();
    }

    public static String describe(X509Certificate certificate) {
        return "the certificate of " + certificate.getSubjectX500Principal();
    }
}
