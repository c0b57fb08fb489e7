package org.diameterjca.core.config.value;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An application as the capabilities exchange names it. A {@code vendorId} of 0 is the IETF. */
public record Application(long id, boolean accounting, long vendorId) {
    public static final long BASE = 0;
    public static final long BASE_ACCOUNTING = 3;
    public static final long RELAY = 0xffffffffL;

    private static final long DIALECT_ONLY = 0xffffff00L;
    private static final Pattern SYNTAX = Pattern.compile("(acct:)?(?:([0-9]+):)?([0-9]+)", Pattern.CASE_INSENSITIVE);

    /** Reads {@code 4}, {@code acct:1} or, with a vendor, {@code 10415:16777251}. */
    public static Application parse(String text) {
        Matcher parts = SYNTAX.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not like 1, acct:1 or 10415:16777251");
        }
        long id = ValueParsers.number(parts.group(3), 0, RELAY - 1);
        long vendorId = parts.group(2) == null ? 0 : ValueParsers.number(parts.group(2), 0, 0xffffffffL);
        return new Application(id, parts.group(1) != null || id == BASE_ACCOUNTING, vendorId);
    }

    /** Stands for an application of a wire dialect that the RFCs lack. It passes only between that dialect's peers. */
    public static long dialectOnly(int extension) {
        return DIALECT_ONLY + extension;
    }

    public static boolean isDialectOnly(long id) {
        return id > DIALECT_ONLY && id < RELAY;
    }

    /** What relay and redirect agents advertise (RFC 6733 section 2.4). */
    public static Application relay() {
        return new Application(RELAY, false, 0);
    }

    @Override
    public String toString() {
        return (accounting && id != BASE_ACCOUNTING ? "acct:" : "") + (vendorId == 0 ? "" : vendorId + ":") + id;
    }
}
