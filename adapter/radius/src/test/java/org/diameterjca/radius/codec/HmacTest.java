package org.diameterjca.radius.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HmacTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 16, 63, 64, 65, 200})
    void agreesWithTheJdk(int secretLength) throws Exception {
        Random random = new Random(secretLength);
        byte[] secret = new byte[secretLength];
        random.nextBytes(secret);
        Mac jdk = Mac.getInstance("HmacMD5");
        jdk.init(new SecretKeySpec(secret, "HmacMD5"));
        Hmac hmac = new Hmac(secret);

        for (int length = 0; length < 200; length++) {
            byte[] packet = new byte[length];
            random.nextBytes(packet);
            assertThat(hmac.of(packet)).isEqualTo(jdk.doFinal(packet));
        }
    }
}
