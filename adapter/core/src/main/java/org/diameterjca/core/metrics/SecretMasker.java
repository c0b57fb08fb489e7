package org.diameterjca.core.metrics;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Message;
import org.diameterjca.core.application.ApplicationPlugin;

/** Overwrites the secrets in a message's octets, and leaves its structure and length as they are. */
public final class SecretMasker {

    private static final byte MASK = '*';
    private static final int MESSAGE_HEADER = 20;
    private static final int MAX_DEPTH = 64;

    private final Dictionary dictionary;
    private final Map<AvpDefinition<?>, Integer> clearHeaders = new HashMap<>();
    private final byte[] octets;
    private final ByteBuffer numbers;

    private SecretMasker(Dictionary dictionary, List<ApplicationPlugin> applications, byte[] octets) {
        this.dictionary = dictionary;
        this.octets = octets;
        this.numbers = ByteBuffer.wrap(octets);
        applications.forEach(each -> clearHeaders.putAll(each.partlySecretAvps()));
    }

    public static byte[] mask(Dictionary dictionary, List<ApplicationPlugin> applications, Message message) {
        byte[] octets = message.encode();
        new SecretMasker(dictionary, applications, octets).maskAvps(MESSAGE_HEADER, octets.length, 0);
        return octets;
    }

    private void maskAvps(int start, int end, int depth) {
        int at = start;
        for (; depth < MAX_DEPTH && isAvp(at, end); at = next(at)) {
            maskAvp(at, depth);
        }
        hide(at, end); // what is broken or too deep may hold a secret
    }

    private void maskAvp(int at, int depth) {
        long code = Integer.toUnsignedLong(numbers.getInt(at));
        long vendor = hasVendor(at) ? Integer.toUnsignedLong(numbers.getInt(at + 8)) : 0;
        int data = at + headerLength(at);
        int end = at + length(at);
        AvpDefinition<?> known = dictionary
                .avp(code, vendor)
                .filter(found -> found.radiusAttribute().isEmpty())
                .orElse(null);
        Integer header = clearHeaders.get(known);
        if (header != null) {
            hideAfterHeader(data + header, end);
        } else if (dictionary.isSecret(Avp.of(code, vendor, false, new byte[0]))) {
            hide(data, end);
        } else if (known == null
                ? isAvp(data, end) && looksLikeGroup(data, end)
                : known.type().isGrouped()) {
            maskAvps(data, end, depth + 1);
        }
    }

    /** Flags or a length usually follow, and a decoder reads 0 there as neither broken nor fragmented. */
    private void hideAfterHeader(int start, int end) {
        hide(start, end);
        if (start < end) {
            octets[start] = 0;
        }
    }

    private boolean looksLikeGroup(int start, int end) {
        int at = start;
        while (isAvp(at, end)) {
            at = next(at);
        }
        return at >= end;
    }

    private boolean isAvp(int at, int end) {
        return end - at >= 8 && length(at) >= headerLength(at) && length(at) <= end - at;
    }

    private boolean hasVendor(int at) {
        return octets[at + 4] < 0;
    }

    private int headerLength(int at) {
        return hasVendor(at) ? 12 : 8;
    }

    private int length(int at) {
        return numbers.getInt(at + 4) & 0xffffff;
    }

    private int next(int at) {
        return at + ((length(at) + 3) & ~3);
    }

    private void hide(int start, int end) {
        if (start < end) {
            Arrays.fill(octets, start, end, MASK);
        }
    }
}
