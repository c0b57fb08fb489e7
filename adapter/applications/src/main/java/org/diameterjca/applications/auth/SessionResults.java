package org.diameterjca.applications.auth;

import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.support.Futures;
import org.jspecify.annotations.Nullable;

/** What the results of a login, STR, RAR or ASR mean for its session. */
final class SessionResults {
    private SessionResults() {}

    static boolean isChallenge(Answer answer) {
        return answer.resultNumber() == ResultCode.MULTI_ROUND_AUTH.code() && answer.has(Avps.RESULT_CODE);
    }

    /** The request was not judged: a node on its way, or the server, couldn't take it. */
    static boolean isProtocolError(Answer answer) {
        return answer.find(Avps.RESULT_CODE).filter(ResultCode::isProtocolError).isPresent();
    }

    /** "Failure to send" of RFC 6733 section 8.1, from what a send ended with. */
    static boolean isUndelivered(@Nullable Answer answer, @Nullable Throwable failure) {
        if (Futures.cause(failure) instanceof InvalidMessageException) {
            return true; // the request never left this node
        }
        ResultPolicy policy = ResultPolicy.DEFAULT;
        return (answer == null ? policy.actionFor(failure) : policy.actionFor(answer)).allowsRetry();
    }
}
