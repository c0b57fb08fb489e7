package org.diameterjca.api.creditcontrol;

import java.util.Optional;

/**
 * What a client is to do after a one-time event (RFC 8506 table 5).
 *
 * @param answer the server's, if one has come in time
 * @param failure why none has
 */
public record EventResult(Action action, Optional<CreditControlAnswer> answer, Optional<Throwable> failure) {
    /** The actions of that table. */
    public enum Action {
        /** Give the service. The answer has the balance or the price, if that was asked for. */
        GRANT_SERVICE,
        /** Refuse the service. */
        TERMINATE_SERVICE,
        /** The balance check, price enquiry or refund has failed, or a request could not be stored. */
        SERVICE_ERROR,
        /** The debit or refund is stored, and is sent again until a server answers it. Give the service. */
        STORED
    }
}
