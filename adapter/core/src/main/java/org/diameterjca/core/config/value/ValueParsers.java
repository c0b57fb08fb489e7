package org.diameterjca.core.config.value;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.value.Address;

/** Parsers for the values of settings. A wrong value throws {@link IllegalArgumentException}. */
public final class ValueParsers {
    private static final Pattern NAME = Pattern.compile("[a-z0-9_-]+(?:\\.[a-z0-9_-]+)*+");
    private static final Pattern AMOUNT = Pattern.compile("([0-9]{1,9})\\s*([a-z]*)");

    private ValueParsers() {}

    /** Items between spaces or commas. */
    public static <T> List<T> list(String text, Function<String, T> item) {
        return Pattern.compile("[\\s,]+")
                .splitAsStream(text)
                .filter(word -> !word.isEmpty())
                .map(item)
                .toList();
    }

    public static <T> Function<String, List<T>> listOf(Function<String, T> item) {
        return text -> list(text, item);
    }

    public static Function<String, Integer> integerIn(int min, int max) {
        return text -> integer(text, min, max);
    }

    public static Function<String, Duration> durationFrom(String min) {
        return text -> duration(text, duration(min, Duration.ZERO));
    }

    public static Function<String, Long> sizeIn(long min, long max) {
        return text -> size(text, min, max);
    }

    /** The lower-case name of one of an enum's constants. */
    public static <E extends Enum<E>> Function<String, E> constantOf(Class<E> type) {
        return text -> oneOf(
                text,
                List.of(type.getEnumConstants()),
                constant -> constant.name().toLowerCase(Locale.ROOT));
    }

    /** A host's or realm's name, in lower case. */
    public static String name(String text) {
        String name = text.toLowerCase(Locale.ROOT);
        if (name.length() > 255 || !NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a name like aaa.example.com");
        }
        return name;
    }

    /** A name or an IP address; IPv6 may be in brackets. */
    public static String host(String text) {
        String bare = text.startsWith("[") && text.endsWith("]") ? text.substring(1, text.length() - 1) : text;
        return bare.contains(":") ? Address.parse(bare).toString() : name(bare);
    }

    public static long number(String text, long min, long max) {
        if (!text.matches("[0-9]{1,18}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
            throw new IllegalArgumentException("'" + text + "' is not a number from " + min + " to " + max);
        }
        return Long.parseLong(text);
    }

    public static int integer(String text, int min, int max) {
        return (int) number(text, min, max);
    }

    /** {@code auto} is half the cores, which leaves the rest to the beans; at most 8, to spare the server's pool. */
    public static int threads(String text) {
        return text.equalsIgnoreCase("auto")
                ? Math.max(1, Math.min(8, Runtime.getRuntime().availableProcessors() / 2))
                : integer(text, 1, 256);
    }

    /** A constant's name, in any letter case, with hyphens or underscores. */
    public static <E> E oneOf(String text, List<E> values, Function<E, String> name) {
        return values.stream()
                .filter(value -> name.apply(value).equalsIgnoreCase(text.replace('-', '_')))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not one of "
                        + values.stream().map(name).toList()));
    }

    public static Set<Long> applicationIds(String text) {
        return Set.copyOf(list(text, word -> Application.parse(word).id()));
    }

    public static boolean bool(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException("'" + text + "' is neither true nor false");
        };
    }

    public static Duration duration(String text, Duration min) {
        Map<String, Long> millis = Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L);
        Duration duration = Duration.ofMillis(amount(text, millis, "a time with its unit, like 500ms, 30s, 5m or 1h"));
        if (duration.compareTo(min) < 0 || duration.toDays() >= 365) {
            throw new IllegalArgumentException("'" + text + "' is not between " + format(min) + " and a year");
        }
        return duration;
    }

    public static String format(Duration duration) {
        return duration.toMillis() % 1000 == 0 ? duration.toSeconds() + "s" : duration.toMillis() + "ms";
    }

    public static long size(String text, long min, long max) {
        long octets = amount(
                text,
                Map.of("", 1L, "kib", 1L << 10, "mib", 1L << 20, "gib", 1L << 30),
                "a size like 65536, 64KiB or 1MiB");
        if (octets < min || octets > max) {
            throw new IllegalArgumentException("'" + text + "' is not from " + min + " to " + max + " octets");
        }
        return octets;
    }

    private static long amount(String text, Map<String, Long> units, String expected) {
        Matcher amount = AMOUNT.matcher(text.toLowerCase(Locale.ROOT));
        Long unit = amount.matches() ? units.get(amount.group(2)) : null;
        if (unit == null) {
            throw new IllegalArgumentException("'" + text + "' is not " + expected);
        }
        return Long.parseLong(amount.group(1)) * unit;
    }
}
