package org.diameterjca.radius.translation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Validator;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.radius.codec.AcctStatus;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.translation.RepairedPacket.Finding;
import org.jspecify.annotations.Nullable;

/**
 * Repairs what RADIUS servers accept and Diameter's rules refuse, so that one odd attribute costs no login or record.
 * Of repeated attributes the first counts, and one with an invalid value is left out (RFC 6929 section 2.8).
 */
public final class AttributeRepairs {
    private static final int CHAP_PASSWORD_LENGTH = 17;
    private static final int IPV6_PREFIX_LENGTH = 18;
    private static final int PREFIX_HEADER = 2;

    private final Packet received;
    private final Dictionary dictionary;
    private final Validator validator;
    private final AttributeLimits limits;
    private final List<Attribute> kept = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>(0);
    private final BitSet seen = new BitSet();

    private AttributeRepairs(Packet received, boolean eap, Dictionary dictionary) {
        this.received = received;
        this.dictionary = dictionary;
        this.validator = Validator.of(dictionary);
        this.limits = AttributeLimits.of(received.code(), eap);
    }

    public static RepairedPacket apply(Packet received, Dictionary dictionary) {
        return apply(received, received.has(AttributeType.EAP_MESSAGE), dictionary);
    }

    /** {@code eap} says whether the attributes belong to the EAP application. */
    public static RepairedPacket apply(Packet received, boolean eap, Dictionary dictionary) {
        return new AttributeRepairs(received, eap, dictionary).repair();
    }

    private RepairedPacket repair() {
        for (Attribute attribute : received.attributes()) {
            Attribute usable = attribute.vendor == 0 ? standard(attribute) : vendors(attribute);
            if (usable != null
                    && (usable.vendor != 0 || TunnelAttributes.isTagged(usable.type) || mayOccur(usable, seen))) {
                kept.add(usable);
            }
        }
        repairTunnels();
        if (received.has(AttributeType.NAS_FILTER_RULE)) {
            repairFilterRules();
        }
        return new RepairedPacket(received, new Packet(received.code(), kept), originals(), findings);
    }

    /** Returns null if the attribute is left out. */
    private @Nullable Attribute standard(Attribute attribute) {
        int type = attribute.type;
        if (attribute.value.length == 0) {
            // An empty EAP-Message starts EAP (RFC 3579 section 2.1).
            boolean meaningful = type == AttributeType.EAP_MESSAGE
                    || type == AttributeType.USER_PASSWORD
                    || type == AttributeType.PROXY_STATE;
            return meaningful ? attribute : leaveOut(attribute, RadiusRepair.RADIUS_EMPTY);
        }
        if (type == AttributeType.FRAMED_IPV6_PREFIX) {
            return prefix(attribute);
        }
        if (AttributesToAvps.isText(type) && !TunnelAttributes.isTagged(type)) {
            return text(attribute);
        }
        return isValid(attribute) ? attribute : leaveOut(attribute, RadiusRepair.RADIUS_INVALID_VALUE);
    }

    private boolean isValid(Attribute attribute) {
        int length = attribute.value.length;
        if (AttributesToAvps.isNumberWithoutAvp(attribute.type) || TunnelAttributes.isNumber(attribute.type)) {
            return length == Integer.BYTES;
        }
        return switch (attribute.type) {
            case AttributeType.CHAP_PASSWORD -> length == CHAP_PASSWORD_LENGTH;
            case AttributeType.VENDOR_SPECIFIC -> false; // The codec has taken the well-formed ones apart.
            case AttributeType.EVENT_TIMESTAMP ->
                length == Integer.BYTES && attribute.number() <= AttributesToAvps.LAST_TIME;
            case AttributeType.EAP_MESSAGE, AttributeType.NAS_FILTER_RULE, AttributeType.PROXY_STATE -> true;
            default ->
                TunnelAttributes.isTagged(attribute.type)
                        || passes(AttributesToAvps.sameAs(attribute.type, attribute.value));
        };
    }

    private boolean passes(Avp avp) {
        try {
            validator.validate(avp);
            return true;
        } catch (InvalidMessageException e) {
            return false;
        }
    }

    private @Nullable Attribute vendors(Attribute attribute) {
        if (attribute.isMicrosoft(AttributeType.MS_ACCT_AUTH_TYPE)
                || attribute.isMicrosoft(AttributeType.MS_ACCT_EAP_TYPE)) {
            if (attribute.value.length != Integer.BYTES) {
                return leaveOut(attribute, RadiusRepair.RADIUS_INVALID_VALUE);
            }
            return kept.stream().anyMatch(attribute::isSameKind)
                    ? leaveOut(attribute, RadiusRepair.RADIUS_REPEATED)
                    : attribute;
        }
        // A Diameter dictionary may give the vendor's AVP of this number another length.
        return passes(attribute.asAvp()) ? attribute : leaveOut(attribute, RadiusRepair.RADIUS_INVALID_VALUE);
    }

