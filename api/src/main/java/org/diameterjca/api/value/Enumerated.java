package org.diameterjca.api.value;

import org.jspecify.annotations.Nullable;

/** A value of an Enumerated AVP. Unlike a Java enum, it can also hold a code that has no name here. */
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

    /** The number on the wire. */
    public final int code() {
        return code;
    }

    /** The constant's name, or the code in decimal where there is no constant. */
    public final String name() {
        return name;
    }

    /** Whether a constant stands for this code. */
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
