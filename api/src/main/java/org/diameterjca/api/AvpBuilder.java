package org.diameterjca.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The base class of the builders of messages and Grouped AVPs. It keeps AVPs in the order in which they are added, and
 * is not thread-safe.
 */
public abstract class AvpBuilder {
    final List<Avp> avps = new ArrayList<>(6);

    /** A bit for each code that has been added, modulo 64. Most look-ups are for an absent AVP, and end here. */
    private long codes;

    /** For generated classes. */
    protected AvpBuilder() {}

    /** Returns a group of the AVPs that have been added so far. */
    protected final Group toGroup() {
        return Group.of(avps);
    }

    /** Appends the AVP. */
    public AvpBuilder add(Avp avp) {
        append(Objects.requireNonNull(avp));
        return this;
    }

    final void append(Avp avp) {
        avps.add(avp);
        codes |= 1L << avp.key();
    }

    /** Appends an AVP with this value. */
    public <T> AvpBuilder add(AvpDefinition<T> definition, T value) {
        return add(definition.of(value));
    }

    /** Removes all AVPs with the same code and vendor, and appends this one. */
    public AvpBuilder set(Avp avp) {
        removeAll(avp.key());
        return add(avp);
    }

    /** Removes all AVPs of this definition, and appends one with this value. */
    public <T> AvpBuilder set(AvpDefinition<T> definition, T value) {
        Avp avp = definition.of(value);
        return definition.isNested() ? remove(definition).add(avp) : set(avp);
    }

    /** Removes all AVPs of this definition. */
    public AvpBuilder remove(AvpDefinition<?> definition) {
        avps.removeIf(avp -> avp.is(definition));
        return this;
    }

    private void removeAll(long key) {
        for (int i = avps.size() - 1; i >= 0; i--) {
            if (avps.get(i).key() == key) {
                avps.remove(i);
            }
        }
    }

    /** Of the first AVP with that code and vendor, or -1. */
    final int indexOf(long key) {
        if ((codes & (1L << key)) == 0) {
            return -1;
        }
        for (int i = 0; i < avps.size(); i++) {
            if (avps.get(i).key() == key) {
                return i;
            }
        }
        return -1;
    }

    final boolean has(AvpDefinition<?> definition) {
        for (int i = 0; i < avps.size(); i++) {
            if (avps.get(i).is(definition)) {
                return true;
            }
        }
        return false;
    }
}
