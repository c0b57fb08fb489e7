package org.diameterjca.api.creditcontrol;

import java.util.concurrent.CompletionStage;
import org.diameterjca.api.ClientSession;
import org.diameterjca.api.TypedRequest;

/**
 * The client of credit control: {@code connection.client(CreditControlClient.class)}. It outlives that connection, and
 * is safe to share between threads.
 */
public interface CreditControlClient {
    /**
     * Begins a session with its first interrogation (RFC 8506 section 5.2.1). The adapter adds CC-Request-Type and
     * CC-Request-Number. Later requests repeat this one's AVPs, but for the units.
     *
     * @param first names the subscriber and asks for units, at the top or for each service
     * @throws org.diameterjca.api.InvalidMessageException if the request is invalid
     * @throws org.diameterjca.api.OverloadException if {@code maxSessions} are open
     */
    CreditSession start(CreditControlRequest first, CreditSession.Listener listener);

    /**
     * Like {@link #start(CreditControlRequest, CreditSession.Listener)}, with the first interrogation as a part of a
     * login (section 5.2.2). The login is sent with the credit-control AVPs of {@code first}, and both have one
     * Session-Id.
     */
    CreditSession start(
            ClientSession session, TypedRequest<?> login, CreditControlRequest first, CreditSession.Listener listener);

    /**
     * Sends a one-time event (section 6). The stage completes within Tx, and always normally.
     *
     * @throws org.diameterjca.api.InvalidMessageException if the request is invalid
     * @throws IllegalArgumentException if the request has no Requested-Action
     */
    CompletionStage<EventResult> event(CreditControlRequest request);
}
