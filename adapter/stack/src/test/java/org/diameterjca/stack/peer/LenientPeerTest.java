package org.diameterjca.stack.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.stack.testing.Octets.avp;
import static org.diameterjca.stack.testing.Octets.message;

import java.util.stream.Stream;
import org.diameterjca.stack.testing.Bench;
import org.diameterjca.stack.testing.Octets;
import org.diameterjca.stack.testing.ScriptedPeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Faults of real equipment that every peer may have, and those that only a {@code lenient} one may. */
class LenientPeerTest {
    /** A Proxy-Info of 29 octets: its last member has 9, and no padding within the group. */
    private static final String UNPADDED_GROUP =
            "0000011c 4000001d 00000118 40000009 70000000 00000021 40000009 73000000";

    private final Bench bench = new Bench("peer.old.host=old.example peer.old.lenient=true");

    @ParameterizedTest
    @CsvSource({"128, true", "192, false", "192, true"})
    void aSessionIdOrAPBitIsAcceptedInCerAndDwr(int flags, boolean sessionId) {
        String first = sessionId ? avp(263, "c.example;1") : "";
        ScriptedPeer peer = bench.connect();
        assertThat(peer.ask(message(flags, Octets.CER, 0, 1, first + Octets.identity("c.example") + avp(258, 1)))
                        .resultNumber())
                .isEqualTo(2001);
        assertThat(peer.ask(message(flags, Octets.DWR, 0, 2, first + Octets.origin("c.example")))
                        .resultNumber())
                .isEqualTo(2001);
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of(UNPADDED_GROUP, 5014),
                Arguments.of(avp(32, "ap\0"), 5004),
                Arguments.of(avp(5, 0, "00000001"), 3009));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void onlyALenientPeersFaultIsRepaired(String fault, int strictResult) {
        assertThat(bench.open("c.example").ask(Octets.aar(1, fault)).resultNumber())
                .isEqualTo(strictResult);
        assertThat(bench.open("old.example").ask(Octets.aar(2, fault)).resultNumber())
                .isEqualTo(2001);
        assertThat(bench.node().status().repairs()).containsEntry("lenient_peer", 1L);
    }

    @Test
    void aGroupThatLacksDataIsNotFilledWithZeros() {
        String cutShort = UNPADDED_GROUP.replace("40000009 73", "4000000c 73");
        assertThat(bench.open("old.example").ask(Octets.aar(1, cutShort)).resultNumber())
                .isEqualTo(5014);
    }

    @Test
    void aLenientPeersNameMayEndInANull() {
        assertThat(bench.connect().ask(Octets.cer("c.example\0")).resultNumber())
                .isEqualTo(5004);
        assertThat(bench.connect().ask(Octets.cer("old.example\0")).resultNumber())
                .isEqualTo(2001);
    }
}
