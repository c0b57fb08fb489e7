package org.diameterjca.api;

import java.util.List;
import org.diameterjca.api.radius.RadiusAttribute;

/**
 * How the value of a RADIUS attribute lies in its AVP, whose data is the top-level attribute's, in the clear.
 *
 * @param tag the tag that values get and must have; with 0 they get none and may have any
 */
record RadiusLayout(RadiusAttribute attribute, int tag) {
    /** Whether the AVP's data is the value. */
    boolean isPlain() {
        return !attribute.isNested() && !attribute.hasTag();
    }

    byte[] dataOf(byte[] value) {
        return attribute.wrap(attribute.withTag(tag, value));
    }

    /** An AVP for each value that this one holds, with just that value as its data. */
    List<Avp> valuesIn(Avp avp) {
        return attribute.unwrap(avp.data()).stream()
                .filter(value -> tag == 0 || attribute.tagOf(value) == tag)
                .map(value -> avp.withData(attribute.withoutTag(value)))
                .toList();
    }
}
