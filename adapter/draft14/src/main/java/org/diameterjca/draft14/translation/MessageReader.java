package org.diameterjca.draft14.translation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.MessageRejectException;
import org.diameterjca.draft14.wire.ResultCodeMapping;
import org.jspecify.annotations.Nullable;

/**
 * Turns one draft message into a request or answer of the RFCs. One that a translating node wrote is restored from its
 * envelopes, unless a proxy has since given it another origin, destination or result.
 */
public final class MessageReader {
    private final NaiMapping names;
    private final DraftMessage message;
    private final DraftCommand exchange;
    private final boolean isAnswer;
    private final @Nullable DraftAvp hostName;

    public MessageReader(NaiMapping names, DraftMessage message, DraftCommand exchange) {
        this.names = names;
        this.message = message;
        this.exchange = exchange;
        this.isAnswer = message.commandCode() != exchange.request;
        this.hostName = message.hostName();
    }

    /** The application is for a message that doesn't say. */
    public Request request(int hopByHopId, long applicationId) throws MessageRejectException {
        if (hostName == null) {
            throw MessageRejectException.missing(DraftAvpCode.HOST_NAME, "Host-Name");
        }
        OriginalHeader original = OriginalHeader.in(message)
                .filter(header -> header.isRequest()
                        && DraftCommand.of(header.applicationId(), header.commandCode())
                                .equals(Optional.of(exchange)))
                .orElse(null);
        if (original != null) {
            Message restored = restore(original, hopByHopId);
            if (hasSameOrigin(restored) && hasSameDestination(restored)) {
                return (Request) restored;
            }
        }
        List<Avp> avps = avps(false);
        if (message.find(DraftAvpCode.DESTINATION_NAI) == null) {
            avps.addAll(destination());
        }
        addAbsent(avps, requestDefaults(applicationId));
        return (Request) Rfc6733Messages.message(
                Rfc6733Messages.REQUEST | Rfc6733Messages.PROXIABLE,
                exchange.commandCode(),
                applicationId,
                hopByHopId,
                message.identifier(),
                avps);
    }

    /** {@code peer} stands in for a missing Host-Name. */
    public Answer answer(Request request, NaiMapping.Name peer, List<Avp> redirection) throws MessageRejectException {
        OriginalHeader original = OriginalHeader.in(message)
                .filter(header -> !header.isRequest()
                        && header.commandCode() == request.commandCode()
                        && header.endToEndId() == request.endToEndId())
                .orElse(null);
        Answer answer = original == null ? null : (Answer) restore(original, request.hopByHopId());
        if (answer == null || !hasSameOrigin(answer) || !hasSameResult(answer)) {
            answer = plainAnswer(request, peer, redirection);
        }
        List<Avp> avps = new ArrayList<>(answer.avps());
        request.avps().stream().filter(avp -> avp.is(Avps.PROXY_INFO)).forEach(avps::add);
        return answer.withAvps(avps);
    }

    private Answer plainAnswer(Request request, NaiMapping.Name peer, List<Avp> redirection)
            throws MessageRejectException {
        ResultCode result = result();
        List<Avp> avps = avps(false);
        avps.addAll(redirection);
        addAbsent(avps, request.without(Avps.PROXY_INFO).answer(result).build().avps());
        addAbsent(avps, origin(peer));
        boolean isError = result.isProtocolError() || message.commandCode() == DraftCommand.MESSAGE_REJECT;
        int flags = (request.isProxiable() ? Rfc6733Messages.PROXIABLE : 0) | (isError ? Rfc6733Messages.ERROR : 0);
        return (Answer) Rfc6733Messages.message(
                flags,
                request.commandCode(),
                request.applicationId(),
                request.hopByHopId(),
                request.endToEndId(),
                avps);
    }

    private Message restore(OriginalHeader original, int hopByHopId) throws MessageRejectException {
        return Rfc6733Messages.message(
                original.flags(),
                original.commandCode(),
                original.applicationId(),
                hopByHopId,
                original.endToEndId(),
                avps(true));
    }

    private boolean hasSameOrigin(Message restored) {
        return hostName != null && NaiMapping.Name.originOf(restored).isSpelled(hostName.text());
    }

    private boolean hasSameDestination(Message restored) {
        NaiMapping.Name was = NaiMapping.Name.destinationOf(restored);
        DraftAvp nai = message.find(DraftAvpCode.DESTINATION_NAI);
        if (nai != null && was.isSpelled(nai.text())) {
            return true;
        }
        return was.realm().isEmpty()
                ? nai == null
                : was.lowerCase()
                        .equals(NaiMapping.Name.destinationOf(Group.of(destination()))
                                .lowerCase());
    }

