package org.diameterjca.radius.codec;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a RADIUS packet says, without what protects it: authenticators and encryption are the {@link PacketCodec}'s. */
public record Packet(PacketCode code, List<Attribute> attributes) {
    public @Nullable Attribute first(int type) {
        for (int i = 0; i < attributes.size(); i++) {
            if (attributes.get(i).is(type)) {
                return attributes.get(i);
            }
        }
        return null;
    }

    public boolean has(int type) {
        return first(type) != null;
    }

    public long number(int type, long ifAbsent) {
        Attribute attribute = first(type);
        return attribute == null ? ifAbsent : attribute.number();
    }

    /** The values of all such attributes, end to end. */
    public byte[] joined(int type) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        attributes.stream()
                .filter(attribute -> attribute.is(type))
                .forEach(attribute -> octets.writeBytes(attribute.value));
        return octets.toByteArray();
    }

    /** A reply, with this request's Proxy-State attributes in their order (RFC 2865 section 5.33). */
    public Packet reply(PacketCode replyCode, List<Attribute> content) {
        List<Attribute> all = new ArrayList<>(content);
        for (Attribute attribute : attributes) {
            if (attribute.is(AttributeType.PROXY_STATE)) {
                all.add(attribute);
            }
        }
        return new Packet(replyCode, all);
    }
}
