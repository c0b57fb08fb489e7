package org.diameterjca.api;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.diameterjca.api.dictionary.SourceText;
import org.diameterjca.api.value.Enumerated;

/** Parses and formats the text form of AVP values. An invalid value throws {@link IllegalArgumentException}. */
final class Notation {
    static final Pattern NUMBER = Pattern.compile("-?[0-9]+");

    private Notation() {}

    static byte[] parseOctets(String text) {
        return text.startsWith("0x") ? HexFormat.of().parseHex(text.substring(2)) : text.getBytes(UTF_8);
    }

    static String formatOctets(byte[] data) {
        for (byte octet : data) {
            if (octet < ' ' || octet > '~') {
                return "0x" + HexFormat.of().formatHex(data);
            }
        }
        return quote(new String(data, US_ASCII));
    }

    static <E extends Enumerated> E parseEnumerated(String text, IntFunction<E> byCode, List<E> values) {
        if (NUMBER.matcher(text).matches()) {
            return byCode.apply(text.startsWith("-") ? Integer.parseInt(text) : Integer.parseUnsignedInt(text));
        }
        return values.stream()
                .filter(value -> lettersAndDigits(value.name()).equalsIgnoreCase(lettersAndDigits(text)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not one of "
                        + values.stream().map(Enumerated::name).toList()));
    }

    static String lettersAndDigits(String name) {
        return name.replaceAll("[-_. ]", "");
    }

    static String quote(String text) {
        return '"' + escape(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    static String escape(String text) {
        return SourceText.escape(text);
    }
}
