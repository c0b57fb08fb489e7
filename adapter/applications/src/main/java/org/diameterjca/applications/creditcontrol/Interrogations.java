package org.diameterjca.applications.creditcontrol;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.core.session.SessionContext;

/**
 * Sends a client's requests, and moves one to the secondary server where that is allowed (RFC 8506 sections 5.7 and
 * 6.5).
 */
record Interrogations(SessionContext context) {
    /** A late answer is awaited for so many times Tx, which by default is as long as the watchdog's interval. */
    private static final int TX_PER_TIMEOUT = 3;

    /** With its Session-Id and identifiers, which a retransmission keeps. */
    Request complete(Request request) {
        return context.node().originator().complete(request);
    }

    Duration tx() {
        return context.config().get(CreditControlSettings.TX);
    }

    /** It completes in the background, and always normally. */
    CompletableFuture<Reply> send(Request complete, BooleanSupplier mayFailOver) {
        return sendOnce(complete).thenCompose(first -> {
            if (!first.isUndelivered() || !mayFailOver.getAsBoolean()) {
                return CompletableFuture.completedFuture(first);
            }
            String backup = context.config().find(CreditControlSettings.BACKUP).orElse("");
            if (backup.isEmpty() && !complete.has(Avps.DESTINATION_HOST)) {
                // The routing has tried each of the realm's peers already.
                return CompletableFuture.completedFuture(first);
            }
            boolean triedBackup =
                    backup.equalsIgnoreCase(complete.find(Avps.DESTINATION_HOST).orElse(""));
            Request moved = backup.isEmpty() || triedBackup
                    ? complete.without(Avps.DESTINATION_HOST)
                    : complete.with(Avps.DESTINATION_HOST.of(backup));
            // If the first server may have acted on the request, the second one's 3004 doesn't say that nobody has.
            return sendOnce(moved.asRetransmitted())
                    .thenApply(second -> second.isUndelivered() && mayHaveArrived(first) ? first : second);
        });
    }

    private static boolean mayHaveArrived(Reply reply) {
        return reply.failure() instanceof RequestTimeoutException || reply.failure() instanceof ConnectionLostException;
    }

    private CompletableFuture<Reply> sendOnce(Request complete) {
        return context.node()
                .originator()
                .send(complete, tx().multipliedBy(TX_PER_TIMEOUT))
                .handleAsync(Reply::of, context.background());
    }
}
