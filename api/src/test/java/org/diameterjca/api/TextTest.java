package org.diameterjca.api;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Text is checked eight octets at a time, so each octet is tried at each place of each length. */
class TextTest {
    @Test
    void oneWrongOctetIsFoundWhereverItIs() {
        for (int length = 1; length <= 18; length++) {
            for (int place = 0; place < length; place++) {
                for (int octet = 0; octet < 256; octet++) {
                    byte[] data = "~!".repeat(9).substring(0, length).getBytes(US_ASCII);
                    data[place] = (byte) octet;
                    assertThat(reads(Avps.ORIGIN_HOST, data)).isEqualTo(octet > 0x20 && octet < 0x7f);
                    assertThat(reads(Avps.USER_NAME, data)).isEqualTo(octet > 0 && octet < 0x80);
                }
            }
        }
    }

    private static boolean reads(AvpDefinition<String> definition, byte[] data) {
        try {
            return definition.read(definition.ofData(data)).length() == data.length;
        } catch (InvalidMessageException refused) {
            return false;
        }
    }
}
