package org.diameterjca.api.radius;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Dates as FreeRADIUS reads them, such as "Jan 1 2037" or "1 January 2037 12:30", in this machine's time zone. */
final class Dates {
    private Dates() {}

    /** Returns seconds since 1970. It also reads ISO 8601 with an offset, and honours a closing "UTC" or "GMT". */
    static long parse(String text) {
        try {
            return text.matches("[0-9]{4}-.*T.*") ? OffsetDateTime.parse(text).toEpochSecond() : parseWords(text);
        } catch (DateTimeException e) {
            throw notADate();
        }
    }

    private static long parseWords(String text) {
        List<String> words =
                new ArrayList<>(List.of(text.strip().toUpperCase(Locale.ROOT).split("[\\s,]+", -1)));
        ZoneId zone = words.remove("UTC") || words.remove("GMT") ? ZoneOffset.UTC : ZoneId.systemDefault();
        String[] clock = words.stream().anyMatch(word -> word.contains(":"))
                ? take(words, word -> word.matches("[0-9]{1,2}(:[0-9]{1,2}){1,2}"))
                        .split(":", -1)
                : new String[] {"0", "0"};
        LocalTime time = LocalTime.of(
                Integer.parseInt(clock[0]),
                Integer.parseInt(clock[1]),
                clock.length > 2 ? Integer.parseInt(clock[2]) : 0);
        String month = take(words, word -> word.matches("[A-Z]{3,}"));
        LocalDate date = LocalDate.of(
                Integer.parseInt(take(words, word -> word.matches("[0-9]{4}"))),
                Stream.of(Month.values())
                        .filter(each -> each.name().startsWith(month))
                        .findFirst()
                        .orElseThrow(Dates::notADate),
                Integer.parseInt(take(words, word -> word.matches("[0-9]{1,2}"))));
        // FreeRADIUS prints its own zone's abbreviation after the time, and ignores it when it reads one.
        if (!String.join(" ", words).matches("[A-Z]{0,5}")) {
            throw notADate();
        }
        return date.atTime(time).atZone(zone).toEpochSecond();
    }

    private static String take(List<String> words, Predicate<String> wanted) {
        String word = words.stream().filter(wanted).findFirst().orElseThrow(Dates::notADate);
        words.remove(word);
        return word;
    }

    private static IllegalArgumentException notADate() {
        return new IllegalArgumentException("the value is not a date like \"Jan 31 2030\" or \"31 Jan 2030 12:00:00\"");
    }
}
