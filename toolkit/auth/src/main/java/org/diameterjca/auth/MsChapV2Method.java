package org.diameterjca.auth;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import org.diameterjca.auth.credential.MsChapV2;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;
import org.diameterjca.auth.wire.Octets;
import org.jspecify.annotations.Nullable;

/** EAP-MSCHAPv2 (draft-kamath-pppext-eap-mschapv2-02): the packets of RFC 2759, and the peer's acknowledgement. */
final class MsChapV2Method implements EapMethod {
    private static final int CHALLENGE = 1;
    private static final int RESPONSE = 2;
    private static final int SUCCESS = 3;
    private static final int FAILURE = 4;

    /** The OpCode, the identifier and the length. */
    private static final int HEADER = 4;

    private static final int VALUE_AT = HEADER + 1;
    private static final int RESPONSE_VALUE = 49;

    private final String name;
    private @Nullable Step result;

    MsChapV2Method(String name) {
        this.name = name;
    }

    @Override
    public byte[] start(int id, Verifier verifier) {
        return packet(
                CHALLENGE,
                id,
                Octets.concat(
                        Octets.of(MsChapV2.CHALLENGE), Octets.random(MsChapV2.CHALLENGE), "aaa".getBytes(US_ASCII)));
    }

    @Override
    public Step next(EapPacket request, EapPacket response, Verifier verifier) throws MalformedException {
        byte[] data = response.data();
        if (result != null) {
            if (result instanceof Step.Success && (data.length == 0 || data[0] != SUCCESS)) {
                throw new MalformedException("the client did not accept the server's authenticator response");
            }
            return result;
        }
        int nameAt = VALUE_AT + RESPONSE_VALUE;
        if (data.length < nameAt || data[0] != RESPONSE || data[HEADER] != RESPONSE_VALUE) {
            throw new MalformedException("the packet is not an EAP-MSCHAPv2 response");
        }
        // The account is the EAP identity's, whatever name the response has. Its last octet before that is flags.
        Verifier.MsChapResult checked = verifier.msChapV2(
                name,
                Method.EAP_MSCHAPV2,
                Arrays.copyOfRange(data, nameAt, data.length),
                Arrays.copyOfRange(request.data(), VALUE_AT, VALUE_AT + MsChapV2.CHALLENGE),
                Arrays.copyOfRange(data, VALUE_AT, nameAt - 1));
        if (checked.step() instanceof Step.Failure failure) {
            // The peer learns the result from this packet, so it is the one to delay.
            result = new Step.Failure(name, failure.reason(), failure.detail());
            return new Step.Ask(
                    packet(
                            FAILURE,
                            data[1],
                            MsChapV2.failure(Octets.random(MsChapV2.CHALLENGE)).getBytes(US_ASCII)),
                    failure.delay());
        }
        MsChapV2 exchange = checked.exchange();
        result = new Step.Success(
                name, Method.EAP_MSCHAPV2, Octets.concat(exchange.receiveKey(), exchange.sendKey()), new byte[0], null);
        return new Step.Ask(packet(SUCCESS, data[1], (exchange.authenticatorResponse() + " M=OK").getBytes(US_ASCII)));
    }

    @Override
    public boolean hasState() {
        return result != null;
    }

    private static byte[] packet(int opCode, int id, byte[] body) {
        int length = HEADER + body.length;
        return Octets.concat(Octets.of(opCode, id, length >> Byte.SIZE, length), body);
    }
}
