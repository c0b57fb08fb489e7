package org.diameterjca.core.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.HexMessages.message;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Random;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.junit.jupiter.api.Test;

class FingerprintTest {
    @Test
    void theFingerprintIsThePolynomialThatItClaimsToBe() {
        BigInteger prime = BigInteger.TWO.pow(61).subtract(BigInteger.ONE);
        Random random = new Random(2);
        for (int i = 0; i < 200; i++) {
            RequestFingerprint fingerprint =
                    i == 0 ? new RequestFingerprint(prime.longValue() - 1) : RequestFingerprint.secret(random);
            byte[] data = new byte[4 * random.nextInt(60)];
            random.nextBytes(data);
            String avps = avp(25, 0x40, hex(data));
            BigInteger expected = BigInteger.ONE;
            for (ByteBuffer words = ByteBuffer.wrap(bytes("00000109 00000001 ffffffff" + avps));
                    words.hasRemaining(); ) {
                expected = expected.add(BigInteger.valueOf(Integer.toUnsignedLong(words.getInt())))
                        .multiply(BigInteger.valueOf(fingerprint.point()))
                        .mod(prime);
            }
            Request request = (Request) Message.decode(bytes(message(0xc0, 265, 1, -1, avps)));
            assertThat(fingerprint.plusAvp(fingerprint.ofHeader(request), request, 20) % prime.longValue())
                    .isEqualTo(expected.longValue());
        }
    }
}
