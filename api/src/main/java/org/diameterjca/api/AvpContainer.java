package org.diameterjca.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A sequence of AVPs: a {@link Message} or the contents of a Grouped AVP. The methods search only this level, not the
 * members of nested groups. Values are decoded on demand, so reading an AVP whose data does not match its definition's
 * type throws {@link InvalidMessageException}.
 */
public abstract class AvpContainer {
    final byte[] bytes;
    final int[] offsets;

    // A bit for each code that is present, modulo 64. Most look-ups are for an absent AVP, and end here.
    private final long radiusCodes;
    private final long diameterCodes;

    AvpContainer(byte[] bytes, int[] offsets) {
        this.bytes = bytes;
        this.offsets = offsets;
        long radius = 0;
        long diameter = 0;
        for (int offset : offsets) {
            int code = Wire.getInt(bytes, offset);
            if (isRadius(code)) {
                radius |= 1L << code;
            } else {
                diameter |= 1L << code;
            }
        }
        this.radiusCodes = radius;
        this.diameterCodes = diameter;
    }

    /** With the same AVPs at the same places, in these octets. */
    AvpContainer(AvpContainer other, byte[] bytes) {
        this.bytes = bytes;
        this.offsets = other.offsets;
        this.radiusCodes = other.radiusCodes;
        this.diameterCodes = other.diameterCodes;
    }

    private static boolean isRadius(int code) {
        return code >>> 8 == 0;
    }

    /** Returns all AVPs, in order. */
    public final List<Avp> avps() {
        List<Avp> avps = new ArrayList<>(offsets.length);
        for (int offset : offsets) {
            avps.add(new Avp(bytes, offset));
        }
        return Collections.unmodifiableList(avps);
    }

    /** Returns true if an AVP of this definition is present. Members of nested groups do not count. */
    public final boolean has(AvpDefinition<?> definition) {
        return offsetOf(definition) >= 0;
    }

    /** Returns the value of the first AVP of this definition, or empty if there is none. */
    public final <T> Optional<T> find(AvpDefinition<T> definition) {
        int offset = offsetOf(definition);
        return offset < 0 ? Optional.empty() : Optional.of(definition.read(bytes, offset));
    }

    /**
     * Returns the value of the first AVP of this definition.
     *
     * @throws NoSuchElementException if there is none
     */
    public final <T> T get(AvpDefinition<T> definition) {
        int offset = offsetOf(definition);
        if (offset < 0) {
            throw new NoSuchElementException(definition.name() + " is absent");
        }
        return definition.read(bytes, offset);
    }

    /** Returns the values of all AVPs of this definition, in order. */
    public final <T> List<T> getAll(AvpDefinition<T> definition) {
        return all(definition).stream()
                .flatMap(avp -> definition.valuesIn(avp).stream())
                .map(definition::readValue)
                .toList();
    }

    final @Nullable Avp first(AvpDefinition<?> definition) {
        int offset = offsetOf(definition);
        return offset < 0 ? null : new Avp(bytes, offset);
    }

    final List<Avp> all(AvpDefinition<?> definition) {
        if (!has(definition)) {
            return List.of();
        }
        List<Avp> found = new ArrayList<>(2);
        for (int offset : offsets) {
            if (Wire.avpKey(bytes, offset) == definition.key()) {
                found.add(new Avp(bytes, offset));
            }
        }
        return found;
    }

    final int offsetOf(long key) {
        int code = (int) key;
        if (((isRadius(code) ? radiusCodes : diameterCodes) & (1L << code)) == 0) {
            return -1;
        }
        byte lowest = (byte) code;
        for (int offset : offsets) {
            if (bytes[offset + 3] == lowest && Wire.avpKey(bytes, offset) == key) {
                return offset;
            }
        }
        return -1;
    }

    private int offsetOf(AvpDefinition<?> definition) {
        if (!definition.isNested()) {
            return offsetOf(definition.key());
        }
        for (int offset : offsets) {
            if (new Avp(bytes, offset).is(definition)) {
                return offset;
            }
        }
        return -1;
    }
}
