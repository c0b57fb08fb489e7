package org.diameterjca.stack.routing;

import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.routing.table.Destination;
import org.diameterjca.stack.routing.table.RouteConfig;
import org.diameterjca.stack.support.Futures;
import org.jspecify.annotations.Nullable;

/**
 * An outbound transaction with end-to-end security. It starts once its request is signed, and ends once its answer is
 * verified.
 */
record ProtectedTransaction(
        RoutingContext routing,
        OutboundTransaction.Role role,
        Destination destination,
        @Nullable RouteConfig route,
        OutboundTransaction.Outcome outcome) {

    /** False if the request needs no protection, and so has not left. */
    boolean starts(Request request, @Nullable InboundTransaction source, Set<String> visited, Duration timeout) {
        long start = routing.loop().nanoTime();
        CompletableFuture<EndToEndSecurity.Protected> protecting = Objects.requireNonNull(routing.protection())
                .protect(route == null ? request : route.omitted().apply(request), source);
        if (protecting == null) {
            return false;
        }
        protecting
                .thenAccept(ready -> {
                    Duration left = timeout.minusNanos(routing.loop().nanoTime() - start);
                    if (left.isNegative()) {
                        throw new OverloadException("The request's time passed while it waited to be signed");
                    }
                    new OutboundTransaction(
                                    routing,
                                    new NextHopResolver(routing, role, ready.request(), destination, route),
                                    visited,
                                    left,
                                    new Opening(ready))
                            .start();
                })
                .exceptionally(this::fail);
        return true;
    }

    private @Nullable Void fail(Throwable failure) {
        DiameterException cause = Futures.cause(failure) instanceof DiameterException known
                ? known
                : new NoRouteException("Secure proxying failed: " + Futures.cause(failure));
        outcome.onFailure(
                cause, cause instanceof OverloadException ? ResultCode.TOO_BUSY : ResultCode.UNABLE_TO_DELIVER);
        return null;
    }

    private final class Opening implements OutboundTransaction.Outcome {
        private final EndToEndSecurity.Protected sent;

        Opening(EndToEndSecurity.Protected sent) {
            this.sent = sent;
        }

        @Override
        public void onAnswer(Answer answer) {
            sent.open(answer).whenComplete((opened, failure) -> {
                if (failure == null) {
                    outcome.onAnswer(opened);
                } else {
                    fail(failure);
                }
            });
        }

        @Override
        public void onFailure(DiameterException failure, ResultCode result) {
            outcome.onFailure(failure, result);
        }
    }
}