    /**
     * A name keeps its nulls, because without them it would be another user's. {@link AttributesToAvps} escapes them.
     */
    private @Nullable Attribute text(Attribute attribute) {
        byte[] value = attribute.value;
        int length = value.length;
        while (length > 0 && value[length - 1] == 0 && !attribute.is(AttributeType.USER_NAME)) {
            length--;
        }
        if (length < value.length) {
            findings.add(new Finding(RadiusRepair.RADIUS_TRAILING_NULL, attribute));
            value = Arrays.copyOf(value, length);
        }
        if (!Arrays.equals(AttributesToAvps.escaped(value), value)) {
            findings.add(new Finding(RadiusRepair.RADIUS_NOT_UTF8, attribute));
        }
        return length == 0 ? null : attribute.withValue(value);
    }

    /** Some equipment sends fewer octets than the length needs, or the whole address of the host. */
    private @Nullable Attribute prefix(Attribute attribute) {
        byte[] value = attribute.value;
        if (passes(AttributesToAvps.sameAs(attribute.type, value))) {
            return attribute;
        }
        int maxBits = (IPV6_PREFIX_LENGTH - PREFIX_HEADER) * Byte.SIZE;
        if (value.length < PREFIX_HEADER || value.length > IPV6_PREFIX_LENGTH || (value[1] & 0xff) > maxBits) {
            return leaveOut(attribute, RadiusRepair.RADIUS_INVALID_VALUE);
        }
        byte[] padded = Arrays.copyOf(value, IPV6_PREFIX_LENGTH);
        for (int bit = value[1] & 0xff; bit < maxBits; bit++) {
            padded[PREFIX_HEADER + bit / Byte.SIZE] &= (byte) ~(0x80 >> (bit % Byte.SIZE));
        }
        findings.add(new Finding(RadiusRepair.RADIUS_PREFIX, attribute));
        return attribute.withValue(padded);
    }

    private boolean mayOccur(Attribute attribute, BitSet earlier) {
        int max = limits.maxOf(attribute.type);
        if (max == 0 || (max == 1 && earlier.get(attribute.type))) {
            leaveOut(attribute, max == 0 ? RadiusRepair.RADIUS_NOT_ALLOWED : RadiusRepair.RADIUS_REPEATED);
            return false;
        }
        earlier.set(attribute.type);
        return true;
    }

    /** A Tunneling group has each attribute once. Those that make no group count against the message's grammar. */
    private void repairTunnels() {
        Map<Integer, BitSet> typesByTag = new HashMap<>();
        kept.removeIf(attribute -> {
            if (!TunnelAttributes.includes(attribute)) {
                return false;
            }
            BitSet types = typesByTag.computeIfAbsent(TunnelAttributes.tagOf(attribute), first -> new BitSet());
            boolean repeated = types.get(attribute.type);
            types.set(attribute.type);
            return repeated && findings.add(new Finding(RadiusRepair.RADIUS_REPEATED, attribute));
        });
        if (!typesByTag.isEmpty()) {
            kept.removeIf(attribute -> {
                BitSet types =
                        TunnelAttributes.includes(attribute) ? typesByTag.get(TunnelAttributes.tagOf(attribute)) : null;
                return types != null
                        && !(types.get(AttributeType.TUNNEL_TYPE) && types.get(AttributeType.TUNNEL_MEDIUM_TYPE))
                        && !mayOccur(attribute, seen);
            });
        }
    }

    /** Rules run on over attributes (RFC 4849 section 2), so they stand or fall together. */
    private void repairFilterRules() {
        List<Attribute> rules = kept.stream()
                .filter(each -> each.is(AttributeType.NAS_FILTER_RULE))
                .toList();
        if (!AttributesToAvps.of(new Packet(received.code(), rules)).stream().allMatch(this::passes)) {
            kept.removeAll(rules);
            leaveOut(rules.get(0), RadiusRepair.RADIUS_INVALID_VALUE);
        }
    }

    private @Nullable Attribute leaveOut(Attribute attribute, RadiusRepair reason) {
        findings.add(new Finding(reason, attribute));
        return null;
    }

    /**
     * Escaped text needs no original, because it can be unescaped. A secret gets none, because traces would show it.
     */
    private List<Avp> originals() {
        List<Avp> originals = new ArrayList<>(0);
        for (Attribute attribute : received.attributes()) {
            boolean changed = isLostInTranslation(attribute);
            for (int i = 0; i < findings.size() && !changed; i++) {
                changed = findings.get(i).repair() != RadiusRepair.RADIUS_NOT_UTF8
                        && findings.get(i).attribute().isSameKind(attribute);
            }
            if (changed && (attribute.is(AttributeType.VENDOR_SPECIFIC) || !dictionary.isSecret(attribute.asAvp()))) {
                originals.add(RadiusAttributes.original(attribute.asAvp()));
            }
        }
        return originals;
    }

    /** These are valid, and Diameter has no way to say them. */
    private boolean isLostInTranslation(Attribute attribute) {
        if (attribute.is(AttributeType.TERMINATION_ACTION)) {
            return !AttributesToAvps.grantsLifetime(new Packet(received.code(), kept));
        }
        return attribute.is(AttributeType.ACCT_STATUS_TYPE)
                && !AcctStatus.hasDiameterForm(
                        new Packet(received.code(), kept).number(AttributeType.ACCT_STATUS_TYPE, 0));
    }
}
