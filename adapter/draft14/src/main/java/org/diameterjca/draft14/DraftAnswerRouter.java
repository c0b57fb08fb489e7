package org.diameterjca.draft14;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.routing.outbound.Router;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.draft14.translation.EncryptedAvps;
import org.diameterjca.draft14.translation.EnvelopeAvps;
import org.diameterjca.draft14.translation.NaiMapping;
import org.diameterjca.draft14.wire.BadMessageException;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.ProxyState;
import org.jspecify.annotations.Nullable;

/**
 * Routes draft answers, which need not return on the connection that their request took (section 6.2). Only a
 * configured peer may deliver another peer's answer.
 */
final class DraftAnswerRouter {
    final ProxyState proxyState;
    private final Router router;
    private final NaiMapping names;
    private final RandomGenerator random;
    private final Map<String, DraftConnection> open = new ConcurrentHashMap<>();
    private final Map<Integer, DraftClientTransactions.Awaited> byIdentifier = new ConcurrentHashMap<>();

    DraftAnswerRouter(Router router, NaiMapping names, RandomGenerator random) {
        this.router = router;
        this.names = names;
        this.random = random;
        this.proxyState = new ProxyState(random.nextLong());
    }

    void add(DraftConnection hop) {
        open.put(hop.peer().name().host(), hop);
    }

    void remove(DraftConnection hop) {
        if (hop.hasPeerDri()) {
            open.remove(hop.peer().name().host(), hop);
        }
    }

    @Nullable
    DraftConnection to(String host) {
        return open.get(host);
    }

    /** With the end-to-end id as Identifier, so that a server knows a retransmission, unless that is in use. */
    DraftClientTransactions.Awaited await(int endToEndId, IntFunction<DraftClientTransactions.Awaited> withIdentifier) {
        for (int identifier = endToEndId; ; identifier = random.nextInt()) {
            DraftClientTransactions.Awaited awaited = withIdentifier.apply(identifier);
            if (byIdentifier.putIfAbsent(identifier, awaited) == null) {
                return awaited;
            }
        }
    }

    void forget(DraftClientTransactions.Awaited awaited) {
        byIdentifier.remove(awaited.sent().identifier(), awaited);
    }

    /** The request of ours that this answers. */
    DraftClientTransactions.@Nullable Awaited find(DraftMessage answer, DraftConnection from) {
        DraftClientTransactions.Awaited awaited = byIdentifier.get(answer.identifier());
        if (awaited == null
                || !awaited.exchange().isAnsweredBy(answer.commandCode())
                || !answer.all(DraftAvpCode.PROXY_STATE).stream().allMatch(proxyState::isOwn)) {
            return null;
        }
        DraftAvp given = answer.find(DraftAvpCode.SESSION_ID);
        DraftAvp sent = awaited.sent().find(DraftAvpCode.SESSION_ID);
        boolean sameSession = given != null && sent != null && Arrays.equals(given.data(), sent.data());
        if (awaited.asker().hop().equals(from)) {
            return sameSession || given == null || sent == null ? awaited : null;
        }
        return sameSession && mayBring(answer, from) && maySpeakForRealmOf(awaited, from) ? awaited : null;
    }

    /** The answer's own Host-Name is the peer's to choose, so the realm that was asked must be allowed too. */
    private boolean maySpeakForRealmOf(DraftClientTransactions.Awaited awaited, DraftConnection from) {
        return router.peers()
                .policyOf(from.peer().name().host())
                .allowsRealm(LenientAvps.name(awaited.request(), Avps.DESTINATION_REALM));
    }

    /** Takes an answer to a request that went another way, like DIA4 in figure 3. */
    void relay(DraftMessage answer, DraftConnection from) throws BadMessageException {
        byte[] own = names.own().host().getBytes(UTF_8);
        boolean looped = answer.avps().stream()
                .anyMatch(avp -> EnvelopeAvps.is(avp, EnvelopeAvps.PASSED_HOST) && Arrays.equals(avp.data(), own));
        List<DraftAvp> avps = new ArrayList<>(answer.avps());
        avps.add(DraftAvp.of(EnvelopeAvps.PASSED_HOST, EnvelopeAvps.VENDOR, 0, own));
        if (looped || !router.table().forwards() || !mayBring(answer, from) || !pass(answer.with(avps), from)) {
            throw new BadMessageException(
                    DraftDropCause.UNEXPECTED,
                    "no request is waiting for this answer, with command " + answer.commandCode() + " and result "
                            + answer.result() + ". " + answer.resultText());
        }
    }

    /** Sends an answer towards its Proxy-State's author, or else its Destination-NAI, but not by {@code avoided}. */
    boolean pass(DraftMessage answer, DraftConnection avoided) {
        DraftAvp state = answer.find(DraftAvpCode.PROXY_STATE);
        DraftAvp nai = answer.find(DraftAvpCode.DESTINATION_NAI);
        NaiMapping.Name name = nai == null
                ? new NaiMapping.Name("", "")
                : names.destination(nai.text()).lowerCase();
        if (state == null ? (nai == null || name.equals(names.own())) : proxyState.isOwn(state)) {
            return false;
        }
        Optional<DraftConnection> next = Stream.of(
                        Stream.of(name.host()),
                        router.hostsTowards(name.realm(), DraftCommand.NASREQ_APPLICATION).stream(),
                        router.peers().configured().stream()
                                .map(Peer::host)
                                .filter(host -> state != null || isIn(host, name.realm())))
                .flatMap(hosts -> hosts)
                .filter(host -> !host.equals(avoided.peer().name().host()))
                .flatMap(host -> Stream.ofNullable(open.get(host)))
                .filter(hop -> state == null
                        || hop.peer().addresses().stream().anyMatch(address -> ProxyState.names(state, address)))
                .filter(hop -> !hop.link.isCongested())
                .findFirst();
        EncryptedAvps always = new EncryptedAvps(Set.of());
        next.ifPresent(hop -> hop.later(() ->
                hop.send(answer.with(answer.avps().stream().map(always::mark).toList()))));
        return next.isPresent();
    }

    private boolean isIn(String host, String realm) {
        DraftConnection hop = open.get(host);
        return hop != null && hop.peer().name().realm().equals(realm);
    }

    private boolean mayBring(DraftMessage answer, DraftConnection from) {
        Peer peer = router.peers().byHost(from.peer().name().host());
        DraftAvp origin = answer.hostName();
        return peer != null
                && from.equals(open.get(peer.host()))
                && origin != null
                && router.peers().isConfigured(peer)
                && peer.policy()
                        .allowsRealm(
                                NaiMapping.Name.of(origin.text()).lowerCase().realm());
    }
}
