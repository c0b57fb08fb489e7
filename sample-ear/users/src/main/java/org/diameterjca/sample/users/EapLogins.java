package org.diameterjca.sample.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Session;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.sample.users.Profile.Verdict;
import org.jspecify.annotations.Nullable;

/** Answers Diameter-EAP-Requests from the users file, by EAP-OTP for a user who has a token and else by EAP-MD5. */
public record EapLogins(Users users, OtpLedger ledger) {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int MD5_OCTETS = 16;

    /** RFC 4072 section 2.4. */
    private static final int MAX_INVALID_PACKETS = 5;

    /** RFC 7542 section 2.3. */
    private static final int MAX_IDENTITY = 253;

    // The session's attributes between two rounds
    private static final String ASKED = "eap.asked";
    private static final String USER = "eap.user";
    private static final String INVALID = "eap.invalid";

    public DiameterEapAnswer answer(DiameterEapRequest request, Session session) {
        return new Round(request, session).answer();
    }

    private final class Round {
        private final DiameterEapRequest request;
        private final Session session;
        private final @Nullable String asked;
        private final String user;
        private final int invalid;

        Round(DiameterEapRequest request, Session session) {
            this.request = request;
            this.session = session;
            Map<String, String> notes = session.round() > 0 ? Map.copyOf(session.attributes()) : Map.of();
            this.asked = notes.get(ASKED);
            this.user = notes.getOrDefault(USER, "");
            this.invalid = Integer.parseInt(notes.getOrDefault(INVALID, "0"));
            session.attributes().keySet().removeAll(Set.of(ASKED, USER, INVALID));
        }

        DiameterEapAnswer answer() {
            if (request.eapPayload().length == 0) {
                // EAP-Start. A session that is open knows who its user is (RFC 4072 section 3.1).
                int id = RANDOM.nextInt();
                return session.isAuthorized()
                        ? challenge(session.userName().orElse(""), id)
                        : ask(EapPacket.request(id, EapPacket.IDENTITY, new byte[0]), "")
                                .build();
            }
            EapPacket last = asked == null
                    ? null
                    : EapPacket.parse(HexFormat.of().parseHex(asked)).orElseThrow();
            EapPacket response = EapPacket.parse(request.eapPayload())
                    .filter(packet -> packet.code() == EapPacket.RESPONSE && (last == null || packet.id() == last.id()))
                    .orElse(null);
            if (response == null) {
                boolean reversesRoles = request.eapPayload()[0] == EapPacket.REQUEST; // RFC 4072 section 2.8.4
                return last == null || reversesRoles || invalid + 1 >= MAX_INVALID_PACKETS
                        ? fail(last == null ? 0 : last.id()).build()
                        : askAgain(last);
            }
            if (response.type() == EapPacket.IDENTITY && (last == null || last.type() == EapPacket.IDENTITY)) {
                return response.data().remaining() > MAX_IDENTITY
                        ? fail(response.id()).build()
                        : challenge(response.text(), response.id() + 1);
            }
            // A user has one method, so a Nak ends the login too.
            return last != null && response.type() == last.type()
                    ? verify(last, response)
                    : fail(response.id()).build();
        }

        /** An unknown user is challenged like a known one. */
        private DiameterEapAnswer challenge(String name, int id) {
            String text = profileOf(name).otp().flatMap(ledger::challenge).orElse(null);
            if (text != null) {
                return ask(EapPacket.request(id, EapPacket.OTP, text.getBytes(UTF_8)), name)
                        .idleTimeout(Logins.TOKEN_TIME)
                        .build();
            }
            byte[] data = new byte[1 + MD5_OCTETS];
            RANDOM.nextBytes(data);
            data[0] = MD5_OCTETS;
            return ask(EapPacket.request(id, EapPacket.MD5, data), name).build();
        }

        private DiameterEapAnswer.Builder ask(EapPacket packet, String name) {
            session.attributes().put(ASKED, HexFormat.of().formatHex(packet.encode()));
            session.attributes().put(USER, name);
            session.attributes().put(INVALID, Integer.toString(invalid));
            return request.answer(ResultCode.MULTI_ROUND_AUTH).eapPayload(packet.encode());
        }

        private DiameterEapAnswer askAgain(EapPacket last) {
            DiameterEapAnswer.Builder answer =
                    ask(last, user).remove(Avps.EAP_PAYLOAD).eapReissuedPayload(last.encode());
            session.attributes().put(INVALID, Integer.toString(invalid + 1));
            return (last.type() == EapPacket.OTP ? answer.idleTimeout(Logins.TOKEN_TIME) : answer).build();
        }

        private DiameterEapAnswer verify(EapPacket challenge, EapPacket response) {
            Profile profile = profileOf(user);
            if (List.of(Verdict.REJECT, Verdict.PAP_ONLY, Verdict.CHAP_ONLY).contains(profile.verdict())
                    || (profile.verdict() != Verdict.ACCEPT && !isProven(profile, challenge, response))) {
                return fail(response.id()).build();
            }
            DiameterEapAnswer.Builder answer = request.answer(ResultCode.SUCCESS)
                    .eapPayload(EapPacket.result(EapPacket.SUCCESS, response.id()))
                    .addAccountingEapAuthMethod(challenge.type());
            profile.grant(user, request, answer);
            return answer.build();
        }

        /** One login can't have two methods (RFC 3748 section 2.1), so it can't prove both a password and a token. */
        private boolean isProven(Profile profile, EapPacket challenge, EapPacket response) {
            if (challenge.type() == EapPacket.OTP) {
                return profile.password().isEmpty()
                        && profile.otp()
                                .filter(token -> ledger.spend(token, response.text()))
                                .isPresent();
            }
            return profile.otp().isEmpty()
                    && profile.passwordOctets()
                            .filter(password -> isMd5Response(challenge, password, response.data()))
                            .isPresent();
        }

        private Profile profileOf(String name) {
            // Check items must see the identity that is being proved, whatever the NAS has put in User-Name.
            List<Avp> avps = new ArrayList<>(request.avps());
            avps.removeIf(avp -> avp.is(Avps.USER_NAME));
            avps.add(Avps.USER_NAME.of(name));
            return users.profile(name, request.withAvps(avps));
        }

        private DiameterEapAnswer.Builder fail(int id) {
            return request.answer(ResultCode.AUTHENTICATION_REJECTED)
                    .eapPayload(EapPacket.result(EapPacket.FAILURE, id));
        }
    }

    /** RFC 3748 section 5.4, which is CHAP. */
    private static boolean isMd5Response(EapPacket challenge, byte[] password, ByteBuffer response) {
        MessageDigest md5 = Digests.of("MD5");
        md5.update((byte) challenge.id());
        md5.update(password);
        md5.update(challenge.data().slice(1, MD5_OCTETS));
        if (response.remaining() <= MD5_OCTETS || response.get(0) != MD5_OCTETS) {
            return false;
        }
        byte[] given = new byte[MD5_OCTETS];
        response.get(1, given);
        return MessageDigest.isEqual(given, md5.digest());
    }
}
