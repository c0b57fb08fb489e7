package org.diameterjca.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;

class MessagePropertiesTest {
    @Provide
    Arbitrary<List<Avp>> avps() {
        Arbitrary<byte[]> data = Arbitraries.oneOf(
                Arbitraries.bytes().array(byte[].class).ofMaxSize(20),
                Arbitraries.strings()
                        .withChars("aaa:/;[]!, 019.")
                        .ofMaxLength(20)
                        .map(text -> text.getBytes(UTF_8)));
        return Combinators.combine(
                        Arbitraries.integers().between(1, 490),
                        Arbitraries.of(0, 0, 0, 10415),
                        Arbitraries.of(true, false),
                        data)
                .as((code, vendor, mandatory, octets) -> Avp.of(code, vendor, mandatory, octets))
                .list()
                .ofMaxSize(12);
    }

    @Property(seed = "6733", tries = 500)
    void decodingGivesBackTheOctetsAndTheAvps(@ForAll("avps") List<Avp> avps, @ForAll int id) {
        byte[] octets =
                Request.builder(1, 265).build().withAvps(avps).withIds(id, ~id).encode();
        Message decoded = Message.decode(octets);
        assertThat(decoded.encode()).isEqualTo(octets);
        assertThat(decoded.avps()).isEqualTo(avps);
        assertThat(decoded.hopByHopId()).isEqualTo(id);
    }

    @Property(seed = "6733", tries = 2000)
    void damageGivesAMessageOrAFault(@ForAll("avps") List<Avp> avps, @ForAll long seed) {
        byte[] octets = Request.builder(1, 265)
                .add(Avps.E2E_SEQUENCE, Group.of(avps))
                .build()
                .withDefaults(avps)
                .encode();
        Random random = new Random(seed);
        for (int changes = random.nextInt(3); changes > 0; changes--) {
            octets[random.nextInt(octets.length)] = (byte) random.nextInt();
        }
        use(octets);
    }

    @Property(seed = "6733", tries = 500)
    void randomOctetsGiveAMessageOrAFault(@ForAll @Size(max = 80) byte[] octets) {
        use(octets);
        if (octets.length >= Integer.BYTES) {
            // Few would get past the version and the length.
            use(ByteBuffer.wrap(octets.clone()).putInt(1 << 24 | octets.length).array());
        }
    }

    /** Any other exception fails the property. */
    private static void use(byte[] octets) {
        Validator validator = Validator.of(Dictionary.standard());
        try {
            Message message = Message.decode(octets);
            assertThat(message.encode()).isEqualTo(octets);
            validator.validate(message);
        } catch (InvalidMessageException fault) {
            assertThat(fault.getMessage()).isNotBlank().doesNotContainPattern("\\p{Cc}");
            for (Message message : fault.faultyMessage().stream().toList()) {
                assertThat(message.toString()).doesNotContainPattern("[\\p{Cc}&&[^\n]]");
                message.avps()
                        .forEach(avp -> assertThat(catchThrowable(() -> validator.validate(avp)))
                                .matches(thrown -> thrown == null || thrown instanceof InvalidMessageException));
            }
        }
    }
}
