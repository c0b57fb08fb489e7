package org.diameterjca.core.application;

import java.util.Set;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.support.Futures;
import org.jspecify.annotations.Nullable;

/**
 * The result policy of a command: whether a result means trying another peer, trying later or giving up, and whether
 * its answer is kept for duplicates (RFC 6733 section 7.1). It is immutable, so any thread may use it.
 *
 * <p>An Experimental-Result counts only by its class, because its number belongs to the vendor (section 7.7).
 *
 * @param finalResults the 4xxx Result-Codes that are the server's decision on this very request, so that running the
 *     request again would do harm
 * @param mustBeDelivered whether data is lost if the client gives up, as it is with an accounting record
 */
public record ResultPolicy(Set<ResultCode> finalResults, boolean mustBeDelivered) {
    /** After 4001, running the request again would count as a second wrong password (section 7.1.4). */
    public static final ResultPolicy DEFAULT = new ResultPolicy(Set.of(ResultCode.AUTHENTICATION_REJECTED), false);

    /** What the sender of a request does next. */
    public enum Action {
        /** The server has carried out the request, or asks for the next round. */
        ACCEPT,
        /** The peer can't take the request now. If no other peer can, it may succeed later. */
        TRY_ANOTHER_PEER,
        /** The request has not been carried out, for a reason that passes by itself. */
        TRY_LATER,
        /** Any other protocol error. No server has judged the request; it may succeed once the routing is mended. */
        TRY_AFTER_REPAIR,
        /** The answer doesn't tell whether another attempt can succeed, so attempts go on for a limited time. */
        TRY_FOR_A_WHILE,
        /** The same request would fail again. */
        GIVE_UP;

        /** Whether the request may be sent again. This is the "failure to send" of sections 8.1 and 8.2. */
        public boolean allowsRetry() {
            return this != ACCEPT && this != GIVE_UP;
        }

        /** Whether the failure passes without an administrator's help, so that a user should not be refused for it. */
        public boolean isTemporary() {
            return this == TRY_ANOTHER_PEER || this == TRY_LATER;
        }
    }

    public ResultPolicy {
        finalResults = Set.copyOf(finalResults);
    }

    /** The answer need not have been validated. */
    public Action actionFor(Answer answer) {
        int result = answer.resultNumber();
        return switch (result / 1000) {
            case 1 -> mustBeDelivered ? Action.TRY_FOR_A_WHILE : Action.ACCEPT;
            case 2 -> Action.ACCEPT;
            case 3 ->
                has(answer, ResultCode.UNABLE_TO_DELIVER) || has(answer, ResultCode.TOO_BUSY)
                        ? Action.TRY_ANOTHER_PEER
                        : Action.TRY_AFTER_REPAIR;
            case 4 ->
                answer.has(Avps.RESULT_CODE) && finalResults.contains(ResultCode.of(result))
                        ? Action.GIVE_UP
                        : Action.TRY_LATER;
            // Agents answer 5012 when they throttle (RFC 7683 section 8), and many servers when their database is down.
            default -> result == 0 || has(answer, ResultCode.UNABLE_TO_COMPLY) ? whenInDoubt() : Action.GIVE_UP;
        };
    }

    /** For a send that ended with an exception. The action is never {@link Action#ACCEPT}. */
    public Action actionFor(@Nullable Throwable failure) {
        Throwable cause = Futures.cause(failure);
        if (cause instanceof ErrorAnswerException error) {
            Action action = actionFor(error.answer());
            return action == Action.ACCEPT ? whenInDoubt() : action;
        }
        if (cause instanceof InvalidAnswerException) {
            return whenInDoubt();
        }
        return cause instanceof InvalidMessageException ? Action.GIVE_UP : Action.TRY_LATER;
    }

    /** Whether a duplicate of the request gets this answer too. If not, the handler runs again for it. */
    public boolean keepsForDuplicates(Answer answer) {
        return answer.resultNumber() / 1000 == 2
                || (!actionFor(answer).allowsRetry() && !has(answer, ResultCode.UNABLE_TO_COMPLY));
    }

    /**
     * What this node answers when it throttles a request, or its handler fails. Neither result makes the client try
     * another path at once. RFC 7683 section 8 suggests 5012, but a client would discard a record for that.
     */
    public ResultCode failureResult() {
        return mustBeDelivered ? ResultCode.OUT_OF_SPACE : ResultCode.UNABLE_TO_COMPLY;
    }

    /** Whether the answer has this Result-Code, and not just an Experimental-Result with the same number. */
    public static boolean has(Answer answer, ResultCode result) {
        return answer.resultNumber() == result.code() && answer.has(Avps.RESULT_CODE);
    }

    private Action whenInDoubt() {
        return mustBeDelivered ? Action.TRY_FOR_A_WHILE : Action.GIVE_UP;
    }
}
