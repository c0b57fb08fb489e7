package org.diameterjca.draft14;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.RedirectHostUsage;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.peer.PeerTable;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.MessageRejectException;
import org.jspecify.annotations.Nullable;

/** Translates between the draft's redirects, which give addresses (section 6.3), and those that give names. */
final class RedirectTranslator {
    private static final int RESERVED_PORT = 1812;
    private static final int MAX_HOSTS = 16;
    private static final int MAX_LOOKUPS = 4;
    private static final long UNLIMITED = 0xffffffffL;

    private final PeerTable peers;
    private final DraftAnswerRouter answerRouter;
    private final Executor threads;
    private final Semaphore lookups = new Semaphore(MAX_LOOKUPS);

    RedirectTranslator(PeerTable peers, DraftAnswerRouter answerRouter, Executor threads) {
        this.peers = peers;
        this.answerRouter = answerRouter;
        this.threads = threads;
    }

    static DraftMessage without(DraftMessage answer) {
        return answer.with(answer.avps().stream()
                .filter(avp -> !avp.is(DraftAvpCode.REDIRECT_HOST)
                        && !avp.is(DraftAvpCode.REDIRECT_HOST_PORT)
                        && !avp.is(DraftAvpCode.SESSION_TIMEOUT))
                .toList());
    }

    /** Redirect-Host for each host. Session-Timeout lets the realm's later requests go there: the shortest counts. */
    List<Avp> read(DraftMessage answer, DraftConnection from) throws MessageRejectException {
        Map<Object, List<DraftAvp>> hosts = new LinkedHashMap<>();
        for (DraftAvp host : answer.all(DraftAvpCode.REDIRECT_HOST)) {
            hosts.computeIfAbsent(host.isTagged() ? (Object) host.tag() : host, key -> new ArrayList<>())
                    .add(host);
        }
        List<DraftAvp> ports = answer.all(DraftAvpCode.REDIRECT_HOST_PORT);
        Deque<DraftAvp> untaggedPorts =
                new ArrayDeque<>(ports.stream().filter(port -> !port.isTagged()).toList());
        List<Avp> avps = new ArrayList<>();
        for (List<DraftAvp> set : hosts.values().stream().limit(MAX_HOSTS).toList()) {
            List<InetAddress> addresses = new ArrayList<>();
            for (DraftAvp address : set) {
                addresses.add(address.address());
            }
            DraftAvp port = ports.stream()
                    .filter(each -> each.isTagged()
                            && set.get(0).isTagged()
                            && each.tag() == set.get(0).tag())
                    .findFirst()
                    .orElseGet(() -> untaggedPorts.size() > 1 ? untaggedPorts.poll() : untaggedPorts.peek());
            AddressOnlyHost place = new AddressOnlyHost(addresses, port(port), from.sctp);
            avps.add(Avps.REDIRECT_HOST.of(place.uri(nameOf(place))));
        }
        long seconds = Long.MAX_VALUE;
        for (DraftAvp timeout : answer.all(DraftAvpCode.SESSION_TIMEOUT)) {
            seconds = Math.min(seconds, timeout.integer() == 0 ? UNLIMITED : Integer.toUnsignedLong(timeout.integer()));
        }
        if (seconds != Long.MAX_VALUE) {
            avps.add(Avps.REDIRECT_HOST_USAGE.of(RedirectHostUsage.ALL_REALM));
            avps.add(Avps.REDIRECT_MAX_CACHE_TIME.of(Duration.ofSeconds(seconds)));
        }
        return avps;
    }

    private static int port(@Nullable DraftAvp port) throws MessageRejectException {
        if (port != null && (port.integer() < 1 || port.integer() > 0xffff)) {
            throw MessageRejectException.invalid(port, "is not a port number");
        }
        return port == null ? RESERVED_PORT : port.integer();
    }

