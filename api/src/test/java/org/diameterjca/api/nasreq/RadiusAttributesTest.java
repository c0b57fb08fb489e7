package org.diameterjca.api.nasreq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.radius.RadiusText;
import org.junit.jupiter.api.Test;

class RadiusAttributesTest {
    @Test
    void onlyWhatDiameterForbidsIsEscaped() {
        assertThat(RadiusText.of("josé \uFFFD".getBytes(UTF_8))).isEqualTo("josé \uFFFD");
        assertThat(RadiusText.of("josé".getBytes(ISO_8859_1))).isEqualTo("jos\uFFFDE9");
        assertThat(RadiusText.of("a\0b".getBytes(UTF_8))).isEqualTo("a\uFFFD00b");
    }

    /** A mapping that can be reversed never gives two names the same text. */
    @Test
    void anyOctetsGiveValidTextThatLeadsBackToThem() {
        List<String> pieces =
                List.of("00", "e9", "c3", "a9", "efbfbd", "ef", "bf", "45", "39", "30", "eda080", "f09f9880");
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            ByteArrayOutputStream octets = new ByteArrayOutputStream();
            random.ints(random.nextInt(7), 0, pieces.size())
                    .forEach(index -> octets.writeBytes(HexFormat.of().parseHex(pieces.get(index))));

            Avp name = Avps.USER_NAME.of(RadiusText.of(octets.toByteArray()));

            assertThat(RadiusAttributes.values(Group.of(name), Avps.USER_NAME)).containsExactly(octets.toByteArray());
        }
    }

    @Test
    void anEscapeCantSpellAnotherName() {
        assertThat(RadiusText.octets("\uFFFD62ob")).isEqualTo("\uFFFD62ob".getBytes(UTF_8));
    }

    @Test
    void originalsStandForTheirAttributeAlone() {
        Avp first = Avp.of(30, 0, false, new byte[] {'a'});
        Avp second = Avp.of(30, 0, false, new byte[] {'b'});
        Group message = Group.of(
                Avps.CALLED_STATION_ID.of("a"),
                Avps.FILTER_ID.of("f"),
                RadiusAttributes.original(first),
                RadiusAttributes.original(second));

        assertThat(RadiusAttributes.originals(message)).containsExactly(first, second);
        assertThat(RadiusAttributes.values(message, Avps.CALLED_STATION_ID))
                .containsExactly(first.data(), second.data());
        assertThat(RadiusAttributes.values(message, Avps.FILTER_ID)).containsExactly(new byte[] {'f'});
        assertThat(RadiusAttributes.values(message, Avps.CLASS)).isEmpty();
    }

    @Test
    void aTagDoesNotPassToAnotherKindOfAvp() {
        Avp endpoint = Avps.TUNNEL_SERVER_ENDPOINT.of("lns");
        Avp tag = RadiusAttributes.tag(3, endpoint);

        assertThat(RadiusAttributes.tagAt(List.of(tag, endpoint), 1)).hasValue(3);
        assertThat(RadiusAttributes.tagAt(List.of(tag, Avps.TUNNEL_CLIENT_ENDPOINT.of("lac")), 1))
                .isEmpty();
    }
}
