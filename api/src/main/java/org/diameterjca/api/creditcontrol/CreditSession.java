package org.diameterjca.api.creditcontrol;

import java.util.concurrent.CompletionStage;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Group;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;

/**
 * A credit-control session in which this node is the client. The application reports what is used, and the adapter asks
 * for more units when a quota, its threshold or its Validity-Time runs out. It is safe to share between threads.
 */
public interface CreditSession {
    /** The states of RFC 8506 section 7. */
    enum State {
        IDLE,
        PENDING_I,
        OPEN,
        PENDING_U,
        PENDING_T
    }

    /** How a session has ended. */
    enum End {
        /** The application has ended it. */
        ENDED,
        /**
         * The user's service must stop: it was denied or aborted, its final units are used, or the server has failed.
         */
        TERMINATE_SERVICE,
        /** The service goes on without credit control, after 4011 or as the failure handling CONTINUE has it. */
        CONTINUE_SERVICE
    }

    /** The Session-Id. */
    String id();

    /** The state just now. */
    State state();

    /** Completes, within Tx, with whether to give the user the service. */
    CompletionStage<Boolean> granted();

    /**
     * Counts units that have been used since the last call. After the session's end they are not reported.
     *
     * @throws IllegalArgumentException if no units were requested for the service
     */
    void use(Service service, UsedServiceUnit units);

    /** Asks for units for a further service, or again for one that was refused. */
    void request(Service service, RequestedServiceUnit units);

    /**
     * Asks for new units because a rating condition has changed. These AVPs go into this request and all later ones.
     */
    void changeRatingCondition(Avp... changed);

    /** Reports the last units and ends the session. It may be called again, and completes when the session is idle. */
    CompletionStage<Void> end(TerminationCause cause);

    /**
     * What a session tells its application. The calls come in order, on the server's threads, outside any transaction.
     */
    interface Listener {
        /** Credit control is over for this session. It is called once, also if the service was never granted. */
        void onEnd(CreditSession session, End end);

        /** The server has answered an interrogation, perhaps with grants or a cost. */
        default void onAnswer(CreditSession session, CreditControlAnswer answer) {}

        /** One service was refused with this Result-Code, and must stop unless that is 4011. The others go on. */
        default void onRefused(CreditSession session, Service service, ResultCode result) {}

        /**
         * A service has used its final units, so it must be stopped, redirected or restricted (RFC 8506 section 5.6).
         *
         * @param indication a {@link FinalUnitIndication} or a {@link QosFinalUnitIndication}
         */
        default void onFinalUnits(CreditSession session, Service service, FinalUnitAction action, Group indication) {}
    }
}
