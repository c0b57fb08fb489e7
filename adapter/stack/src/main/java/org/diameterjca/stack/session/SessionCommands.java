package org.diameterjca.stack.session;

import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.ReAuthRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.config.value.Application;
import org.diameterjca.stack.result.ResultPolicy;
import org.diameterjca.stack.support.Futures;
import org.jspecify.annotations.Nullable;

/** The commands that sessions are made of. */
public final class SessionCommands {
    static final int RE_AUTH = ReAuthRequest.COMMAND.code();
    static final int ABORT = AbortSessionRequest.COMMAND.code();
    static final int TERMINATION = SessionTerminationRequest.COMMAND.code();
    static final int ACCOUNTING = AccountingRequest.COMMAND.code();

    /** RFC 3588 and RFC 4072 send a session's base commands in application 0. */
    static final List<Long> APPLICATIONS =
            List.of(Application.BASE, AaRequest.COMMAND.applicationId(), DiameterEapRequest.COMMAND.applicationId());

    private SessionCommands() {}

    /** Whether a handler of this command gets a {@link Session}. */
    public static boolean hasSession(Command command) {
        return command.code() == TERMINATION
                || command.equals(AaRequest.COMMAND)
                || command.equals(DiameterEapRequest.COMMAND);
    }

    static boolean isLogin(Request request) {
        return is(request, AaRequest.COMMAND) || is(request, DiameterEapRequest.COMMAND);
    }

    private static boolean is(Request request, Command command) {
        return request.commandCode() == command.code() && request.applicationId() == command.applicationId();
    }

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
        // All commands that open, change or end a session have the policy of a login.
        ResultPolicy policy = ResultPolicy.forCommand(AaRequest.COMMAND.code());
        return (answer == null ? policy.actionFor(failure) : policy.actionFor(answer)).allowsRetry();
    }
}
