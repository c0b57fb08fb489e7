package org.diameterjca.e2e.signature;

import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.e2e.config.E2eConfig;
import org.diameterjca.e2e.config.RealmPolicy;
import org.diameterjca.e2e.keys.AvpOctets;
import org.diameterjca.e2e.keys.Credential;
import org.diameterjca.e2e.keys.OwnKeys;
import org.diameterjca.e2e.keys.PublicKeyDirectory;
import org.diameterjca.e2e.keys.SignatureAlgorithm;

/** Signs and countersigns in this node's name. */
public record Signer(
        String host,
        E2eConfig config,
        SecureAvps codes,
        OwnKeys keys,
        PublicKeyDirectory directory,
        Clock clock,
        RandomGenerator random) {

    /** Throws a {@link NoRouteException} if something is to be encrypted, and no recipient has a known key. */
    public Request sign(Request request, RealmPolicy policy, List<String> nextHops, List<String> recipients) {
        byte[] nonce = new byte[SignedMessage.NONCE_OCTETS];
        random.nextBytes(nonce);
        List<Avp> avps = originate(request.avps(), policy, recipients, nonce, List.of());
        return request.withAvps(withSignature(request, avps, nextHops, policy));
    }

    /** Likewise. It goes back the way that the request came. */
    public Answer sign(Answer answer, RealmPolicy policy, SignedMessage request) {
        List<Avp> avps = originate(
                answer.avps(),
                policy,
                List.of(request.first().signer()),
                request.nonce(),
                List.of(codes.requestDigest.of(request.digest())));
        return answer.withAvps(
                withSignature(answer, avps, List.of(request.last().signer()), policy));
    }

    /** Covers the earlier signatures, and those AVPs that the message didn't have when it came. */
    public List<Avp> countersign(Message onward, Message received, List<String> nextHops, RealmPolicy policy) {
        Set<Avp> theirs = new HashSet<>(received.avps());
        Map<Boolean, List<Avp>> isOurs = onward.avps().stream()
                .collect(Collectors.partitioningBy(avp -> !theirs.contains(avp)
                        && !SignatureCoverage.belongsToAgents(avp)
                        && !avp.is(Avps.DESTINATION_HOST)));
        List<Avp> avps = new ArrayList<>(Objects.requireNonNull(isOurs.get(false)));
        avps.addAll(AvpOctets.protecting(Objects.requireNonNull(isOurs.get(true)), avp -> true));
        return withSignature(onward, avps, nextHops, policy);
    }

    private List<Avp> originate(
            List<Avp> given, RealmPolicy policy, List<String> recipients, byte[] nonce, List<Avp> more) {
        List<Avp> avps = new ArrayList<>();
        List<Avp> secrets = new ArrayList<>();
        codes.allBut(given).forEach(avp -> (policy.encrypts(avp) ? secrets : avps).add(avp));
        if (!secrets.isEmpty()) {
            keysOf(recipients, secrets.get(0))
                    .forEach(key -> avps.add(codes.envelope.of(AvpEncryption.seal(secrets, key, host, nonce))));
        }
        avps.addAll(more);
        avps.add(codes.timestamp.of(clock.instant().truncatedTo(ChronoUnit.SECONDS)));
        avps.add(codes.nonce.of(nonce));
        return AvpOctets.protecting(avps, avp -> codes.includes(avp) || SignatureCoverage.includes(policy, avp));
    }

    /** Servers that share a key share an envelope. */
    private Collection<Credential> keysOf(List<String> recipients, Avp secret) {
        Map<Long, Credential> byId = new LinkedHashMap<>();
        recipients.forEach(each -> directory.encryptionKey(each).ifPresent(key -> byId.put(key.keyId(), key)));
        if (byId.isEmpty()) {
            throw new NoRouteException(codes.nameOf(secret) + " must be encrypted, but " + host
                    + " knows no valid P-256 or RSA certificate of " + recipients);
        }
        return byId.values();
    }

    private List<Avp> withSignature(Message header, List<Avp> before, List<String> nextHops, RealmPolicy policy) {
        OwnKeys.Loaded own = keys.current();
        List<Avp> added = new ArrayList<>();
        if (config.certificateUrl() != null) {
            added.add(codes.certificateUrl.of(config.certificateUrl()));
        } else if (config.sendCertificate()) {
            added.add(codes.certificate.of(own.certificates()));
        }
        nextHops.forEach(next -> added.add(codes.nextHop.of(next)));
        List<Avp> avps = new ArrayList<>(before);
        avps.addAll(AvpOctets.protecting(added, avp -> true));

        Credential credential = own.signing().credential();
        SignatureAlgorithm transform = policy.rsaMd5() && credential.transform() == SignatureAlgorithm.RSA_PSS
                ? SignatureAlgorithm.RSA_MD5
                : credential.transform();
        byte[] preamble = SignedSection.preamble(transform, credential.keyId(), host);
        List<Avp> covered = avps.stream()
                .filter(avp -> avp.isProtected() || avp.is(codes.signature))
                .toList();
        byte[] value = transform.sign(own.signing().key(), SignedMessage.signedOctets(header, covered, preamble));
        avps.add(codes.signature.of(ByteBuffer.allocate(preamble.length + value.length)
                .put(preamble)
                .put(value)
                .array()));
        return avps;
    }
}
