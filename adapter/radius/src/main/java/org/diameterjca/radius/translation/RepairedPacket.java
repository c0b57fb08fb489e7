package org.diameterjca.radius.translation;

import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.Packet;

/**
 * A packet as it came, and with only the attributes that Diameter can carry.
 *
 * @param originals the AVPs that keep every copy of each attribute that was changed or left out
 */
public record RepairedPacket(Packet received, Packet packet, List<Avp> originals, List<Finding> findings) {
    /** One fault, in the attribute as it came. */
    public record Finding(RadiusRepair repair, Attribute attribute) {}

    /** The caller may change the list. */
    public List<Avp> toAvps() {
        List<Avp> avps = AttributesToAvps.of(packet);
        avps.addAll(originals);
        return avps;
    }
}
