package org.diameterjca.sample.ejb;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/**
 * The last row of a page of records. The next page is found by its values and not by an offset, so it costs the same
 * however far back it is, and new records don't shift it.
 *
 * @param key the record's key, or in a list of sessions the Session-Id
 */
public record RecordCursor(Instant received, long number, String key) {
    /** Empty unless the text is from {@link #toString}. */
    public static Optional<RecordCursor> parse(String text) {
        String[] parts = text.split("_", 3);
        try {
            return parts.length == 3 && parts[0].matches("[0-9]{4}-.*")
                    ? Optional.of(new RecordCursor(
                            Instant.parse(parts[0]), Long.parseLong(parts[1]), Records.column(parts[2])))
                    : Optional.empty();
        } catch (DateTimeParseException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    /** Before the newest row of the period. No record has a negative number or an empty key. */
    static RecordCursor startOf(Period period) {
        return new RecordCursor(period.to(), -1, "");
    }

    OffsetDateTime time() {
        return received.atOffset(ZoneOffset.UTC);
    }

    @Override
    public String toString() {
        return received + "_" + number + "_" + key;
    }
}
