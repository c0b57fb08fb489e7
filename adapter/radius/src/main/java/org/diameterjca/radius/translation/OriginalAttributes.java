package org.diameterjca.radius.translation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.VendorSpecific;

/** Puts attributes back as their sender wrote them, from the AVPs of {@link RadiusAttributes#original}. */
final class OriginalAttributes {
    /** These identify the user, steer the exchange or protect it, so only their ordinary AVPs count. */
    private static final Set<Integer> NEVER_RESTORED = Set.of(
            AttributeType.USER_NAME,
            AttributeType.STATE,
            AttributeType.PROXY_STATE,
            AttributeType.ACCT_STATUS_TYPE,
            AttributeType.MESSAGE_AUTHENTICATOR);

    private static final int MAX_TYPE = 255;

    private OriginalAttributes() {}

    /**
     * An attribute is restored only if its originals would give the AVPs that the message has. Otherwise a proxy or a
     * bean has changed those AVPs since, and its change must hold.
     */
    static void restore(AvpContainer message, PacketCode code, List<Attribute> attributes, Dictionary dictionary) {
        Map<List<Long>, List<Attribute>> byKind = new LinkedHashMap<>();
        for (Avp original : RadiusAttributes.originals(message)) {
            if (mayBeRestored(original, dictionary)) {
                byKind.computeIfAbsent(List.of(original.vendorId(), original.code()), first -> new ArrayList<>())
                        .add(Attribute.of(original));
            }
        }
        boolean eap = message.has(Avps.EAP_PAYLOAD) || message.has(Avps.EAP_REISSUED_PAYLOAD);
        for (List<Attribute> copies : byKind.values()) {
            Predicate<Attribute> sameKind = copies.get(0)::isSameKind;
            Packet repaired = AttributeRepairs.apply(new Packet(code, copies), eap, dictionary)
                    .packet();
            List<Attribute> expected =
                    AvpsToAttributes.withoutOriginals(Group.of(AttributesToAvps.of(repaired)), code, dictionary);
            if (attributes.stream()
                    .filter(sameKind)
                    .toList()
                    .equals(expected.stream().filter(sameKind).toList())) {
                attributes.removeIf(sameKind);
                attributes.addAll(copies);
            }
        }
    }

    private static boolean mayBeRestored(Avp original, Dictionary dictionary) {
        byte[] value = original.data();
        if (value.length == 0 || value.length > Attribute.MAX_VALUE) {
            return false;
        }
        if (original.vendorId() != 0) {
            return !dictionary.isSecret(original)
                    && original.code()
                            <= dictionary.radius().formatOf(original.vendorId()).maxType();
        }
        if (original.code() == AttributeType.VENDOR_SPECIFIC) {
            return !VendorSpecific.isWellFormed(value);
        }
        return original.code() > 0
                && original.code() <= MAX_TYPE
                && !NEVER_RESTORED.contains((int) original.code())
                && !dictionary.isSecret(original);
    }
}
