package org.diameterjca.sample.users;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ChapAuth;
import org.diameterjca.api.Group;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.api.radius.RadiusAttribute;
import org.diameterjca.api.radius.RadiusType;
import org.diameterjca.sample.users.AttributeName.Diameter;
import org.diameterjca.sample.users.AttributeName.Radius;

/** Finds an attribute's values in a Diameter request, as a RADIUS server would find them in the packet. */
final class RequestValues {
    private RequestValues() {}

    /** Throws {@link IllegalArgumentException} if no request can show this attribute. */
    static Function<Request, List<byte[]>> of(AttributeName name) {
        if (name instanceof Diameter avp) {
            return request -> dataOf(request, avp.definition());
        }
        Radius radius = (Radius) name;
        if (radius.is(RadiusTypes.MESSAGE_AUTHENTICATOR)
                || radius.is(RadiusTypes.PROXY_STATE)
                || radius.is(RadiusTypes.VENDOR_SPECIFIC)) {
            throw new IllegalArgumentException("the RADIUS gateway does not pass it on");
        }
        if (radius.is(RadiusTypes.EAP_MESSAGE)) {
            return request -> dataOf(request, Avps.EAP_PAYLOAD);
        }
        if (radius.is(RadiusTypes.CHAP_PASSWORD)) {
            return request -> request.find(Avps.CHAP_AUTH).stream()
                    .map(RequestValues::chapPassword)
                    .toList();
        }
        if (radius.is(RadiusTypes.EVENT_TIMESTAMP)) {
            return request -> request.find(Avps.EVENT_TIMESTAMP).stream()
                    .map(time -> ByteBuffer.allocate(Integer.BYTES)
                            .putInt((int) time.getEpochSecond())
                            .array())
                    .toList();
        }
        return request -> valuesOf(request, radius);
    }

    private static List<byte[]> dataOf(Request request, AvpDefinition<?> definition) {
        return request.avps().stream()
                .filter(avp -> avp.is(definition))
                .map(Avp::data)
                .toList();
    }

    private static byte[] chapPassword(ChapAuth chap) {
        byte[] response = chap.chapResponse().orElse(new byte[0]);
        return ByteBuffer.allocate(chap.chapIdent().length + response.length)
                .put(chap.chapIdent())
                .put(response)
                .array();
    }

    /** The copies that the gateway has left out count too, since a check is satisfied by any copy. */
    private static List<byte[]> valuesOf(Request request, Radius name) {
        RadiusAttribute attribute = name.attribute();
        boolean tunnel = RadiusTypes.tunnelAttribute(attribute).isPresent();
        List<byte[]> values = new ArrayList<>(1);
        List<Avp> avps = request.avps();
        for (int i = 0; i < avps.size(); i++) {
            Avp avp = avps.get(i);
            if (!tunnel) {
                addCarried(avp, name, values);
            } else if (name.tag() == 0
                    || name.tag() == RadiusAttributes.tagAt(avps, i).orElse(0)) {
                for (Avp member :
                        avp.is(Avps.TUNNELING) ? Avps.TUNNELING.read(avp).avps() : List.of(avp)) {
                    if (carries(member, attribute)) {
                        add(dataOf(member, name), name, values);
                    }
                }
            }
        }
        if (!name.is(RadiusTypes.USER_NAME) && !name.is(RadiusTypes.USER_PASSWORD)) {
            RadiusAttributes.originals(request).forEach(original -> addCarried(original, name, values));
        }
        return values;
    }

    private static boolean carries(Avp avp, RadiusAttribute attribute) {
        return avp.code() == attribute.code() && avp.vendorId() == attribute.vendorId();
    }

    private static void addCarried(Avp avp, Radius name, List<byte[]> values) {
        RadiusAttribute attribute = name.attribute();
        if (carries(avp, attribute)) {
            for (byte[] value : attribute.unwrap(dataOf(avp, name))) {
                if (name.tag() == 0 || name.tag() == attribute.tagOf(value)) {
                    add(attribute.withoutTag(value), name, values);
                }
            }
        }
    }

    /** The gateway has escaped text that is not UTF-8. */
    private static byte[] dataOf(Avp avp, Radius name) {
        return name.standardAvp()
                .map(known -> RadiusAttributes.values(Group.of(avp), known).get(0))
                .orElseGet(avp::data);
    }

    /** Values that mean the same get the same octets. An empty or invalid one counts as absent. */
    private static void add(byte[] value, Radius name, List<byte[]> values) {
        RadiusType type = name.attribute().type();
        int length = value.length;
        while (type == RadiusType.TEXT
                && length > 0
                && value[length - 1] == 0
                && !name.is(RadiusTypes.USER_NAME)
                && !name.is(RadiusTypes.USER_PASSWORD)) {
            length--;
        }
        if (length > 0 && type.allowsLength(length)) {
            values.add(Arrays.copyOf(value, type == RadiusType.IPV6PREFIX ? type.maxLength() : length));
        }
    }
}
