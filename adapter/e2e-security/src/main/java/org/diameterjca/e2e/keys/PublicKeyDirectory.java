package org.diameterjca.e2e.keys;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.tls.Certificates;

/** Other hosts' public keys: the configured ones, and those that were learnt and validated (draft section 4.5). */
public final class PublicKeyDirectory {
    static final int MAX_OCTETS = 32 << 10;
    private static final int MAX_CERTIFICATES = 10;
    private static final int MAX_HOSTS = 10_000;
    private static final int MAX_PER_HOST = 4;
    private static final Log LOG = new Log("secure");
    private static final Comparator<Credential> NEWEST_FIRST = Comparator.comparing(
                    (Credential each) -> each.certificate().getNotBefore())
            .reversed();

    private record Learnt(CertificateValidator judge, List<Credential> credentials) {}

    private final Supplier<CertificateValidator> authorities;
    private final Clock clock;
    private final Cache<String, Learnt> learnt =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(MAX_HOSTS).build();
    private final Cache<String, byte[]> introduced = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(16 << 20)
            .weigher((String host, byte[] octets) -> octets.length + 512)
            .build();

    public PublicKeyDirectory(Supplier<CertificateValidator> authorities, Clock clock) {
        this.authorities = authorities;
        this.clock = clock;
    }

    /** Keeps a peer's certificates unread until they are needed, so an event loop may call it. */
    public void introduce(String host, byte[] certificates) {
        if (certificates.length <= MAX_OCTETS) {
            introduced.put(host, certificates);
        }
    }

    public Optional<Credential> signingKey(String host, long keyId) {
        return usable(host)
                .filter(each -> each.keyId() == keyId && each.signs())
                .findFirst();
    }

    /** Why there is no {@link #signingKey}. */
    public String whyNoKey(String host, long keyId) {
        return all(host)
                .filter(each -> each.keyId() == keyId)
                .findFirst()
                .map(each -> authorities
                        .get()
                        .lapse(each, clock.instant())
                        .orElse("its certificate's key usage forbids signatures"))
                .orElse("no trusted certificate of it has the key "
                        + HexFormat.of().toHexDigits(keyId));
    }

    public Optional<Credential> encryptionKey(String host) {
        return usable(host).filter(Credential::encrypts).min(NEWEST_FIRST);
    }

    private Stream<Credential> usable(String host) {
        return all(host)
                .filter(each -> authorities.get().lapse(each, clock.instant()).isEmpty());
    }

    private Stream<Credential> all(String host) {
        if (introduced.getIfPresent(host) != null) {
            // Within compute, so that another thread waits for the result.
            introduced.asMap().computeIfPresent(host, (same, octets) -> {
                learn(host, octets)
                        .ifPresent(problem -> LOG.info(
                                "A certificate in the capabilities of " + host + " can't be used: " + problem));
                return null;
            });
        }
        return Stream.concat(learnt(host).stream(), authorities.get().known(host).stream());
    }

    /** After the files have changed, each chain is judged again. */
    private List<Credential> learnt(String host) {
        CertificateValidator judge = authorities.get();
        Learnt entry = learnt.getIfPresent(host);
        if (entry != null && !entry.judge().equals(judge)) {
            entry = learnt.asMap()
                    .computeIfPresent(
                            host,
                            (same, old) -> new Learnt(
                                    judge,
                                    old.credentials().stream()
                                            .filter(each -> isValid(each, judge))
                                            .toList()));
        }
        return entry == null ? List.of() : entry.credentials();
    }

    private boolean isValid(Credential credential, CertificateValidator judge) {
        try {
            judge.validate(credential.certificate(), credential.chain(), clock.instant());
            return true;
        } catch (CertificateException e) {
            return false;
        }
    }

    /** Takes the host's valid certificates out of DER or PEM, and says what is wrong with any other. */
    public Optional<String> learn(String host, byte[] octets) {
        List<X509Certificate> offered;
        try {
            offered = parse(octets);
        } catch (CertificateException e) {
            return Optional.of("its certificates can't be read: " + e.getMessage());
        }
        List<X509Certificate> own = offered.stream()
                .filter(each -> Certificates.nameProblem(each, host).isEmpty())
                .toList();
        Optional<String> problem = own.isEmpty() ? Certificates.nameProblem(offered.get(0), host) : Optional.empty();
        CertificateValidator judge = authorities.get();
        for (X509Certificate certificate : own) {
            if (Stream.concat(learnt(host).stream(), judge.known(host).stream())
                    .noneMatch(each -> each.certificate().equals(certificate)
                            && judge.lapse(each, clock.instant()).isEmpty())) {
                try {
                    add(host, judge, judge.validate(certificate, offered, clock.instant()));
                } catch (CertificateException e) {
                    problem = Optional.of(String.valueOf(e.getMessage()));
                }
            }
        }
        return problem;
    }

    /** The latest one always stays, since its message is about to be verified. */
    private void add(String host, CertificateValidator judge, Credential credential) {
        learnt.asMap()
                .merge(
                        host,
                        new Learnt(judge, List.of(credential)),
                        (old, added) -> new Learnt(
                                old.judge().equals(judge) ? judge : old.judge(),
                                Stream.concat(
                                                Stream.of(credential),
                                                old.credentials().stream().sorted(NEWEST_FIRST))
                                        .distinct()
                                        .limit(MAX_PER_HOST)
                                        .toList()));
    }

    private static List<X509Certificate> parse(byte[] octets) throws CertificateException {
        if (octets.length > MAX_OCTETS) {
            throw new CertificateException("they have more than " + MAX_OCTETS + " octets");
        }
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        List<X509Certificate> found = factory.generateCertificates(new ByteArrayInputStream(octets)).stream()
                .map(X509Certificate.class::cast)
                .toList();
        if (found.isEmpty() || found.size() > MAX_CERTIFICATES) {
            throw new CertificateException("there must be 1 to " + MAX_CERTIFICATES);
        }
        return found;
    }
}