    private boolean hasSameResult(Answer restored) {
        if (message.commandCode() == DraftCommand.CHALLENGE) {
            return restored.resultNumber() == ResultCode.MULTI_ROUND_AUTH.code();
        }
        return MessageWriter.resultOf(restored) == message.result();
    }

    private ResultCode result() throws MessageRejectException {
        int result = message.result();
        boolean goesOn = exchange.isLogin()
                && (message.commandCode() == DraftCommand.CHALLENGE || Translation.asksForMore(message));
        if (message.commandCode() == DraftCommand.MESSAGE_REJECT) {
            return ResultCodeMapping.fromDraft(
                    result == ResultCodeMapping.SUCCESS ? ResultCodeMapping.FAILURE : result);
        }
        if (goesOn && (result == ResultCodeMapping.SUCCESS || message.find(DraftAvpCode.RESULT) == null)) {
            return ResultCode.MULTI_ROUND_AUTH;
        }
        if (message.find(DraftAvpCode.RESULT) == null) {
            throw MessageRejectException.missing(DraftAvpCode.RESULT, "Result-Code");
        }
        return result == ResultCodeMapping.SUCCESS && Translation.saysEapFailed(message)
                ? ResultCode.AUTHENTICATION_REJECTED
                : ResultCodeMapping.fromDraft(result);
    }

    private List<Avp> avps(boolean restoring) throws MessageRejectException {
        boolean unread = exchange.isUnread()
                && message.commandCode() != DraftCommand.MESSAGE_REJECT
                && message.result() != ResultCodeMapping.REDIRECT;
        AvpReader reader = new AvpReader(message, isAnswer);
        Map<Integer, List<DraftAvp>> sets = reader.taggedSets(avp -> !unread && isContent(avp));
        List<Avp> avps = new ArrayList<>();
        Set<Avp> carried = Collections.newSetFromMap(new IdentityHashMap<>());
        for (DraftAvp avp : message.avps()) {
            if (restoring && EnvelopeAvps.is(avp, EnvelopeAvps.RFC_AVP)) {
                Avp content = EnvelopeAvps.carried(avp);
                carried.add(content);
                avps.add(content);
            }
            if (avp.isForOneHop() || EnvelopeAvps.isOne(avp.vendor(), avp.code())) {
                continue;
            }
            if (avp.equals(hostName) || Translation.isAddressing(avp)) {
                avps.addAll(restoring ? List.of() : addressing(avp));
                if (unread || (!restoring && isResultWithoutCounterpart(avp))) {
                    avps.add(EnvelopeAvps.wrap(avp, false)); // for the next draft hop
                }
            } else if (unread) {
                avps.addAll(unread(avp));
            } else if (!avp.isTagged() || !isContent(avp) || !sets.containsKey(avp.tag())) {
                reader.read(avp).ifPresent(avps::add);
            } else if (avp.equals(sets.get(avp.tag()).get(0))) {
                avps.add(reader.group(sets.get(avp.tag())));
            }
        }
        Set<List<Long>> replaced = carried.stream()
                .filter(avp -> avp.isProtected() || !EnvelopeAvps.is(avp, EnvelopeAvps.DRAFT_AVP))
                .map(MessageReader::keyOf)
                .collect(Collectors.toSet());
        avps.removeIf(avp -> !carried.contains(avp) && replaced.contains(keyOf(avp)));
        if (carried.stream().noneMatch(Avp::isProtected)) { // a signed message can't have more
            EncryptedAvps.noteOn(message).ifPresent(avps::add);
        }
        return sessionIdFirst(avps);
    }

    private boolean isContent(DraftAvp avp) {
        return !avp.isForOneHop()
                && !avp.equals(hostName)
                && !Translation.isAddressing(avp)
                && !avp.is(DraftAvpCode.SESSION_ID)
                && !avp.is(DraftAvpCode.USER_NAME)
                && !EnvelopeAvps.isOne(avp.vendor(), avp.code());
    }

    /** Routes see the session and the user. The next hop gets the envelopes, and the vendors' AVPs. */
    private static List<Avp> unread(DraftAvp avp) {
        Avp twin = avp.isTagged() ? null : AvpMapping.fromDraft(avp);
        if (twin != null && avp.vendor() != 0) {
            return List.of(twin);
        }
        Avp envelope = EnvelopeAvps.wrap(avp, false);
        return twin != null && (avp.is(DraftAvpCode.SESSION_ID) || avp.is(DraftAvpCode.USER_NAME))
                ? List.of(twin, envelope)
                : List.of(envelope);
    }

