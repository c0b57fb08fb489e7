package org.diameterjca.auth;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Map;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.auth.credential.MsChapV2;
import org.diameterjca.auth.tls.TlsTunnel;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;
import org.diameterjca.auth.wire.Octets;
import org.diameterjca.auth.wire.TtlsAvps;
import org.diameterjca.auth.wire.TtlsAvps.Name;
import org.jspecify.annotations.Nullable;

/** The tunnel of EAP-TTLS (RFC 5281 section 11), in which the client chooses the method and speaks first. */
final class TtlsPhase implements TlsMethod.Phase2 {
    private static final int CHALLENGE = MsChapV2.CHALLENGE;

    private final EapConversation inner;
    private boolean prompted;

    /** The success of MS-CHAPv2, while the client checks the server's proof. */
    private @Nullable Step unconfirmed;

    TtlsPhase(EapConversation inner) {
        this.inner = inner;
    }

    @Override
    public Step next(byte[] data, int nextId, TlsTunnel tunnel, Verifier verifier) throws MalformedException {
        boolean first = !prompted;
        prompted = true;
        if (data.length == 0 && first && tunnel.isTls13()) {
            return new Step.Ask(data); // the client's Finished has come alone (RFC 9427 section 3)
        }
        if (unconfirmed != null && data.length > 0) {
            throw new MalformedException("the client did not accept the server's authenticator response");
        }
        Step step = unconfirmed != null ? unconfirmed : authenticate(TtlsAvps.parse(data), tunnel, verifier);
        return step instanceof Step.Success success
                ? new Step.Success(success.userName, success.method, tunnel.msk(), tunnel.sessionId(), null)
                : step;
    }

    private Step authenticate(Map<Name, byte[]> avps, TlsTunnel tunnel, Verifier verifier) throws MalformedException {
        if (avps.containsKey(Name.EAP_MESSAGE) || inner.lastRequest() != null) {
            return eap(EapPacket.parse(required(avps, Name.EAP_MESSAGE)), verifier);
        }
        byte[] userName = required(avps, Name.USER_NAME);
        String name = RadiusText.of(userName);
        if (avps.containsKey(Name.USER_PASSWORD)) {
            return verifier.password(name, Method.PAP, unpadded(required(avps, Name.USER_PASSWORD)));
        }
        if (avps.containsKey(Name.CHAP_PASSWORD)) {
            byte[] response = response(avps, Name.CHAP_CHALLENGE, Name.CHAP_PASSWORD, 1 + CHALLENGE, tunnel);
            return verifier.chap(
                    name,
                    Method.CHAP,
                    response[0],
                    required(avps, Name.CHAP_CHALLENGE),
                    Arrays.copyOfRange(response, 1, response.length));
        }
        if (!avps.containsKey(Name.MS_CHAP2_RESPONSE)) {
            return new Step.Failure(
                    name,
                    Reason.NO_COMMON_METHOD,
                    avps.containsKey(Name.MS_CHAP_RESPONSE) ? "MS-CHAP version 1" : "the tunnel has no password");
        }
        byte[] response = response(
                avps, Name.MS_CHAP_CHALLENGE, Name.MS_CHAP2_RESPONSE, MicrosoftAvps.CHAP2_RESPONSE_LENGTH, tunnel);
        Verifier.MsChapResult result = verifier.msChapV2(
                name,
                Method.MS_CHAP_V2,
                userName,
                required(avps, Name.MS_CHAP_CHALLENGE),
                Arrays.copyOfRange(response, 2, response.length));
        if (!(result.step() instanceof Step.Success)) {
            return result.step();
        }
        unconfirmed = result.step();
        return new Step.Ask(TtlsAvps.encode(
                Name.MS_CHAP2_SUCCESS,
                Octets.concat(
                        Octets.of(response[0]),
                        result.exchange().authenticatorResponse().getBytes(US_ASCII))));
    }

    private Step eap(EapPacket response, Verifier verifier) throws MalformedException {
        if (!inner.expects(response)) {
            throw new MalformedException("the EAP packet in the tunnel is not a response to the last request");
        }
        Step step = inner.next(response, verifier);
        return step instanceof Step.Ask ask
                ? new Step.Ask(TtlsAvps.encode(Name.EAP_MESSAGE, ask.data), ask.delay)
                : step;
    }

    /** The challenge and the identifier must be the tunnel's own, or a response from elsewhere could be replayed. */
    private static byte[] response(Map<Name, byte[]> avps, Name challenge, Name name, int length, TlsTunnel tunnel)
            throws MalformedException {
        byte[] response = required(avps, name);
        if (response.length != length) {
            throw new MalformedException(name + " is not " + length + " octets");
        }
        if (!MessageDigest.isEqual(
                tunnel.challenge(), Octets.concat(required(avps, challenge), Octets.of(response[0])))) {
            throw new MalformedException("the challenge is not the one derived from the TLS session");
        }
        return response;
    }

    private static byte[] required(Map<Name, byte[]> avps, Name name) throws MalformedException {
        byte[] value = avps.get(name);
        if (value == null) {
            throw new MalformedException("the tunnel has no " + name);
        }
        return value;
    }

    /** The client pads the password with zeros, to hide its length (section 11.2.5). */
    private static byte[] unpadded(byte[] password) {
        int length = password.length;
        while (length > 0 && password[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(password, length);
    }
}
