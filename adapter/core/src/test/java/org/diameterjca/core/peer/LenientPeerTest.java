package org.diameterjca.core.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.message;

import java.util.stream.Stream;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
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

    private final SimulatedNode simulated = new SimulatedNode("peer.old.host=old.example peer.old.lenient=true");

    @ParameterizedTest
    @CsvSource({"128, true", "192, false", "192, true"})
    void aSessionIdOrAPBitIsAcceptedInCerAndDwr(int flags, boolean sessionId) {
        String first = sessionId ? avp(263, "c.example;1") : "";
        ScriptedPeer peer = simulated.connect();
        assertThat(peer.ask(message(
                                flags, HexMessages.CER, 0, 1, first + HexMessages.identity("c.example") + avp(258, 1)))
                        .resultNumber())
                .isEqualTo(2001);
        assertThat(peer.ask(message(flags, HexMessages.DWR, 0, 2, first + HexMessages.origin("c.example")))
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
        assertThat(simulated.open("c.example").ask(HexMessages.aar(1, fault)).resultNumber())
                .isEqualTo(strictResult);
        assertThat(simulated.open("old.example").ask(HexMessages.aar(2, fault)).resultNumber())
                .isEqualTo(2001);
        assertThat(simulated.node().status().repairs()).containsEntry("lenient_peer", 1L);
    }

    @Test
    void aGroupThatLacksDataIsNotFilledWithZeros() {
        String cutShort = UNPADDED_GROUP.replace("40000009 73", "4000000c 73");
        assertThat(simulated
                        .open("old.example")
                        .ask(HexMessages.aar(1, cutShort))
                        .resultNumber())
                .isEqualTo(5014);
    }

    @Test
    void aLenientPeersNameMayEndInANull() {
        assertThat(simulated.connect().ask(HexMessages.cer("c.example\0")).resultNumber())
                .isEqualTo(5004);
        assertThat(simulated.connect().ask(HexMessages.cer("old.example\0")).resultNumber())
                .isEqualTo(2001);
    }
}
