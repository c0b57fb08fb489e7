package org.diameterjca.api;

import java.util.List;
import org.diameterjca.api.radius.RadiusAttribute;

/**
 * Describes where a RADIUS attribute's value is in its AVP. The AVP's data is that of the top-level attribute,
 * unencrypted.
 *
 * @param tag the tag that written values get and read values must have; 0 writes no tag and reads any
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
