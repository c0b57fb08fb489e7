package org.diameterjca.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The value of a Grouped AVP: a sequence of member AVPs (RFC 6733 section 4.4). It is immutable. */
public class Group extends AvpContainer {
    /** For generated classes: a view of the same members. */
    protected Group(Group group) {
        super(group, group.bytes);
    }

    private Group(byte[] bytes, int[] offsets) {
        super(bytes, offsets);
    }

    /** Creates a group with these members, in this order. */
    public static Group of(Avp... members) {
        return of(List.of(members));
    }

    /** Creates a group with these members, in this order. */
    public static Group of(List<Avp> members) {
        byte[] bytes = Wire.concatenate(0, members);
        return new Group(bytes, Wire.index(bytes, 0, bytes.length));
    }

    /** A view of an AVP's data, so that nesting costs no copies. */
    static Group inside(Avp avp) {
        int[] offsets = Wire.index(avp.bytes, avp.dataOffset(), avp.end());
        int end = Wire.endOf(avp.bytes, avp.dataOffset(), offsets);
        if (end != avp.end()) {
            throw Faults.impossibleLength(avp.bytes, end, avp.end()).within(avp);
        }
        return new Group(avp.bytes, offsets);
    }

    /** Returns the dictionary that {@link #toString} uses. */
    protected Dictionary dictionary() {
        return Dictionary.standard();
    }

    byte[] encode() {
        return Wire.concatenate(0, avps());
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Group that && avps().equals(that.avps());
    }

    @Override
    public final int hashCode() {
        return avps().hashCode();
    }

    @Override
    public final String toString() {
        return Printer.print(dictionary(), avps());
    }
}
