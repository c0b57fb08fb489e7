package org.diameterjca.e2e.signature;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.diameterjca.api.OverloadException;
import org.diameterjca.core.support.Futures;
import org.diameterjca.e2e.config.RealmPolicy;
import org.diameterjca.e2e.keys.CertificateDownloader;
import org.diameterjca.e2e.keys.Credential;
import org.diameterjca.e2e.keys.PublicKeyDirectory;
import org.diameterjca.e2e.keys.SignatureAlgorithm;

/** Checks the signatures of messages that come to this node, with whatever keys that takes. */
public record Verifier(
        String host,
        SecureAvps codes,
        PublicKeyDirectory directory,
        CertificateDownloader downloads,
        CryptoExecutor workers) {

    /** Must be called on a worker, and calls {@code then} on one. Its faults fail the result, or are thrown. */
    public <T> CompletableFuture<T> verify(
            SignedMessage signed, RealmPolicy policy, Function<VerifiedMessage, T> then) {
        signed.checkPath();
        signed.checkNextHop(signed.last(), host);
        return verifyRest(signed, policy, new ArrayList<>(), then);
    }

    /** In order, so that only a signer whom a verified one has named can cause a download. */
    private <T> CompletableFuture<T> verifyRest(
            SignedMessage signed, RealmPolicy policy, List<Credential> done, Function<VerifiedMessage, T> then) {
        for (SignedSection section :
                signed.sections().subList(done.size(), signed.sections().size())) {
            if (section.transform() == SignatureAlgorithm.RSA_MD5 && !policy.rsaMd5()) {
                throw E2eFaults.untrusted(
                        section.signer() + " signs with RSA and MD5, which the realm's rsaMd5 doesn't allow");
            }
            Optional<String> problem =
                    section.avps().find(codes.certificate).flatMap(octets -> directory.learn(section.signer(), octets));
            String url = section.avps().find(codes.certificateUrl).orElse(null);
            if (url != null
                    && directory.signingKey(section.signer(), section.keyId()).isEmpty()) {
                return downloads
                        .fetch(url)
                        .handle((octets, failure) -> workers.submit(() -> {
                            done.add(check(
                                    signed,
                                    section,
                                    failure == null ? directory.learn(section.signer(), octets) : problemOf(failure)));
                            return verifyRest(signed, policy, done, then);
                        }))
                        .thenCompose(Function.identity())
                        .thenCompose(Function.identity());
            }
            done.add(check(signed, section, problem));
        }
        return CompletableFuture.completedFuture(then.apply(new VerifiedMessage(signed, codes, done, List.of())));
    }

    private static Optional<String> problemOf(Throwable failure) {
        Throwable cause = Objects.requireNonNull(Futures.cause(failure));
        if (cause instanceof OverloadException overload) {
            throw overload;
        }
        return Optional.ofNullable(cause.getMessage());
    }

    private Credential check(SignedMessage signed, SignedSection section, Optional<String> learningProblem) {
        Credential credential = directory
                .signingKey(section.signer(), section.keyId())
                .orElseThrow(() -> E2eFaults.untrusted("The signer " + section.signer() + " is not trusted: "
                        + learningProblem.orElseGet(() -> directory.whyNoKey(section.signer(), section.keyId()))));
        signed.checkSignature(section, credential);
        return credential;
    }
}
