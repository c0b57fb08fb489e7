package org.diameterjca.draft14.translation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.routing.table.Nai;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.MessageRejectException;
import org.diameterjca.draft14.wire.ResultCodeMapping;
import org.jspecify.annotations.Nullable;

/**
 * Turns one request or answer of the RFCs into the AVPs of a draft message. A relayed message keeps their order, except
 * that Session-Id comes first and the members of a tagged set come together.
 */
public final class MessageWriter {
    private final NaiMapping names;
    private final Message message;
    private final boolean restorable;
    private final EncryptedAvps secrets;
    private final AvpWriter writer;
    private final boolean unread;

    /** A restorable message also has, in envelopes, all that the draft can't say. */
    private MessageWriter(NaiMapping names, Message message, boolean restorable, List<DraftAvp> answered) {
        this.names = names;
        this.message = message;
        this.restorable = restorable;
        this.secrets = EncryptedAvps.of(message);
        this.writer = new AvpWriter(message, answered);
        this.unread = Application.isDialectOnly(message.applicationId())
                && message.avps().stream()
                        .flatMap(avp -> EnvelopeAvps.unwrap(avp).stream())
                        .anyMatch(avp -> (avp.is(DraftAvpCode.HOST_NAME) || avp.is(DraftAvpCode.OLD_HOST_NAME))
                                && NaiMapping.Name.originOf(message).isSpelled(avp.text()));
    }

    /** Always restorable, since Route-Record must get through proxies that know nothing of it. */
    public static List<DraftAvp> request(NaiMapping names, Request request, DraftCommand exchange) {
        List<DraftAvp> avps = new MessageWriter(names, request, true, List.of()).write();
        avps.add(0, DraftAvp.of(DraftAvpCode.COMMAND, exchange.request));
        return avps;
    }

    /** Restorable if the request was. With no exchange, it refuses a DRI. */
    public static DraftMessage answer(
            NaiMapping names,
            Answer answer,
            DraftMessage request,
            @Nullable DraftCommand exchange,
            List<DraftAvp> redirection) {
        int result = resultOf(answer);
        boolean restorable = OriginalHeader.in(request).isPresent() && result != ResultCodeMapping.REDIRECT;
        MessageWriter writer =
                new MessageWriter(names, restorable ? answer : forPlainPeer(answer), restorable, request.avps());
        DraftMessage reply = request.with(writer.write());
        List<DraftAvp> avps = reply.avps();
        int command;
        if (exchange == null
                || exchange.isIndication()
                || (result != ResultCodeMapping.REDIRECT
                        && !writer.unread
                        && (answer.isError() || ResultCodeMapping.needsReject(result)))) {
            command = DraftCommand.MESSAGE_REJECT;
        } else if (exchange.isLogin()
                && answer.resultNumber() == ResultCode.MULTI_ROUND_AUTH.code()
                && !(exchange == DraftCommand.EAP && Translation.asksForMore(reply))) {
            command = DraftCommand.CHALLENGE;
            avps.removeIf(avp -> avp.is(DraftAvpCode.RESULT)); // 0 could pass for a success
        } else {
            command = exchange.answer;
        }
        avps.add(0, DraftAvp.of(DraftAvpCode.COMMAND, command));
        avps.addAll(redirection);
        if (result == ResultCodeMapping.COMMAND_UNSUPPORTED && reply.find(DraftAvpCode.FAILED_AVP) == null) {
            request.all(DraftAvpCode.COMMAND).forEach(unsupported -> avps.add(EncryptedAvps.failed(unsupported)));
        }
        if (exchange == DraftCommand.TERMINATION && !restorable && reply.find(DraftAvpCode.USER_NAME) == null) {
            avps.addAll(request.all(DraftAvpCode.USER_NAME)); // section 3.4.3
        }
        return addressed(reply, request);
    }

    /** Section 5.1. Of a request that is long, only the culprit's header is quoted. */
    public static DraftMessage reject(NaiMapping names, DraftMessage rejected, MessageRejectException fault) {
        List<DraftAvp> avps = new ArrayList<>(List.of(
                DraftAvp.of(DraftAvpCode.COMMAND, DraftCommand.MESSAGE_REJECT),
                DraftAvp.of(DraftAvpCode.HOST_NAME, names.own().nai())));
        avps.add(ResultCodeMapping.avp(fault.result, String.valueOf(fault.getMessage())));
        for (DraftAvp culprit : fault.failed) {
            boolean fits = culprit.length() < DraftMessage.MAX_LENGTH / 2;
            avps.add(EncryptedAvps.failed(
                    fits ? culprit : DraftAvp.of(culprit.code(), culprit.vendor(), 0, new byte[0])));
        }
        return addressed(rejected.with(avps), rejected);
    }

    /** With the request's Session-Id, its sender as Destination-NAI, and its Proxy-State (section 6.2). */
    private static DraftMessage addressed(DraftMessage reply, DraftMessage request) {
        List<DraftAvp> avps = reply.avps();
        DraftAvp session = request.find(DraftAvpCode.SESSION_ID);
        if (session != null && reply.find(DraftAvpCode.SESSION_ID) == null) {
            avps.add(1, session);
        }
        DraftAvp sender = request.hostName();
        if (sender != null && reply.find(DraftAvpCode.DESTINATION_NAI) == null) {
            avps.add(DraftAvp.of(DraftAvpCode.DESTINATION_NAI, sender.data()));
        }
        avps.addAll(request.all(DraftAvpCode.PROXY_STATE));
        return reply;
    }

