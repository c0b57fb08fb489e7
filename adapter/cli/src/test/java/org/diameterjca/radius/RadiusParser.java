package org.diameterjca.radius;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.PacketFramer;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.translation.AttributesToAvps;

/** The way into the RADIUS codec for the tests of all parsers. */
public final class RadiusParser {
    public static final Class<? extends Exception> TYPED = PacketDroppedException.class;

    private static final PacketCodec CODEC =
            new PacketCodec(new SharedSecret("s"), false, new Random(1), RadiusDictionary.standard());

    private RadiusParser() {}

    public static void read(byte[] datagram) throws Exception {
        Packet packet = CODEC.readRequest(datagram);
        try {
            AttributesToAvps.of(packet);
        } catch (InvalidMessageException fault) {
            throw new PacketDroppedException(RadiusDropCause.MALFORMED, fault.getMessage());
        }
    }

    /** As a TLS connection brings them: several packets, in reads of seven octets. */
    public static void readStream(byte[] octets) throws Exception {
        PacketFramer framer = new PacketFramer();
        for (int at = 0; at < octets.length; at += 7) {
            ByteBuffer input = ByteBuffer.wrap(octets, at, Math.min(7, octets.length - at));
            while (input.hasRemaining()) {
                byte[] packet = framer.next(input);
                if (packet != null) {
                    read(packet);
                }
            }
        }
    }

    public static List<byte[]> streams() {
        return List.of(AttributeEncryption.concat(samples().get(0), samples().get(0)));
    }

    /** With no Message-Authenticator, which would end the reading of every damaged one. */
    public static List<byte[]> samples() {
        String attributes = "0107616c696365 0212" + "5a".repeat(16)
                + "0406c0000201 060600000002 3d0600000005 400601000003 410601000001 42040131 43040132"
                + " 1a0c000000090106612d6231 0313"
                + "07".repeat(17) + "6108002020010db8 2a0600000001 340600000002 370665000000 310600000001"
                + " 4515018001c4c0b085fa5eb0625ac9961a3b2273b4";
        byte[] packet = HexFormat.of().parseHex(("01010000" + "11".repeat(16) + attributes).replace(" ", ""));
        return List.of(
                ByteBuffer.wrap(packet).putShort(2, (short) packet.length).array());
    }
}
