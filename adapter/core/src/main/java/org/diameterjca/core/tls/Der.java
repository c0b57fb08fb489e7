package org.diameterjca.core.tls;

import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** One element of DER (X.690), for the few structures in key files that the JDK doesn't read. */
final class Der {
    private static final int MAX_LENGTH_OCTETS = 3;

    private final byte[] octets;
    private final int start;
    private final int content;
    private final int end;

    private Der(byte[] octets, int start, int limit) throws IOException {
        int lengthOctets = start + 2 > limit || octets[start + 1] >= 0 ? 0 : octets[start + 1] & 0x7f;
        this.octets = octets;
        this.start = start;
        this.content = start + 2 + lengthOctets;
        if (content > limit || lengthOctets > MAX_LENGTH_OCTETS) {
            throw damaged();
        }
        this.end = content
                + (lengthOctets == 0
                        ? octets[start + 1] & 0x7f
                        : new BigInteger(1, octets, start + 2, lengthOctets).intValue());
        if (end > limit) {
            throw damaged();
        }
    }

    /** The elements that follow each other in these octets. */
    static List<Der> parse(byte[] octets) throws IOException {
        return parse(octets, 0, octets.length);
    }

    private static List<Der> parse(byte[] octets, int from, int to) throws IOException {
        List<Der> elements = new ArrayList<>();
        for (int at = from; at < to; at = elements.get(elements.size() - 1).end) {
            elements.add(new Der(octets, at, to));
        }
        if (elements.isEmpty()) {
            throw damaged();
        }
        return elements;
    }

    private static IOException damaged() {
        return new IOException("it is damaged: its DER ends too early");
    }

    int tag() {
        return octets[start] & 0xff;
    }

    byte[] encoded() {
        return Arrays.copyOfRange(octets, start, end);
    }

    byte[] content() {
        return Arrays.copyOfRange(octets, content, end);
    }

    /** The content in hexadecimal, by which an object identifier is compared. */
    String hex() {
        return HexFormat.of().formatHex(octets, content, end);
    }

    List<Der> members() throws IOException {
        return content == end ? List.of() : parse(octets, content, end);
    }

    Der member(int index) throws IOException {
        List<Der> members = members();
        if (index >= members.size()) {
            throw damaged();
        }
        return members.get(index);
    }
}
