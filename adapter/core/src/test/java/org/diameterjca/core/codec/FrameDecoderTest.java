package org.diameterjca.core.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.SAMPLE_DWR;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FrameDecoderTest implements FrameDecoder.Sink {
    private final List<String> events = new ArrayList<>();

    static Stream<Arguments> streams() {
        String ids = "80000118 00000000 00000007 00000007";
        return Stream.of(
                arguments("01000014" + ids, "message 7, message 1"),
                arguments("01000040" + ids + avp(1, "x".repeat(36)), "message 7, message 1"),
                arguments("01000044" + ids + avp(1, "x".repeat(40)), "5015 for 7, message 1"),
                arguments("01000015" + ids + "00", "5015 for 7, message 1"),
                arguments("0100001c" + ids + "00000116 40000000", "5014 for 7, message 1"),
                arguments("02000014" + ids, "5011 for 7, message 1"),
                arguments("01000013" + ids, "5015 for 7, lost"),
                arguments("01000000" + ids, "5015 for 7, lost"),
                arguments("02000015" + ids, "lost"),
                arguments("16030100" + ids, "lost"));
    }

    @ParameterizedTest
    @MethodSource("streams")
    void findsTheSameInPiecesOfAnySize(String first, String expected) {
        byte[] octets = bytes(first + SAMPLE_DWR);
        for (int size = 1; size <= octets.length; size++) {
            events.clear();
            FrameDecoder decoder = new FrameDecoder(64, this);
            for (int at = 0; at < octets.length; at += size) {
                ByteBuffer piece = ByteBuffer.wrap(octets, at, Math.min(size, octets.length - at));
                while (piece.hasRemaining()) {
                    decoder.decodeNext(piece);
                }
            }
            assertThat(String.join(", ", events)).as("in pieces of %d", size).isEqualTo(expected);
        }
    }

    @Override
    public void onMessage(Message message) {
        events.add("message " + message.hopByHopId());
    }

    @Override
    public void onMalformed(InvalidMessageException fault) {
        events.add(fault.resultCode().code() + " for "
                + fault.faultyMessage().orElseThrow().hopByHopId());
    }

    @Override
    public void onFramingLost(String reason) {
        events.add("lost");
    }
}
