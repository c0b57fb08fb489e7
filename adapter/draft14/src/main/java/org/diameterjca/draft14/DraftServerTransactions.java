package org.diameterjca.draft14;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.draft14.translation.MessageReader;
import org.diameterjca.draft14.translation.MessageWriter;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.MessageRejectException;
import org.diameterjca.draft14.wire.ResultCodeMapping;

/** The pending requests that one draft peer has sent to this node. */
final class DraftServerTransactions {
    private record Served(DraftMessage request, DraftCommand exchange) {}

    private final DraftConnection hop;
    private final DraftContext shared;

    /** By a number of our own, since a peer may use an Identifier twice. The node answers each request once. */
    private final Map<Integer, Served> unanswered = new HashMap<>();

    private int lastHopByHopId;

    DraftServerTransactions(DraftConnection hop) {
        this.hop = hop;
        this.shared = hop.shared;
    }

    Request receive(DraftMessage message) throws MessageRejectException {
        List<DraftAvp> commands = message.all(DraftAvpCode.COMMAND);
        if (commands.isEmpty()) {
            DraftAvp vendors = message.avps().stream()
                    .filter(avp -> avp.code() == DraftAvpCode.COMMAND)
                    .findFirst()
                    .orElseThrow(() -> MessageRejectException.missing(DraftAvpCode.COMMAND, "Command-Code"));
            throw new MessageRejectException(
                    ResultCodeMapping.COMMAND_UNSUPPORTED, "No vendor's command is supported", vendors);
        }
        if (commands.size() > 1) {
            throw new MessageRejectException(
                    ResultCodeMapping.POOR_REQUEST, "Command-Code occurs more than once", commands.get(1));
        }
        int code = commands.get(0).integer();
        DraftCommand exchange = DraftCommand.ofRequest(code)
                .orElseThrow(() -> new MessageRejectException(
                        ResultCodeMapping.COMMAND_UNSUPPORTED,
                        "Command " + Integer.toUnsignedString(code) + " is unknown",
                        commands.get(0)));
        Request request = new MessageReader(shared.names, message, exchange)
                .request(++lastHopByHopId, shared.logins.applicationOf(message, exchange));
        unanswered.put(request.hopByHopId(), new Served(message, exchange));
        return exchange.isLogin() ? shared.logins.withState(request, message) : request;
    }

    void answer(Answer answer) {
        Served served = unanswered.remove(answer.hopByHopId());
        if (served == null) {
            return;
        }
        shared.logins.noteChallenge(served.request(), answer);
        int result = MessageWriter.resultOf(answer);
        if (DraftMessage.isTooLarge(answer)) {
            refuseSize(served);
        } else if (result == ResultCodeMapping.REDIRECT) {
            shared.redirects.write(answer, hop, redirection -> redirect(served, answer, redirection));
        } else if (result != ResultCodeMapping.SUCCESS
                || !served.exchange().isIndication()
                || hop.peer().translates()) {
            send(served, answer, List.of());
        }
    }

    /** Result 9 needs an address, and can't go into the MRI that alone could answer an indication (section 5.2). */
    private void redirect(Served served, Answer answer, List<DraftAvp> redirection) {
        if (redirection.isEmpty() || served.exchange().isIndication()) {
            refuse(
                    served,
                    ResultCodeMapping.UNABLE_TO_DELIVER,
                    "It was redirected, in a way that draft-14 can't express");
        } else {
            send(served, answer, redirection);
        }
    }

    private void send(Served served, Answer answer, List<DraftAvp> redirection) {
        DraftMessage reply =
                MessageWriter.answer(shared.names, answer, served.request(), served.exchange(), redirection);
        if (hop.hasEnded()) {
            shared.answerRouter.pass(reply, hop); // section 2.5
        } else if (!hop.send(reply)) {
            refuseSize(served);
        }
    }

    private void refuseSize(Served served) {
        refuse(served, ResultCodeMapping.FAILURE, "The answer is too large for draft-14");
    }

    private void refuse(Served served, int result, String text) {
        hop.reject(served.request(), new MessageRejectException(result, text));
    }
}
