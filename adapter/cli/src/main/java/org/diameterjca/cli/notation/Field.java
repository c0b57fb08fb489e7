package org.diameterjca.cli.notation;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.jspecify.annotations.Nullable;

/**
 * An AVP as it is shown, in text or JSON.
 *
 * @param name empty if the dictionary has none, or if the data doesn't fit its definition
 * @param value as the API formats it; empty for a group
 * @param remark what else a reader should know
 */
record Field(
        Avp avp,
        String name,
        String type,
        String value,
        @Nullable List<Field> members,
        String remark) {
    static final String HIDDEN = "<hidden>";
    static final int MAX_DEPTH = 64;

    private static final AvpDefinition<byte[]> OCTETS = AvpDefinition.of("", 0, AvpType.OCTET_STRING);

    private static final AvpDefinition<String> TEXT = AvpDefinition.of("", 0, AvpType.UTF8_STRING);
    private static final Set<String> PARSED_TEXT = Set.of("IPFilterRule", "QoSFilterRule", "DiameterURI");

    static List<Field> of(List<Avp> avps, Dictionary dictionary, boolean showSecrets, int depth) {
        return avps.stream().map(avp -> of(avp, dictionary, showSecrets, depth)).toList();
    }

    private static Field of(Avp avp, Dictionary dictionary, boolean showSecrets, int depth) {
        AvpDefinition<?> definition = dictionary.avp(avp).orElse(null);
        boolean hidden = !showSecrets && dictionary.isSecret(avp);
        String remark = avp.isProtected() ? "with the P bit" : "";
        if (definition == null) {
            return raw(avp, hidden, remark);
        }
        if (definition.radiusAttribute().isPresent()) {
            return ofRadius(avp, definition, dictionary, hidden);
        }
        String name = definition.name();
        String type = definition.type().toString();
        boolean grouped = definition.type().isGrouped();
        // A group that can't be taken apart may hold a secret.
        boolean hiddenIfRaw = hidden || (grouped && !showSecrets);
        try {
            if (!hidden
                    && definition.type().equals(AvpType.IPV6_PREFIX)
                    && !Arrays.equals(definition.parse(definition.format(avp)).data(), avp.data())) {
                // A prefix has several encodings, and its text stands for the shortest.
                return new Field(
                        avp, name, type, "0x" + HexFormat.of().formatHex(avp.data()), null, definition.format(avp));
            }
            if (hidden || !grouped) {
                return new Field(avp, name, type, hidden ? HIDDEN : format(definition, avp), null, remark);
            }
            if (depth >= MAX_DEPTH) {
                return raw(avp, hiddenIfRaw, name + ", nested too deep");
            }
            List<Avp> members = dictionary.avp(name, AvpType.GROUPED).read(avp).avps();
            return new Field(avp, name, type, "", of(members, dictionary, showSecrets, depth + 1), remark);
        } catch (InvalidMessageException e) {
            return raw(avp, hiddenIfRaw, name + ", but no valid " + type);
        }
    }

    /** A value that its text wouldn't give back exactly is shown as octets, with the text as a remark. */
    private static Field ofRadius(Avp avp, AvpDefinition<?> definition, Dictionary dictionary, boolean hidden) {
        String name = definition.name();
        String type = definition.type().toString();
        boolean nested = definition.radiusAttribute().orElseThrow().isNested();
        String remark = nested ? "" : String.join(", ", dictionary.formatRadiusMembers(avp));
        try {
            if (hidden || isWrittenAsRead(definition, avp)) {
                return new Field(avp, name, type, hidden ? HIDDEN : definition.format(avp), null, remark);
            }
            return raw(avp, false, name + " = " + definition.format(avp));
        } catch (InvalidMessageException | IllegalArgumentException e) {
            return raw(avp, hidden, name + ", but no valid " + type);
        }
    }

    private static <T> boolean isWrittenAsRead(AvpDefinition<T> definition, Avp avp) {
        return Arrays.equals(definition.of(definition.read(avp)).data(), avp.data());
    }

    /** Filter rules and URIs keep their spelling. An identity is bare, unless it could be taken for something else. */
    private static String format(AvpDefinition<?> definition, Avp avp) {
        String value = definition.format(avp);
        if (keepsItsSpelling(definition)) {
            return TEXT.format(avp);
        }
        boolean identity = definition.type().toString().equals(AvpType.DIAMETER_IDENTITY.toString());
        return identity && !value.matches("[\\w.-]+") ? OCTETS.format(avp) : value;
    }

    static boolean keepsItsSpelling(AvpDefinition<?> definition) {
        return PARSED_TEXT.contains(definition.type().toString());
    }

    private static Field raw(Avp avp, boolean hidden, String remark) {
        return new Field(avp, "", AvpType.OCTET_STRING.toString(), hidden ? HIDDEN : OCTETS.format(avp), null, remark);
    }
}
