package org.diameterjca.auth;

import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Session;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;
import org.diameterjca.auth.wire.Octets;
import org.jspecify.annotations.Nullable;

/**
 * Processes one Diameter-EAP-Request (RFC 4072). Between requests, a conversation is stored in the session's attributes
 * if its last EAP-Request fully describes it. Otherwise it is kept in this process, and the attributes hold its key.
 */
final class EapLogin {
    /** Section 2.4. */
    private static final int MAX_INVALID_PACKETS = 5;

    private static final int KEY_OCTETS = 16;
    private static final int MPPE_KEY = 16;
    private static final int MSK = 64;

    // The session's attributes. A later release may add others, and keeps the meaning of these.
    private static final String ASKED = "eap.asked";
    private static final String USER = "eap.user";
    private static final String INVALID = "eap.invalid";
    private static final String PROPOSED = "eap.proposed";
    private static final String HANDSHAKE = "eap.handshake";
    private static final Set<String> ATTRIBUTES = Set.of(ASKED, USER, INVALID, PROPOSED, HANDSHAKE);

    private final EapServer server;
    private final DiameterEapRequest request;
    private final Session session;
    private final Verifier verifier;
    private final byte[] payload;
    private final Instant now;

    private EapConversation conversation;
    private Instant deadline;
    private int invalid;

    EapLogin(EapServer server, DiameterEapRequest request, Session session, Verifier verifier) {
        this.server = server;
        this.request = request;
        this.session = session;
        this.verifier = verifier;
        this.payload = request.eapPayload();
        this.now = server.clock.instant();
        this.conversation = server.newConversation();
        this.deadline = now.plus(server.handshakeTimeout);
    }

    Outcome<DiameterEapAnswer.Builder> check() {
        Map<String, String> notes =
                session.round() > 0 && payload.length > 0 ? Map.copyOf(session.attributes()) : Map.of();
        session.attributes().keySet().removeAll(ATTRIBUTES);
        try {
            if (payload.length == 0) {
                // EAP-Start. A session that is open knows who its user is (section 3.1).
                int id = Octets.random(1)[0];
                return conclude(
                        session.isAuthorized()
                                ? conversation.begin(session.userName().orElse(""), id, verifier)
                                : conversation.askIdentity(id));
            }
            if (!resume(notes)) {
                return conclude(new Step.Failure(notes.getOrDefault(USER, ""), Reason.HANDSHAKE_LOST, ""));
            }
            EapPacket response = expectedResponse();
            return response == null ? askAgain() : conclude(conversation.next(response, verifier));
        } catch (MalformedException e) {
            return conclude(
                    new Step.Failure(conversation.identity(), Reason.PROTOCOL_ERROR, String.valueOf(e.getMessage())));
        }
    }

    private boolean resume(Map<String, String> notes) throws MalformedException {
        invalid = Integer.parseInt(notes.getOrDefault(INVALID, "0"));
        String key = notes.get(HANDSHAKE);
        if (key != null) {
            HandshakeTable.Entry entry =
                    server.handshakes.take(session.clientHost(), key, now).orElse(null);
            if (entry == null) {
                return false;
            }
            conversation = entry.conversation();
            deadline = entry.deadline();
        } else if (notes.containsKey(ASKED)) {
            List<String> names = List.of(notes.getOrDefault(PROPOSED, "").split(" ", -1));
            conversation.restore(
                    notes.getOrDefault(USER, ""),
                    EapPacket.parse(HexFormat.of().parseHex(notes.get(ASKED))),
                    Stream.of(Method.values())
                            .filter(method -> names.contains(method.name()))
                            .collect(Collectors.toSet()));
        }
        return true;
    }

    private @Nullable EapPacket expectedResponse() {
        try {
            EapPacket packet = EapPacket.parse(payload);
            return conversation.expects(packet) ? packet : null;
        } catch (MalformedException invalidPacket) {
            return null;
        }
    }

    private Outcome<DiameterEapAnswer.Builder> askAgain() throws MalformedException {
        EapPacket last = conversation.lastRequest();
        boolean reversesRoles = payload[0] == EapPacket.REQUEST; // section 2.8.4
        if (last == null || reversesRoles || ++invalid >= MAX_INVALID_PACKETS) {
            throw new MalformedException("the EAP packet is not a response to the last request");
        }
        return outcome(challenge(last).eapReissuedPayload(last.encode()), conversation.identity(), null);
    }

    private Outcome<DiameterEapAnswer.Builder> conclude(Step step) {
        if (step instanceof Step.Success success) {
            return outcome(accept(success), success.userName, step);
        }
        if (step instanceof Step.Failure failure) {
            return outcome(reject(), failure.userName(), step);
        }
        return outcome(
                challenge(Objects.requireNonNull(conversation.lastRequest())).eapPayload(((Step.Ask) step).data),
                conversation.identity(),
                step);
    }

    private Outcome<DiameterEapAnswer.Builder> outcome(
            DiameterEapAnswer.Builder answer, String name, @Nullable Step step) {
        return new Outcome<>(answer, name, conversation.method(), step, this::reject);
    }

    private DiameterEapAnswer.Builder challenge(EapPacket asked) {
        Map<String, String> notes = session.attributes();
        notes.put(USER, conversation.identity());
        notes.put(INVALID, Integer.toString(invalid));
        if (conversation.hasState()) {
            String key = HexFormat.of().formatHex(Octets.random(KEY_OCTETS));
            server.handshakes.put(session.clientHost(), key, new HandshakeTable.Entry(conversation, deadline), now);
            notes.put(HANDSHAKE, key);
        } else {
            notes.put(ASKED, HexFormat.of().formatHex(asked.encode()));
            notes.put(
                    PROPOSED, conversation.proposed().stream().map(Method::name).collect(Collectors.joining(" ")));
        }
        DiameterEapAnswer.Builder answer = request.answer(ResultCode.MULTI_ROUND_AUTH);
        return conversation.method() == Method.EAP_OTP ? answer.idleTimeout(AaLogin.TOKEN_TIME) : answer;
    }

    private DiameterEapAnswer.Builder accept(Step.Success success) {
        Method method = Objects.requireNonNull(conversation.method());
        DiameterEapAnswer.Builder answer = request.answer(ResultCode.SUCCESS)
                .eapPayload(EapPacket.result(EapPacket.SUCCESS, lastId()))
                .userName(success.userName)
                .addAccountingEapAuthMethod(method.eapType());
        if (method == Method.EAP_MSCHAPV2 && request.has(Avps.ORIGIN_AAA_PROTOCOL)) {
            // A RADIUS NAS expects its two keys of 16 octets, where the gateway would cut an MSK into two of 32.
            MicrosoftAvps.addKeys(
                    answer,
                    Arrays.copyOf(success.msk, MPPE_KEY),
                    Arrays.copyOfRange(success.msk, MPPE_KEY, 2 * MPPE_KEY));
        } else if (success.msk.length > 0) {
            answer.eapMasterSessionKey(Arrays.copyOf(success.msk, MSK));
        }
        // Section 4.1.4: only a NAS that asks for it gets it.
        return success.keyName.length > 0 && request.has(Avps.EAP_KEY_NAME)
                ? answer.eapKeyName(success.keyName)
                : answer;
    }

    private DiameterEapAnswer.Builder reject() {
        return request.answer(ResultCode.AUTHENTICATION_REJECTED)
                .eapPayload(EapPacket.result(EapPacket.FAILURE, lastId()));
    }

    private int lastId() {
        EapPacket last = conversation.lastRequest();
        return last != null ? last.id() : payload.length > 1 ? payload[1] : 0;
    }
}
