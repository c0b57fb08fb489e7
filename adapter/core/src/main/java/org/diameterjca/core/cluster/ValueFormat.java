package org.diameterjca.core.cluster;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import org.diameterjca.api.SessionStoreException;

/**
 * The form of every value in a shared store: the format's version, then fields, with a space before each. It is text
 * because every provider stores and compares a String by its content, with no Java serialization.
 */
public final class ValueFormat {
    private static final int VERSION = 2;
    private static final int ESCAPE_DIGITS = 4;

    private final String[] fields;
    private int position = 1;

    private ValueFormat(String value) {
        fields = value.split(" ", -1);
    }

    public static String write(List<?> fields) {
        StringBuilder value = new StringBuilder(256).append(VERSION);
        for (Object field : fields) {
            value.append(' ');
            String text = field.toString();
            for (int i = 0; i < text.length(); i++) {
                char c = text.charAt(i);
                // Half a surrogate pair would not survive a provider's UTF-8.
                if (c <= ' ' || c == '%' || Character.isSurrogate(c)) {
                    value.append('%').append(HexFormat.of().toHexDigits(c));
                } else {
                    value.append(c);
                }
            }
        }
        return value.toString();
    }

    /** Throws a {@link SessionStoreException} that names the key if the value is damaged, or of another format. */
    public static <T> T read(String key, String value, Function<ValueFormat, T> reader) {
        ValueFormat fields = new ValueFormat(value);
        String version = fields.fields[0];
        if (!fields.isKnown() && version.matches("[0-9]{1,9}")) {
            throw new SessionStoreException(
                    "The store's entry " + key + " is in format " + version + "; this release reads up to " + VERSION,
                    null);
        }
        try {
            if (fields.isKnown()) {
                return reader.apply(fields);
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw damaged(key); // without the cause, which quotes the value
        }
        throw damaged(key);
    }

    private static SessionStoreException damaged(String key) {
        return new SessionStoreException("The store's entry " + key + " is damaged, or not this adapter's", null);
    }

    private boolean isKnown() {
        return isFormat1() || fields[0].equals("2");
    }

    public boolean isFormat1() {
        return fields[0].equals("1");
    }

    public boolean hasMore() {
        return position < fields.length;
    }

    public String text() {
        String field = fields[position++];
        int escape = field.indexOf('%');
        if (escape < 0) {
            return field;
        }
        StringBuilder text = new StringBuilder();
        int from = 0;
        for (; escape >= 0; escape = field.indexOf('%', from)) {
            text.append(field, from, escape);
            from = escape + 1 + ESCAPE_DIGITS;
            text.append((char) HexFormat.fromHexDigits(field, escape + 1, from));
        }
        return text.append(field, from, field.length()).toString();
    }

    public long number() {
        return Long.parseLong(text());
    }

    /** Written as 0 or 1. */
    public boolean flag() {
        return number() != 0;
    }

    public List<String> rest() {
        List<String> rest = new ArrayList<>();
        while (hasMore()) {
            rest.add(text());
        }
        return rest;
    }
}
