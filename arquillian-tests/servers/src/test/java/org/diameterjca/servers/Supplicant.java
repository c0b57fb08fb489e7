package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.UUID;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.sample.users.Digests;

/** A user's side of EAP, with its packets in hexadecimal as RFC 3748 section 4 lays them out. */
final class Supplicant {
    final String sessionId = "test-nas.example.net;" + UUID.randomUUID();
    private final String identity;

    Supplicant(String identity) {
        this.identity = identity;
    }

    private DiameterEapRequest.Builder request(byte[] payload) {
        return DiameterEapRequest.builder()
                .sessionId(sessionId)
                .destinationRealm("example.com")
                .eapPayload(payload);
    }

    /** EAP-Start. */
    DiameterEapRequest start() {
        return request(new byte[0]).build();
    }

    /** The answer to an Identity request that the NAS made up itself. */
    DiameterEapRequest identify() {
        return request(response(7, 1, identity.getBytes(UTF_8)))
                .userName(identity)
                .build();
    }

    DiameterEapRequest respond(Answer challenge, int type, String text) {
        return respond(challenge, idOf(challenge), type, text.getBytes(UTF_8));
    }

    DiameterEapRequest respond(Answer challenge, int id, int type, byte[] data) {
        return request(response(id, type, data))
                .state(challenge.get(Avps.STATE))
                .build();
    }

    DiameterEapRequest respondByMd5(Answer challenge, String password) {
        byte[] packet = challenge.get(Avps.EAP_PAYLOAD);
        MessageDigest md5 = Digests.of("MD5");
        md5.update(packet[1]);
        md5.update(password.getBytes(UTF_8));
        md5.update(packet, 6, packet[5]);
        return respond(challenge, packet[1], 4, HexMessages.bytes("10" + HexMessages.hex(md5.digest())));
    }

    static int idOf(Answer challenge) {
        return challenge.get(Avps.EAP_PAYLOAD)[1] & 0xff;
    }

    private static byte[] response(int id, int type, byte[] data) {
        return HexMessages.bytes("02%02x%04x%02x".formatted(id & 0xff, 5 + data.length, type) + HexMessages.hex(data));
    }

    /** The Result-Code, the EAP code, and for a request its type and text. */
    static String summary(Answer answer) {
        byte[] packet = answer.get(Avps.EAP_PAYLOAD);
        assertThat((int) ByteBuffer.wrap(packet).getChar(2)).isEqualTo(packet.length);
        return (answer.resultCode().code() + " " + packet[0]
                        + (packet.length == 4
                                ? ""
                                : " " + packet[4] + " "
                                        + (packet[4] == 4 ? "" : new String(packet, 5, packet.length - 5, UTF_8))))
                .strip();
    }
}