    /** The number that a draft peer upstream gave, if it still stands for the answer's. */
    public static int resultOf(Answer answer) {
        int code = answer.resultNumber();
        return answer.avps().stream()
                .flatMap(avp -> EnvelopeAvps.unwrap(avp).stream())
                .map(avp -> new DraftMessage(0, List.of(avp)).result())
                .filter(result ->
                        result > 0 && ResultCodeMapping.fromDraft(result).code() == code)
                .findFirst()
                .orElseGet(() -> answer.has(Avps.RESULT_CODE) || code / 1000 == 2
                        ? ResultCodeMapping.toDraft(code)
                        : ResultCodeMapping.FAILURE);
    }

    /** The draft's Session-Timeout is the time until the next authorization (section 3.0). */
    private static Answer forPlainPeer(Answer answer) {
        Answer plain = answer;
        Duration timeout = LenientAvps.at(answer, Avps.SESSION_TIMEOUT).orElse(Duration.ZERO);
        Duration lifetime = LenientAvps.at(answer, Avps.AUTHORIZATION_LIFETIME)
                .filter(time -> time.toSeconds() < 0xffffffffL)
                .orElse(Duration.ZERO);
        if (!lifetime.isZero() && (timeout.isZero() || lifetime.compareTo(timeout) < 0)) {
            plain = plain.with(Avps.SESSION_TIMEOUT.of(lifetime));
        }
        if (answer.has(Avps.MULTI_ROUND_TIME_OUT) && !answer.has(Avps.IDLE_TIMEOUT)) { // the guide's section 3.2
            plain = LenientAvps.at(answer, Avps.MULTI_ROUND_TIME_OUT)
                    .map(Avps.IDLE_TIMEOUT::of)
                    .map(plain::plus)
                    .orElse(plain);
        }
        return answer.has(Avps.EAP_PAYLOAD)
                ? plain
                : answer.find(Avps.EAP_REISSUED_PAYLOAD)
                        .map(Avps.EAP_PAYLOAD::of)
                        .map(plain::plus)
                        .orElse(plain);
    }

    private List<DraftAvp> write() {
        List<DraftAvp> avps = new ArrayList<>();
        for (Avp avp : message.avps()) {
            boolean hidden = avp.is(Avps.EAP_MASTER_SESSION_KEY);
            List<DraftAvp> forms = unread ? verbatim(avp) : forms(avp);
            for (DraftAvp form : forms) {
                DraftAvp marked = secrets.mark(form);
                hidden |= marked.isHidden();
                avps.add(marked);
            }
            if (restorable
                    ? needsEnvelope(avp, forms)
                    : (forms.isEmpty() && avp.vendorId() == 0 && Rfc6733Messages.isUnknownAndMandatory(avp))) {
                avps.add(EnvelopeAvps.carry(avp).hiddenIf(hidden));
            }
        }
        if (restorable) {
            avps.add(EnvelopeAvps.header(message));
        }
        return avps;
    }

    /** Proxy-Info stays with us, and goes back into the answer. */
    private static boolean needsEnvelope(Avp avp, List<DraftAvp> forms) {
        if (EnvelopeAvps.isOne((int) avp.vendorId(), (int) avp.code())) {
            return avp.isProtected()
                    || EnvelopeAvps.is(avp, EnvelopeAvps.TAGGED_SET)
                    || (EnvelopeAvps.is(avp, EnvelopeAvps.DRAFT_AVP) && forms.isEmpty());
        }
        return !avp.is(Avps.PROXY_INFO) && AvpMapping.toDraft(avp) == null;
    }

    private List<DraftAvp> verbatim(Avp avp) {
        return EnvelopeAvps.unwrap(avp)
                .filter(content -> !content.isForOneHop() && !EnvelopeAvps.isOne(content.vendor(), content.code()))
                .or(() -> Optional.ofNullable(avp.vendorId() == 0 ? null : AvpMapping.toDraft(avp)))
                .stream()
                .toList();
    }

    private List<DraftAvp> forms(Avp avp) {
        if (avp.is(Avps.ORIGIN_HOST)) {
            return List.of(DraftAvp.of(DraftAvpCode.HOST_NAME, names.spell(NaiMapping.Name.originOf(message))));
        }
        if (message instanceof Answer answer) {
            boolean isResult = avp.is(answer.has(Avps.RESULT_CODE) ? Avps.RESULT_CODE : Avps.EXPERIMENTAL_RESULT);
            return isResult
                    ? List.of(ResultCodeMapping.avp(
                            resultOf(answer),
                            LenientAvps.at(answer, Avps.ERROR_MESSAGE).orElse("")))
                    : writer.write(avp);
        }
        if (avp.is(Avps.DESTINATION_HOST)
                || (avp.is(Avps.DESTINATION_REALM) && !message.has(Avps.DESTINATION_HOST) && needsRealm())) {
            return List.of(
                    DraftAvp.of(DraftAvpCode.DESTINATION_NAI, names.spell(NaiMapping.Name.destinationOf(message))));
        }
        return writer.write(avp);
    }

    /** User-Name routes a request that has no Destination-NAI. An STR always has one (section 3.4.2). */
    private boolean needsRealm() {
        return message.commandCode() == DraftCommand.TERMINATION.commandCode()
                || Nai.realmOf((Request) message)
                        .filter(LenientAvps.name(message, Avps.DESTINATION_REALM)::equalsIgnoreCase)
                        .isEmpty();
    }
}
