package org.diameterjca.api.creditcontrol;

import java.util.Optional;

/**
 * The result of a one-time credit-control event (RFC 8506 section 7, table 5).
 *
 * @param answer the server's answer, if one arrived in time
 * @param failure the reason why no answer arrived
 * @param action what the client must do
 */
public record EventResult(Action action, Optional<CreditControlAnswer> answer, Optional<Throwable> failure) {
    /** What the client must do after a one-time event. */
    public enum Action {
        /** Grant the service. For a balance check or a price enquiry, the answer has the result. */
        GRANT_SERVICE,
        /** Deny the service. */
        TERMINATE_SERVICE,
        /** The balance check, price enquiry or refund has failed, or a request could not be stored. */
        SERVICE_ERROR,
        /** Grant the service. The debit or refund has been stored, and is resent until a server answers it. */
        STORED
    }
}
