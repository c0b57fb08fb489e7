package org.diameterjca.radius.translation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.AttributeType;

/** Tagged tunnel attributes (RFC 2868) to and from Tunneling groups (RFC 7155 section 4.5). */
final class TunnelAttributes {
    private static final int MAX_TAG = 0x1f;

    private TunnelAttributes() {}

    static boolean isTagged(long type) {
        return isNumber(type)
                || type == AttributeType.TUNNEL_CLIENT_ENDPOINT
                || type == AttributeType.TUNNEL_SERVER_ENDPOINT
                || type == AttributeType.TUNNEL_PASSWORD
                || type == AttributeType.TUNNEL_PRIVATE_GROUP_ID
                || type == AttributeType.TUNNEL_ASSIGNMENT_ID
                || type == AttributeType.TUNNEL_CLIENT_AUTH_ID
                || type == AttributeType.TUNNEL_SERVER_AUTH_ID;
    }

    static boolean isNumber(long type) {
        return type == AttributeType.TUNNEL_TYPE
                || type == AttributeType.TUNNEL_MEDIUM_TYPE
                || type == AttributeType.TUNNEL_PREFERENCE;
    }

    static boolean includes(Attribute attribute) {
        return attribute.vendor == 0 && isTagged(attribute.type);
    }

    static int tagOf(Attribute attribute) {
        return attribute.value.length > 0 && (attribute.value[0] & 0xff) <= MAX_TAG ? attribute.value[0] : 0;
    }

    /** A group for each tag, in the order of the tags. If any has a tag, an AVP before each keeps its number. */
    static List<Avp> toAvps(List<Attribute> tagged) {
        SortedMap<Integer, List<Avp>> byTag = new TreeMap<>();
        for (Attribute attribute : tagged) {
            byte[] value = attribute.value;
            boolean hasTag =
                    value.length > 0 && (attribute.is(AttributeType.TUNNEL_PASSWORD) || (value[0] & 0xff) <= MAX_TAG);
            byte[] data = isNumber(attribute.type)
                    ? Attribute.of(attribute.type, attribute.number() & 0xffffff).value
                    : Arrays.copyOfRange(value, hasTag ? 1 : 0, value.length);
            byTag.computeIfAbsent(tagOf(attribute), key -> new ArrayList<>())
                    .add(AttributesToAvps.sameAs(attribute.type, data));
        }
        List<Avp> avps = new ArrayList<>();
        byTag.forEach((tag, members) -> {
            for (Avp avp : grouped(members)) {
                if (byTag.lastKey() != 0) {
                    avps.add(RadiusAttributes.tag(tag, avp));
                }
                avps.add(avp);
            }
        });
        return avps;
    }

    /** A group must have a type, a medium and both endpoints. A VLAN has no endpoints, so it gets empty ones. */
    private static List<Avp> grouped(List<Avp> members) {
        Group given = Group.of(members);
        if (!given.has(Avps.TUNNEL_TYPE) || !given.has(Avps.TUNNEL_MEDIUM_TYPE)) {
            return members;
        }
        List<Avp> all = new ArrayList<>(members);
        Stream.of(Avps.TUNNEL_CLIENT_ENDPOINT, Avps.TUNNEL_SERVER_ENDPOINT)
                .filter(endpoint -> !given.has(endpoint))
                .forEach(endpoint -> all.add(endpoint.of("")));
        return List.of(AvpDefinition.of(Avps.TUNNELING.name(), Avps.TUNNELING.code(), AvpType.GROUPED)
                .mandatory()
                .of(Group.of(all)));
    }

    /** A Tunneling group or a loose member, with the tag that its sender has asked for. */
    record Tagged(Avp avp, OptionalInt tag) {}

    /**
     * Groups without a tag get the free ones. A lone tunnel has the tag 0, as RFC 3580 section 3.31 wants of a VLAN.
     */
    static List<Attribute> toAttributes(List<Tagged> tunnels) {
        BitSet taken = new BitSet();
        tunnels.forEach(tunnel -> tunnel.tag.ifPresent(taken::set));
        List<Attribute> attributes = new ArrayList<>();
        for (Tagged tunnel : tunnels) {
            if (!tunnel.avp.is(Avps.TUNNELING)) {
                add(tunnel.avp, tunnel.tag.orElse(0), attributes);
                continue;
            }
            int tag = tunnel.tag.orElse(tunnels.size() == 1 ? 0 : taken.nextClearBit(1));
            if (tag > MAX_TAG) {
                throw new InvalidMessageException(
                        ResultCode.AVP_OCCURS_TOO_MANY_TIMES,
                        "RADIUS has tags for only " + MAX_TAG + " tunnels",
                        tunnel.avp);
            }
            taken.set(tag);
            for (Avp member : Avps.TUNNELING.read(tunnel.avp).avps()) {
                add(member, tag, attributes);
            }
        }
        return attributes;
    }

    private static void add(Avp member, int tag, List<Attribute> attributes) {
        byte[] data =
                member.vendorId() == 0 && isTagged(member.code()) ? AttributesToAvps.valueOf(member) : member.data();
        int type = (int) member.code();
        if (member.vendorId() != 0 || !isTagged(member.code())) {
            AvpsToAttributes.leaveOut(member);
        } else if (isNumber(type)) {
            if (data.length != Integer.BYTES || data[0] != 0) {
                throw new InvalidMessageException(
                        ResultCode.INVALID_AVP_VALUE,
                        AvpsToAttributes.nameOf(member) + " doesn't fit the three octets that RADIUS has for it",
                        member);
            }
            data[0] = (byte) tag;
            attributes.add(Attribute.of(type, data));
        } else if (data.length > 0) {
            boolean needsTag = tag != 0 || type == AttributeType.TUNNEL_PASSWORD || (data[0] & 0xff) <= MAX_TAG;
            attributes.add(Attribute.of(
                    type, needsTag ? AttributeEncryption.concat(new byte[] {(byte) tag}, data) : data));
        }
    }
}
