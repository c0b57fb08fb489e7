package org.diameterjca.radius.codec;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diameterjca.api.radius.RadiusDictionary;

/**
 * Values that take several attributes: the long extended types (RFC 6929 section 2.2), and those of vendors whose
 * format has a continuation octet. In both, the high bit of a flags octet says that more follows.
 */
public final class Fragments {
    private static final int LONG_EXTENDED_1 = 245;
    private static final int LONG_EXTENDED_2 = 246;
    private static final byte MORE = (byte) 0x80;

    private Fragments() {}

    /** A long extended attribute keeps its Extended-Type and flags. A vendor's member loses its continuation octet. */
    static void join(List<Attribute> attributes, RadiusDictionary dictionary) {
        for (int i = 0; i < attributes.size(); i++) {
            Attribute first = attributes.get(i);
            int header = headerOf(first, dictionary);
            if (header == 0 || first.value.length < header) {
                continue;
            }
            ByteArrayOutputStream whole = new ByteArrayOutputStream();
            whole.writeBytes(first.value);
            Attribute last = first;
            while (last.value[header - 1] < 0
                    && i + 1 < attributes.size()
                    && continues(first, attributes.get(i + 1), header)) {
                last = attributes.remove(i + 1);
                whole.write(last.value, header, last.value.length - header);
            }
            byte[] value = whole.toByteArray();
            value[header - 1] = last.value[header - 1];
            attributes.set(i, first.withValue(first.vendor == 0 ? value : Arrays.copyOfRange(value, 1, value.length)));
        }
    }

    private static boolean continues(Attribute first, Attribute next, int header) {
        return next.isSameKind(first)
                && next.value.length >= header
                && Arrays.equals(first.value, 0, header - 1, next.value, 0, header - 1);
    }

    /** The reverse of {@link #join}. {@code room} is the most octets of an attribute's value. */
    static List<Attribute> split(Attribute whole, int room, RadiusDictionary dictionary) {
        int header = headerOf(whole, dictionary);
        if (header == 0) {
            return List.of(whole);
        }
        byte[] value = whole.vendor == 0 ? whole.value : AttributeEncryption.concat(new byte[1], whole.value);
        if (value.length <= room) {
            return List.of(whole.withValue(value));
        }
        List<Attribute> fragments = new ArrayList<>();
        for (int from = header; from < value.length; from += room - header) {
            int to = Math.min(value.length, from + room - header);
            byte[] fragment =
                    AttributeEncryption.concat(Arrays.copyOf(value, header), Arrays.copyOfRange(value, from, to));
            fragment[header - 1] = to < value.length ? MORE : 0;
            fragments.add(whole.withValue(fragment));
        }
        return fragments;
    }

    public static boolean isLongExtended(long type) {
        return type == LONG_EXTENDED_1 || type == LONG_EXTENDED_2;
    }

    /** The octets that each fragment begins with, of which the flags are the last, or 0 if there are no fragments. */
    private static int headerOf(Attribute attribute, RadiusDictionary dictionary) {
        if (attribute.vendor == 0) {
            return isLongExtended(attribute.type) ? 2 : 0;
        }
        return attribute.type != AttributeType.UNDIVIDED
                        && dictionary.formatOf(attribute.vendor).continuation()
                ? 1
                : 0;
    }
}
