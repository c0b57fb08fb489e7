package org.diameterjca.api.creditcontrol;

import java.util.concurrent.CompletionStage;
import org.diameterjca.api.ClientSession;
import org.diameterjca.api.TypedRequest;

/**
 * The client side of the Diameter Credit-Control Application (RFC 8506), which 3GPP calls Gy or Ro. Get it with
 * {@code connection.client(CreditControlClient.class)}, and add 4 to the adapter's setting {@code applications}. It is
 * thread-safe, and remains usable after that connection is closed.
 *
 * <p>For session-based charging, call {@code start}, wait for {@link CreditSession#granted}, report usage with
 * {@link CreditSession#use}, and finish with {@link CreditSession#end}. The adapter sends the update requests. For a
 * one-time event, call {@link #event}.
 *
 * <p>The methods do not wait for the server. If the server fails or does not answer within the timer Tx (the setting
 * {@code creditControlTx}), no exception is thrown: the failure handling of RFC 8506 section 5.7 decides whether the
 * service is granted.
 */
public interface CreditControlClient {
    /**
     * Starts a session by sending the initial Credit-Control-Request, the "first interrogation" of RFC 8506 section
     * 5.2.1. The adapter adds CC-Request-Type and CC-Request-Number. Later requests of the session carry the same AVPs
     * as this one, except for the service units.
     *
     * @param first identifies the subscriber and requests units, either at command level or in one
     *     Multiple-Services-Credit-Control AVP for each service
     * @throws org.diameterjca.api.InvalidMessageException if the request is invalid
     * @throws org.diameterjca.api.OverloadException if {@code maxSessions} sessions are already open
     */
    CreditSession start(CreditControlRequest first, CreditSession.Listener listener);

    /**
     * Like {@link #start(CreditControlRequest, CreditSession.Listener)}, but makes the first interrogation part of a
     * login (RFC 8506 section 5.2.2). The login is sent with the credit-control AVPs of {@code first}, and the two
     * sessions share one Session-Id.
     */
    CreditSession start(
            ClientSession session, TypedRequest<?> login, CreditControlRequest first, CreditSession.Listener listener);

    /**
     * Sends a one-time event: a direct debit, refund, balance check or price enquiry (RFC 8506 section 6). The stage
     * completes within Tx, and never exceptionally.
     *
     * @throws org.diameterjca.api.InvalidMessageException if the request is invalid
     * @throws IllegalArgumentException if the request has no Requested-Action
     */
    CompletionStage<EventResult> event(CreditControlRequest request);
}