    /** A configured peer at that place keeps its name, and so its keys and its connection. */
    private String nameOf(AddressOnlyHost place) {
        return peers.configured().stream()
                .filter(peer -> peer.policy().dialect().required().isPresent()
                        && peer.uris().stream().anyMatch(uri -> uri.port() == place.port()))
                .map(Peer::host)
                .filter(host -> !Collections.disjoint(knownAddresses(host), place.addresses()))
                .findFirst()
                .orElseGet(place::name);
    }

    /** Those in a peer's URIs and in its DRI, or the one that is the name. */
    private List<InetAddress> knownAddresses(String host) {
        Peer peer = peers.byHost(host);
        DraftConnection hop = answerRouter.to(host);
        Stream<String> names =
                peer == null ? Stream.of(host) : peer.uris().stream().map(DiameterUri::host);
        return Stream.concat(
                        names.flatMap(RedirectTranslator::literal),
                        hop == null ? Stream.empty() : hop.peer().addresses().stream())
                .distinct()
                .toList();
    }

    private static Stream<InetAddress> literal(String host) {
        try {
            return Address.parse(host).inetAddress().stream();
        } catch (IllegalArgumentException isName) {
            return Stream.empty();
        }
    }

    /** Gives the draft's AVPs to {@code then}, on the hop's loop. A name that only DNS knows takes another thread. */
    void write(Answer answer, DraftConnection to, Consumer<List<DraftAvp>> then) {
        List<DiameterUri> uris = LenientAvps.all(answer, Avps.REDIRECT_HOST).stream()
                .limit(MAX_HOSTS)
                .toList();
        if (uris.stream().noneMatch(uri -> addressesOf(uri.host(), false).isEmpty()) || !lookups.tryAcquire()) {
            then.accept(write(answer, uris, false));
            return;
        }
        try {
            threads.execute(() -> {
                List<DraftAvp> avps = write(answer, uris, true);
                lookups.release();
                to.later(() -> then.accept(avps));
            });
        } catch (RejectedExecutionException busy) {
            lookups.release();
            then.accept(write(answer, uris, false));
        }
    }

    /** Each host is a tagged set. The draft caches by realm, so a narrower usage gives no Session-Timeout. */
    private List<DraftAvp> write(Answer answer, List<DiameterUri> uris, boolean mayBlock) {
        Optional<Duration> time = LenientAvps.at(answer, Avps.REDIRECT_HOST_USAGE)
                .filter(Set.of(RedirectHostUsage.ALL_REALM, RedirectHostUsage.REALM_AND_APPLICATION)::contains)
                .flatMap(usage -> LenientAvps.at(answer, Avps.REDIRECT_MAX_CACHE_TIME))
                .filter(seconds -> !seconds.isZero());
        List<DraftAvp> avps = new ArrayList<>();
        int tag = 0;
        for (DiameterUri uri : uris) {
            List<DraftAvp> set = new ArrayList<>();
            addressesOf(uri.host(), mayBlock)
                    .forEach(address -> set.add(DraftAvp.of(DraftAvpCode.REDIRECT_HOST, address.getAddress())));
            if (!set.isEmpty()) {
                set.add(DraftAvp.of(DraftAvpCode.REDIRECT_HOST_PORT, uri.port()));
                time.ifPresent(
                        seconds -> set.add(DraftAvp.of(DraftAvpCode.SESSION_TIMEOUT, (int) seconds.toSeconds())));
                int own = ++tag;
                set.forEach(avp -> avps.add(avp.tagged(own)));
            }
        }
        return avps;
    }

    private List<InetAddress> addressesOf(String host, boolean mayBlock) {
        List<InetAddress> known =
                AddressOnlyHost.named(host).map(AddressOnlyHost::addresses).orElseGet(() -> knownAddresses(host));
        try {
            return known.isEmpty() && mayBlock ? List.of(InetAddress.getAllByName(host)) : known;
        } catch (UnknownHostException e) {
            DraftContext.LOG.warning("A redirect can't name " + host + " to a draft-14 peer, since it has no address");
            return List.of();
        }
    }
}
