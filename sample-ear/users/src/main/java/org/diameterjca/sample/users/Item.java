package org.diameterjca.sample.users;

/**
 * One {@code Name operator value} of a users file.
 *
 * @param value without its quotes, and as {@link RadiusText#of} writes its octets
 */
record Item(String name, String operator, String value, Kind kind) {
    /** What the value's quotes make of it. */
    enum Kind {
        LITERAL,
        /** It has a {@code %{...}} in double quotes. */
        TEMPLATE,
        /** It is in back quotes, so FreeRADIUS would run it. */
        COMMAND
    }

    boolean is(String other) {
        return name.equalsIgnoreCase(other);
    }

    /** Without the value, which may be a password. */
    @Override
    public String toString() {
        return name + " " + operator;
    }
}
