package org.diameterjca.sample.ejb;

import java.time.Instant;

/** A time from {@code from} up to, but not including, {@code to}. */
public record Period(Instant from, Instant to) {
    public static final Period ALWAYS = new Period(Instant.EPOCH, Instant.parse("9999-01-01T00:00:00Z"));
}
