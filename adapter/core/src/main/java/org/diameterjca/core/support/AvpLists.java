package org.diameterjca.core.support;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;

/** Lists of AVPs as octets, each padded with zeros. The API has this only for whole messages. */
public final class AvpLists {
    private static final int HEADER = 20;
    private static final Request CARRIER = Request.builder(0, 0).build();

    private AvpLists() {}

    public static byte[] encode(List<Avp> avps) {
        byte[] message = CARRIER.withAvps(avps).encode();
        return Arrays.copyOfRange(message, HEADER, message.length);
    }

    /** Throws an {@link InvalidMessageException} if a length is wrong. */
    public static List<Avp> decode(byte[] octets) {
        ByteBuffer message = ByteBuffer.allocate(HEADER + octets.length);
        message.putInt(0, 1 << 24 | message.capacity()).put(HEADER, octets);
        return Message.decode(message).avps();
    }
}
