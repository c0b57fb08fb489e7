package org.diameterjca.radius;

import java.util.List;
import java.util.Random;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;

/** Short ways to write attributes. */
final class Packets {
    static final String SECRET = "xyzzy5461";

    private Packets() {}

    static PacketCodec codec(String secret) {
        return new PacketCodec(new SharedSecret(secret), true, new Random(1), RadiusDictionary.standard());
    }

    static Attribute hex(int type, String value) {
        return Attribute.of(type, HexMessages.bytes(value));
    }

    static Packet packet(PacketCode code, Attribute... attributes) {
        return new Packet(code, List.of(attributes));
    }

    /** Each as its type and its value in hexadecimal. */
    static List<String> shown(List<Attribute> attributes) {
        return attributes.stream()
                .map(attribute -> (attribute.vendor == 0 ? "" : attribute.vendor + ":") + attribute.type + "="
                        + HexMessages.hex(attribute.value))
                .toList();
    }
}
