package org.diameterjca.draft14;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.draft14.DraftPacket.M;
import static org.diameterjca.draft14.DraftPacket.P;

import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.draft14.config.DraftConfig;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.HopSecurity;
import org.diameterjca.draft14.wire.NonceCache;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Messages worked out from the diagrams in sections 2.1, 2.2.1, 7.1.1 and 7.1.2, one AVP to a line. The digests are
 * from {@code openssl dgst -md5} and {@code openssl dgst -md5 -hmac testing123}. The time is 2030-01-01T00:00:00Z.
 */
class VectorsTest {
    static final String DRI = """
        fe 01 0090 00000001
        00000100 000c 0001 00000101
        00000108 0017 0001 6e6173406578616d706c652e6e6574 00
        00000101 000c 0001 c0000207
        0000010a 000c 0000 41636d65
        00000102 000c 0001 00000001
        00000106 000c 0001 f4865700
        00000105 0018 0001 000102030405060708090a0b0c0d0e0f
        00000103 001c 0001 00000001 00000001 8a043e778a9b32c047a52558
        """.replaceAll("\\s", "");

    /** The payload is User-Password, "wonderland". */
    static final String AAR = """
        fe 01 00c8 00000002
        00000100 000c 0001 00000109
        00000107 000b 0001 733b31 00
        00000108 0017 0001 6e6173406578616d706c652e6e6574 00
        00000001 0019 0001 616c696365406578616d706c652e636f6d 000000
        00000105 0018 0001 101112131415161718191a1b1c1d1e1f
        00000104 0032 0001 00000001 00000001 0014
                           520a473313e91de792b945b1a448048b 695bd5cb4b1be962ea0a297bb5122581 0000
        00000106 000c 0001 f4865700
        00000103 001c 0001 00000001 00000001 7828f85fba40856782b13010
        """.replaceAll("\\s", "");

    private static final DraftConfig.Key KEY = new DraftConfig.Key(1, new SharedSecret("testing123"));

    /** Its nonces count up from that octet. */
    static HopSecurity protection(String time, int firstOctet) {
        RandomGenerator counting = new Random(0) {
            private static final long serialVersionUID = 1;

            @Override
            public void nextBytes(byte[] nonce) {
                for (int i = 0; i < nonce.length; i++) {
                    nonce[i] = (byte) (firstOctet + i);
                }
            }
        };
        Clock clock = Clock.fixed(Instant.parse(time), ZoneOffset.UTC);
        return new HopSecurity(
                new HopSecurity.Context(clock, ofSeconds(4), counting, key -> new NonceCache(() -> 0, ofSeconds(4), 9)),
                List.of(KEY),
                false);
    }

    @Test
    void weWriteTheVectors() {
        DraftMessage dri = new DraftMessage(
                1,
                List.of(
                        DraftAvp.of(256, 257),
                        DraftAvp.of(264, "nas@example.net"),
                        DraftAvp.of(257, bytes("c0000207")),
                        DraftAvp.of(266, 0, 0, bytes("41636d65")),
                        DraftAvp.of(258, 1)));
        DraftMessage aar = new DraftMessage(
                2,
                List.of(
                        DraftAvp.of(256, 265),
                        DraftAvp.of(263, "s;1"),
                        DraftAvp.of(264, "nas@example.net"),
                        DraftAvp.of(1, DraftSimulation.ALICE),
                        DraftAvp.of(2, "wonderland").hiddenIf(true)));
        assertThat(hex(protection("2030-01-01T00:00:00Z", 0).seal(dri))).isEqualTo(DRI);
        assertThat(hex(protection("2030-01-01T00:00:00Z", 16).seal(aar))).isEqualTo(AAR);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 7, 1000})
    void theVectorsLogInHoweverTheyAreSplit(int size) throws Exception {
        DraftSimulation world = new DraftSimulation();
        world.server("");
        DraftPeer nas = world.connect("", DraftSimulation.PORT);
        String all = DRI + AAR;
        for (int at = 0; at < all.length(); at += 2 * size) {
            nas.write(all.substring(at, Math.min(all.length(), at + 2 * size)));
        }
        assertThat(nas.read().command()).isEqualTo(257);
        nas.read();
        assertThat(nas.lastRead()).startsWith("""
            fe 01 00a8 00000002
            00000100 000c 0001 0000010a
            00000107 000b 0001 733b31 00
            00000108 0017 0001 6161612e6578616d706c652e636f6d 00
            00000191 000c 0001 00000003
            0000010c 000c 0001 00000000
            0000010d 0017 0001 6e6173406578616d706c652e6e6574 00
            00000106 000c 0001 f4865700
            00000105 0018 0001
            """.replaceAll("\\s", ""));
    }

    @Test
    void vendorComesBeforeTagAndPaddingIsNotCounted() throws Exception {
        String octets = "00000007 0011 001d 00000137 00000009 ab 000000".replace(" ", "");
        assertThat(hex(DraftAvp.of(7, 311, M | P, bytes("ab")).tagged(9).octets()))
                .isEqualTo(octets);
        DraftAvp read = DraftAvp.read(ByteBuffer.wrap(bytes(octets)));
        assertThat(List.of(
                        read.code(),
                        read.vendor(),
                        read.tag(),
                        hex(read.data()),
                        read.isMandatory(),
                        read.isProtected()))
                .containsExactly(7, 311, 9, "ab", true, true);
    }

    @ParameterizedTest
    @CsvSource({"fffffffe, true", "00000005, true", "fffffffc, false", "00000006, false"})
    void timeWrapsIn2036(String timestamp, boolean fresh) {
        DraftMessage message = new DraftMessage(0, List.of(DraftAvp.of(262, bytes(timestamp))));
        assertThat(protection("2036-02-07T06:28:17Z", 0).isFresh(message, false))
                .isEqualTo(fresh);
    }
}
