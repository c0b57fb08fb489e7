package org.diameterjca.api.creditcontrol;

import java.util.concurrent.CompletionStage;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Group;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;

/**
 * A credit-control session in which this node is the client (RFC 8506 section 5). The application reports the units
 * that are used. The adapter requests more when a quota is used up, its threshold is reached, or its Validity-Time
 * expires. It is thread-safe.
 */
public interface CreditSession {
    /**
     * The client states of RFC 8506 section 7. In the three pending states, the client is waiting for the answer to an
     * initial, update or termination request.
     */
    enum State {
        IDLE,
        PENDING_I,
        OPEN,
        PENDING_U,
        PENDING_T
    }

    /** Why credit control has ended, and so what must happen to the user's service. */
    enum End {
        /** The application called {@link CreditSession#end}. */
        ENDED,
        /**
         * The service must stop: the server denied or aborted it, its final units are used up, or the server failed.
         */
        TERMINATE_SERVICE,
        /**
         * The service continues without credit control, after Result-Code 4011 or because the failure handling is
         * CONTINUE.
         */
        CONTINUE_SERVICE
    }

    /** Returns the Session-Id. */
    String id();

    /** Returns the current state. */
    State state();

    /** Returns a stage that completes within Tx: with true if the user may have the service, and otherwise false. */
    CompletionStage<Boolean> granted();

    /**
     * Records the units that were used since the last call. Units recorded after the session has ended are not reported
     * to the server.
     *
     * @throws IllegalArgumentException if no units were requested for the service
     */
    void use(Service service, UsedServiceUnit units);

    /** Requests units for an additional service, or again for a service that was denied. */
    void request(Service service, RequestedServiceUnit units);

    /**
     * Requests new units because a rating condition has changed. The given AVPs are sent in this request and in all
     * later ones.
     */
    void changeRatingCondition(Avp... changed);

    /**
     * Reports the remaining used units and ends the session. Calling this more than once is harmless. The stage
     * completes when the session is idle.
     */
    CompletionStage<Void> end(TerminationCause cause);

    /**
     * Receives the events of a credit-control session. Its methods are called in order, on threads of the application
     * server, outside any transaction.
     */
    interface Listener {
        /** Called once when credit control ends for the session, even if the service was never granted. */
        void onEnd(CreditSession session, End end);

        /** Called with each Credit-Control-Answer, which may contain granted units or cost information. */
        default void onAnswer(CreditSession session, CreditControlAnswer answer) {}

        /**
         * Called when the server denies one service with this Result-Code. The service must stop, unless the code is
         * 4011 (DIAMETER_CREDIT_CONTROL_NOT_APPLICABLE). The other services continue.
         */
        default void onRefused(CreditSession session, Service service, ResultCode result) {}

        /**
         * Called when a service has used its final units. The application must terminate, redirect or restrict the
         * service, as the action says (RFC 8506 section 5.6).
         *
         * @param indication a {@link FinalUnitIndication} or a {@link QosFinalUnitIndication}
         */
        default void onFinalUnits(CreditSession session, Service service, FinalUnitAction action, Group indication) {}
    }
}
