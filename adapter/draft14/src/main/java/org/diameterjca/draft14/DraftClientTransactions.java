package org.diameterjca.draft14;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.draft14.translation.AvpWriter;
import org.diameterjca.draft14.translation.MessageReader;
import org.diameterjca.draft14.translation.MessageWriter;
import org.diameterjca.draft14.translation.OriginalHeader;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.MessageRejectException;
import org.diameterjca.draft14.wire.ResultCodeMapping;

/** The pending requests that this node has sent to one draft peer. Their answers may come back on any connection. */
final class DraftClientTransactions {
    /** A request under way. */
    record Awaited(DraftClientTransactions asker, Request request, DraftCommand exchange, DraftMessage sent) {}

    private final DraftConnection hop;
    private final DraftContext shared;
    private final Consumer<Answer> deliver;
    private final Map<Integer, Awaited> byHopByHopId = new HashMap<>();
    private final Set<Integer> sentAgain = new HashSet<>();

    DraftClientTransactions(DraftConnection hop, Consumer<Answer> deliver) {
        this.hop = hop;
        this.shared = hop.shared;
        this.deliver = deliver;
    }

    DraftConnection hop() {
        return hop;
    }

    void send(Request request) {
        DraftCommand exchange =
                DraftCommand.of(request.applicationId(), request.commandCode()).orElse(null);
        if (exchange == null || !hop.peer().takes(exchange)) {
            answerHere(
                    request,
                    ResultCode.UNABLE_TO_DELIVER,
                    hop + " speaks draft-14, and has no extension for command " + request.commandCode());
            return;
        }
        if (DraftMessage.isTooLarge(request)) {
            refuseSize(request);
            return;
        }
        List<DraftAvp> avps = MessageWriter.request(shared.names, request, exchange);
        boolean isAnswered = !exchange.isIndication() || hop.peer().translates();
        if (isAnswered && !isOwn(request) && !hop.link.localAddresses().isEmpty()) {
            // We keep state for it, so the answer must come back this way (section 6.2).
            avps.add(
                    shared.answerRouter.proxyState.own(hop.link.localAddresses().get(0)));
        }
        Awaited awaited = shared.answerRouter.await(
                request.endToEndId(),
                identifier -> new Awaited(this, request, exchange, new DraftMessage(identifier, avps)));
        byHopByHopId.put(request.hopByHopId(), awaited);
        shared.logins.applicationOf(awaited.sent(), exchange);
        if (!hop.send(awaited.sent())) {
            refuseSize(request);
        } else if (!isAnswered) {
            answerHere(request, ResultCode.SUCCESS, "");
        }
    }

    private void refuseSize(Request request) {
        answerHere(request, ResultCode.UNABLE_TO_COMPLY, "It is too large for draft-14, which " + hop + " speaks");
    }

    private boolean isOwn(Request request) {
        return LenientAvps.name(request, Avps.ORIGIN_HOST)
                .equals(shared.names.own().host());
    }

    /** After result 7, once: with a new Timestamp, in the peer's time (section 7.3). */
    boolean sendAgain(Awaited awaited, DraftMessage timeout) {
        return sentAgain.add(awaited.request().hopByHopId())
                && hop.protection.adoptTimeOf(timeout)
                && hop.send(awaited.sent());
    }

    /** {@code from} is the hop that the answer came by, whose loop may be another. */
    void complete(Awaited awaited, DraftMessage message, DraftConnection from) {
        Request request = awaited.request();
        if (!awaited.equals(byHopByHopId.get(request.hopByHopId()))) {
            return;
        }
        forget(request.hopByHopId());
        try {
            boolean redirects = message.result() == ResultCodeMapping.REDIRECT;
            Answer answer = new MessageReader(
                            shared.names, redirects ? RedirectTranslator.without(message) : message, awaited.exchange())
                    .answer(request, from.peer().name(), redirects ? shared.redirects.read(message, from) : List.of());
            if (isOwn(request) && OriginalHeader.in(message).isEmpty()) {
                reportFaults(answer, message, from);
            }
            deliver.accept(answer);
        } catch (MessageRejectException fault) {
            if (message.commandCode() != DraftCommand.MESSAGE_REJECT) {
                from.later(() -> from.reject(message, fault));
            }
            fail(awaited, fault);
        }
    }

    void fail(Awaited awaited, MessageRejectException fault) {
        answerHere(
                awaited.request(),
                ResultCode.UNABLE_TO_COMPLY,
                "The draft-14 answer can't be read. " + fault.getMessage());
    }

    /** An answer has no answer, so an unknown AVP or a bad value in it gets an MRI (section 5.1). */
    private void reportFaults(Answer answer, DraftMessage message, DraftConnection from) {
        try {
            shared.local.answerValidator().validate(answer);
        } catch (InvalidMessageException fault) {
            if (message.commandCode() != DraftCommand.MESSAGE_REJECT) {
                DraftAvp[] culprits = new AvpWriter(answer, message.avps())
                        .culprits(fault.failedAvps())
                        .toArray(DraftAvp[]::new);
                MessageRejectException rejection = new MessageRejectException(
                        ResultCodeMapping.toDraft(fault.resultCode().code()),
                        String.valueOf(fault.getMessage()),
                        culprits);
                from.later(() -> from.reject(message, rejection));
            }
        }
    }

    private void answerHere(Request request, ResultCode result, String text) {
        forget(request.hopByHopId());
        Answer.Builder answer = request.answer(result);
        shared.local.origin().forEach(answer::add);
        Answer built = text.isEmpty()
                ? answer.build()
                : answer.add(Avps.ERROR_MESSAGE, text).build().asError();
        hop.later(() -> deliver.accept(built));
    }

    void forget(int hopByHopId) {
        Awaited awaited = byHopByHopId.remove(hopByHopId);
        sentAgain.remove(hopByHopId);
        if (awaited != null) {
            shared.answerRouter.forget(awaited);
        }
    }

    void forgetAll() {
        List.copyOf(byHopByHopId.keySet()).forEach(this::forget);
    }
}
