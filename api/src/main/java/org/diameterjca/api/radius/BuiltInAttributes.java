package org.diameterjca.api.radius;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.diameterjca.api.radius.RadiusAttribute.Encryption;

/** Reads the attributes that are known without a file. The resource {@code attributes.txt} explains its format. */
final class BuiltInAttributes {
    private BuiltInAttributes() {}

    static Declarations read() {
        Declarations declared = new Declarations();
        long vendor = 0;
        for (String statement : text().replaceAll("#.*", "").strip().split("\\s*\n(?=\\S)", -1)) {
            List<String> words = List.of(statement.split("\\s+", -1));
            if (words.get(0).equals("vendor")) {
                vendor = Long.parseLong(words.get(2));
                declared.vendorIds.put(words.get(1), vendor);
            } else {
                declare(words, vendor, declared);
            }
        }
        return declared;
    }

    private static String text() {
        try (InputStream in = Objects.requireNonNull(BuiltInAttributes.class.getResourceAsStream("attributes.txt"))) {
            return new String(in.readAllBytes(), US_ASCII);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void declare(List<String> words, long vendor, Declarations declared) {
        String[] numbers = words.get(0).split("\\.", -1);
        Position position = Position.of(vendor, Long.parseLong(numbers[0]));
        for (int i = 1; i < numbers.length; i++) {
            position = position.member(Long.parseLong(numbers[i]));
        }
        boolean container = words.get(2).equals("container");
        RadiusType type =
                container ? RadiusType.OCTETS : RadiusType.valueOf(words.get(2).toUpperCase(Locale.ROOT));
        Encryption encryption = words.contains("salted")
                ? Encryption.TUNNEL_PASSWORD
                : words.contains("hidden") ? Encryption.USER_PASSWORD : Encryption.NONE;
        for (String name : words.get(1).split("\\|", -1)) {
            declared.add(new Declaration(
                    name, position, type, container, words.contains("tagged"), encryption, words.contains("secret")));
        }
        for (String word : words) {
            String[] value = word.split("=", -1);
            if (value.length == 2) {
                declared.values.add(new Declarations.Value(position, value[0], Long.parseLong(value[1])));
            }
        }
    }
}
