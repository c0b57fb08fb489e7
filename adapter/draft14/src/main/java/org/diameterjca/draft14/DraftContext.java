package org.diameterjca.draft14;

import com.github.benmanes.caffeine.cache.Cache;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.routing.outbound.Router;
import org.diameterjca.core.support.Caches;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.core.transport.Network;
import org.diameterjca.draft14.config.DraftSettings;
import org.diameterjca.draft14.translation.DraftSessionCache;
import org.diameterjca.draft14.translation.NaiMapping;
import org.diameterjca.draft14.wire.BadMessageException;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.diameterjca.draft14.wire.HopSecurity;
import org.diameterjca.draft14.wire.NonceCache;

/** What the draft connections of one node share. It exists only once there is such a connection. */
final class DraftContext {
    static final Log LOG = new Log("draft");
    private static final int NONCES_PER_GENERATION = 1_000_000;
    private static final int MAX_REMEMBERED = 100_000;
    private static final Duration MEMORY = Duration.ofDays(1);

    final LocalNode local;
    final Router router;
    final RandomGenerator random;
    final NaiMapping names;
    final HopSecurity.Context protection;
    final DraftAnswerRouter answerRouter;
    final RedirectTranslator redirects;
    final DraftSessionCache logins;

    /** For messages that have partly arrived. Strangers can't use up the room of peers that have sent their DRI. */
    final MemoryBudget firstMessages = MemoryBudget.forFirstMessages();

    final MemoryBudget laterMessages = MemoryBudget.forLargeMessages();

    /** For the peers that we dial, so that a new connection starts with the time that the last one learnt. */
    final Cache<String, Integer> deltas;

    private final Map<DraftDropCause, Long> drops = new ConcurrentHashMap<>();

    DraftContext(LocalNode local, Router router, Network network, Clock clock, RandomGenerator random) {
        NodeConfig config = local.config();
        LongSupplier nanoTime = network.nextLoop()::nanoTime;
        Duration maxAge = config.get(DraftSettings.MAX_AGE);
        Map<SharedSecret, NonceCache> nonces = new ConcurrentHashMap<>();
        this.local = local;
        this.router = router;
        this.random = random;
        this.names = new NaiMapping(new NaiMapping.Name(config.originHost(), config.originRealm()), nanoTime);
        this.protection = new HopSecurity.Context(
                clock,
                maxAge,
                random,
                key -> nonces.computeIfAbsent(
                        key.secret(), secret -> new NonceCache(nanoTime, maxAge, NONCES_PER_GENERATION)));
        this.answerRouter = new DraftAnswerRouter(router, names, random);
        this.redirects = new RedirectTranslator(router.peers(), answerRouter, network.threads());
        this.deltas = Caches.expiring(nanoTime, MAX_REMEMBERED, delta -> MEMORY);
        this.logins = new DraftSessionCache(nanoTime);
    }

    void drop(BadMessageException dropped, Object from) {
        long count = drops.merge(dropped.kind, 1L, Long::sum);
        LOG.info("Dropped a draft-14 message from " + from + " (" + dropped.kind + " " + count + "), because "
                + dropped.getMessage());
    }

    Map<DraftDropCause, Long> drops() {
        return Map.copyOf(drops);
    }
}
