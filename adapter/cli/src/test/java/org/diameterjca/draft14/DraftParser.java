package org.diameterjca.draft14;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.draft14.translation.MessageReader;
import org.diameterjca.draft14.translation.NaiMapping;
import org.diameterjca.draft14.wire.BadMessageException;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.diameterjca.draft14.wire.DraftFrameDecoder;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.MessageRejectException;

/** The way into the draft's decoder for the tests of all parsers. */
public final class DraftParser {
    public static final Class<? extends Exception> TYPED = BadMessageException.class;

    private static final NaiMapping NAMES =
            new NaiMapping(new NaiMapping.Name("aaa.example.com", "example.com"), () -> 0);

    private DraftParser() {}

    /** With no check of the ICV, which would end the reading of every damaged one. */
    public static void read(byte[] octets) throws Exception {
        DraftFrameDecoder framer = new DraftFrameDecoder(MemoryBudget.forLargeMessages());
        for (ByteBuffer input = ByteBuffer.wrap(octets); input.hasRemaining(); ) {
            byte[] frame = framer.next(input);
            if (frame != null) {
                translate(DraftMessage.decode(frame));
            }
        }
    }

    private static void translate(DraftMessage message) throws BadMessageException {
        try {
            DraftCommand exchange =
                    DraftCommand.ofRequest(message.commandCode()).orElse(null);
            if (exchange != null) {
                new MessageReader(NAMES, message, exchange).request(1, 1);
            }
        } catch (MessageRejectException rejection) {
            throw new BadMessageException(DraftDropCause.MALFORMED, rejection.getMessage());
        }
    }

    public static List<byte[]> samples() {
        String login = """
            fe010000 00000002 00000100000c000100000109 00000107000b0001733b3100
            00000108001700016e6173406578616d706c652e6e657400 0000000100190001616c696365406578616d706c652e636f6d000000
            00000003001900010707070707070707070707070707070707000000 0000004000100009000000010000000d
            00000191000c000100000003 00000106000c0001f4865700
            """;
        byte[] frame = HexFormat.of().parseHex(login.replaceAll("\\s", ""));
        return List.of(ByteBuffer.wrap(frame).putShort(2, (short) frame.length).array());
    }
}
