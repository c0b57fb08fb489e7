package org.diameterjca.api.value;

import org.jspecify.annotations.Nullable;

/**
 * The value of an Enumerated AVP (RFC 6733 section 4.3.1). Unlike a Java enum, it can also hold a code that the
 * dictionary does not name.
 */
public abstract class Enumerated {
    private final int code;
    private final String name;
    private final boolean known;

    /** For generated classes. A value that has no constant has its code, in decimal, as its name. */
    protected Enumerated(int code, String name) {
        this.known = !name.equals(Integer.toString(code)) && !name.equals(Integer.toUnsignedString(code));
        this.code = code;
        this.name = name;
    }

    /** Returns the number that is sent on the wire. */
    public final int code() {
        return code;
    }

    /** Returns the name of the constant, or the code in decimal if there is no constant for it. */
    public final String name() {
        return name;
    }

    /** Returns true if there is a named constant for this code. */
    public final boolean isKnown() {
        return known;
    }

    @Override
    @SuppressWarnings("EqualsGetClass") // equal codes of two enumerations are different values
    public final boolean equals(@Nullable Object other) {
        return other != null && other.getClass() == getClass() && ((Enumerated) other).code == code;
    }

    @Override
    public final int hashCode() {
        return code;
    }

    @Override
    public final String toString() {
        return isKnown() ? name + " (" + code + ")" : name;
    }
}
