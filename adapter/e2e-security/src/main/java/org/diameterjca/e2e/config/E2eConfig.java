package org.diameterjca.e2e.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.diameterjca.core.config.value.HostPattern;
import org.jspecify.annotations.Nullable;

/**
 * The settings of secure proxying.
 *
 * @param vendorId the enterprise number of its AVPs
 * @param signFor the peers whose requests this node signs as their first hop
 */
public record E2eConfig(
        Files files,
        long vendorId,
        List<HostPattern> signFor,
        boolean sendCertificate,
        @Nullable String certificateUrl,
        List<String> allowedUrls,
        Duration maxAge,
        long replayCacheSize,
        int threads,
        List<RealmPolicy> policies) {

    /** A file, and the setting that names it. */
    public record Named(String setting, Path path) {}

    /** {@code key} is {@code certificate} if one file holds both. */
    public record Pair(Named certificate, Named key) {}

    /** The keys and certificates. */
    public record Files(
            Pair signing,
            @Nullable Pair encryption,
            String password,
            @Nullable Named trust,
            @Nullable Named known,
            @Nullable Named revocationList) {

        public List<Path> paths() {
            Stream<Named> own = Stream.of(signing, encryption)
                    .filter(Objects::nonNull)
                    .flatMap(pair -> Stream.of(pair.certificate(), pair.key()));
            return Stream.concat(own, Stream.of(trust, known, revocationList).filter(Objects::nonNull))
                    .map(Named::path)
                    .distinct()
                    .toList();
        }

        /** Without the password. */
        @Override
        public String toString() {
            return paths().toString();
        }
    }

    /** The policy that names the lower-case realm most exactly, or {@link RealmPolicy#NONE}. */
    public RealmPolicy policyOf(String realm) {
        RealmPolicy best = RealmPolicy.NONE;
        int bestRank = 0;
        for (RealmPolicy policy : policies) {
            for (HostPattern pattern : policy.realms()) {
                int rank = pattern.text().equals(realm)
                        ? Integer.MAX_VALUE
                        : pattern.text().length();
                if (rank > bestRank && (pattern.text().equals("*") || pattern.matches(realm))) {
                    best = policy;
                    bestRank = rank;
                }
            }
        }
        return best;
    }

    public boolean signsFor(String peer) {
        return signFor.stream().anyMatch(pattern -> pattern.matches(peer));
    }
}
