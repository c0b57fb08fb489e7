package org.diameterjca.applications;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Message;
import org.diameterjca.applications.eap.EapApplication;
import org.diameterjca.core.metrics.SecretMasker;
import org.diameterjca.core.testing.HexMessages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MaskingTest {
    private static final String SECRET = HexMessages.hex("wonderland".getBytes(UTF_8));
    private static final String MASKED = "2a".repeat(10);

    private static final Dictionary DICTIONARY = Dictionary.standard()
            .with(AvpDefinition.of("Own-Pin", 7, AvpType.OCTET_STRING).vendor(9).secret());

    private static String ofVendor(int vendor, int code, String data) {
        return avp(code, 0xc0, "%08x".formatted(vendor) + data);
    }

    static Stream<UnaryOperator<String>> places() {
        return Stream.of(
                data -> avp(2, 0x40, data),
                data -> avp(402, 0x40, avp(403, 5) + avp(405, 0x40, data)),
                data -> avp(279, 0x40, avp(401, 0x40, avp(69, 0x40, data))),
                data -> avp(464, 0, data),
                data -> ofVendor(311, 16, data),
                data -> ofVendor(9, 1, ofVendor(9, 2, ofVendor(10_415, 1450, data))),
                data -> ofVendor(9, 7, data),
                data -> avp(402, 0x40, avp(403, 5) + data));
    }

    @ParameterizedTest
    @MethodSource("places")
    void onlyTheSecretChanges(UnaryOperator<String> place) {
        assertThat(masked(avp(1, "alice") + place.apply(SECRET) + avp(9999, 0, SECRET)))
                .isEqualTo(aar(1, avp(1, "alice") + place.apply(MASKED) + avp(9999, 0, SECRET)));
    }

    @Test
    void whatIsNestedTooDeepIsMaskedWhole() {
        String group = avp(1, 0x40, SECRET);
        for (int i = 0; i < 500; i++) {
            group = avp(9999, 0, group);
        }
        assertThat(masked(group)).doesNotContain(SECRET);
    }

    private static String masked(String avps) {
        return HexMessages.hex(SecretMasker.mask(
                DICTIONARY, List.of(new EapApplication()), Message.decode(HexMessages.bytes(aar(1, avps)))));
    }
}