    private List<Avp> addressing(DraftAvp avp) throws MessageRejectException {
        List<Avp> avps = new ArrayList<>();
        if (avp.is(DraftAvpCode.RESULT) && isAnswer && avp.equals(message.find(DraftAvpCode.RESULT))) {
            avps.add(Avps.RESULT_CODE.of(result()));
            if (!message.resultText().isEmpty()) {
                avps.add(Avps.ERROR_MESSAGE.of(message.resultText()));
            }
        } else if (avp.is(DraftAvpCode.DESTINATION_NAI)
                && !isAnswer
                && avp.equals(message.find(DraftAvpCode.DESTINATION_NAI))) {
            avps.addAll(destination());
        } else if (avp.equals(hostName)) {
            avps.addAll(origin(names.origin(avp.text())));
        } else if (avp.is(DraftAvpCode.HOST_NAME) && !isAnswer) {
            throw new MessageRejectException(ResultCodeMapping.POOR_REQUEST, "Host-Name occurs more than once", avp);
        }
        return avps;
    }

    private boolean isResultWithoutCounterpart(DraftAvp avp) throws MessageRejectException {
        return isAnswer
                && avp.is(DraftAvpCode.RESULT)
                && ResultCodeMapping.toDraft(result().code()) != message.result();
    }

    static List<Avp> origin(NaiMapping.Name name) {
        return List.of(
                Rfc6733Messages.unchecked(Avps.ORIGIN_HOST, name.host().getBytes(UTF_8)),
                Rfc6733Messages.unchecked(Avps.ORIGIN_REALM, name.realm().getBytes(UTF_8)));
    }

    /** A Destination-NAI that is the user's name, or a realm, names no host. With no realm at all, we are meant. */
    private List<Avp> destination() {
        String userRealm = Translation.realmOfUser(message).orElse(names.own().realm());
        DraftAvp nai = message.find(DraftAvpCode.DESTINATION_NAI);
        DraftAvp user = message.find(DraftAvpCode.USER_NAME);
        NaiMapping.Name name;
        if (nai == null
                || nai.text().equalsIgnoreCase(userRealm)
                || (user != null && Arrays.equals(user.data(), nai.data()))) {
            name = new NaiMapping.Name("", userRealm);
        } else if (nai.text().equalsIgnoreCase(names.own().realm())) {
            name = new NaiMapping.Name("", names.own().realm());
        } else {
            name = names.destination(nai.text());
        }
        Avp realm =
                Rfc6733Messages.unchecked(Avps.DESTINATION_REALM, name.realm().getBytes(UTF_8));
        return name.host().isEmpty()
                ? List.of(realm)
                : List.of(
                        Rfc6733Messages.unchecked(
                                Avps.DESTINATION_HOST, name.host().getBytes(UTF_8)),
                        realm);
    }

    private List<Avp> requestDefaults(long applicationId) {
        Avp application = Avps.AUTH_APPLICATION_ID.of(applicationId);
        return switch (exchange) {
            case AA, EAP -> List.of(application, Avps.AUTH_REQUEST_TYPE.of(AuthRequestType.AUTHORIZE_AUTHENTICATE));
            case EAP_INDICATION ->
                List.of(application, Avps.RE_AUTH_REQUEST_TYPE.of(ReAuthRequestType.AUTHORIZE_AUTHENTICATE));
            case ACCOUNTING -> List.of(Avps.ACCT_APPLICATION_ID.of(applicationId));
            case TERMINATION -> List.of(application, Avps.TERMINATION_CAUSE.of(TerminationCause.LOGOUT));
            case TERMINATION_INDICATION -> List.of(application);
            default -> List.of();
        };
    }

    private static void addAbsent(List<Avp> avps, List<Avp> defaults) {
        for (Avp avp : defaults) {
            if (avps.stream().noneMatch(other -> other.code() == avp.code() && other.vendorId() == avp.vendorId())) {
                avps.add(avp.is(Avps.SESSION_ID) ? 0 : avps.size(), avp);
            }
        }
    }

    /** RFC 6733 section 8.8 demands what the draft recommends. */
    private static List<Avp> sessionIdFirst(List<Avp> avps) {
        avps.sort(Comparator.comparing(avp -> !avp.is(Avps.SESSION_ID)));
        return avps;
    }

    private static List<Long> keyOf(Avp avp) {
        return List.of(avp.vendorId(), avp.code());
    }
}
