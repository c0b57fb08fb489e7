package org.diameterjca.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;
import org.diameterjca.auth.wire.Octets;

/** The EAP methods of one request and one response: MD5, OTP and GTC (RFC 3748 sections 5.4 to 5.6). */
record SimpleMethod(Method method, String name) implements EapMethod {
    private static final int VALUE = Verifier.CHAP_LENGTH;

    @Override
    public byte[] start(int id, Verifier verifier) {
        return switch (method) {
            case EAP_MD5 -> Octets.concat(Octets.of(VALUE), Octets.random(VALUE));
            case EAP_OTP -> verifier.tokenChallenge(name).orElse("").getBytes(UTF_8);
            default -> "Password: ".getBytes(UTF_8);
        };
    }

    @Override
    public Step next(EapPacket request, EapPacket response, Verifier verifier) throws MalformedException {
        byte[] data = response.data();
        if (method == Method.EAP_OTP) {
            return verifier.oneTimePassword(name, method, new String(data, UTF_8));
        }
        if (method == Method.EAP_GTC) {
            return verifier.password(name, method, data);
        }
        if (data.length <= VALUE || data[0] != VALUE) {
            throw new MalformedException("the response of EAP-MD5 is not 16 octets");
        }
        return verifier.chap(
                name,
                method,
                request.id(),
                Arrays.copyOfRange(request.data(), 1, 1 + VALUE),
                Arrays.copyOfRange(data, 1, 1 + VALUE));
    }
}
