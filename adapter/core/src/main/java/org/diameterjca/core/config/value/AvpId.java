package org.diameterjca.core.config.value;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.radius.RadiusAttribute;

/** What identifies an AVP. */
public record AvpId(long vendorId, long code) {
    private static final Pattern NUMBERS = Pattern.compile("(?:([0-9]+):)?([0-9]+)");

    public static AvpId of(Avp avp) {
        return new AvpId(avp.vendorId(), avp.code());
    }

    public static AvpId of(AvpDefinition<?> definition) {
        return new AvpId(definition.vendorId(), definition.code());
    }

    /** Reads a name, a code, or {@code vendor:code}. */
    public static AvpId parse(String word, Dictionary dictionary) {
        Matcher numbers = NUMBERS.matcher(word);
        if (numbers.matches()) {
            return new AvpId(
                    numbers.group(1) == null ? 0 : ValueParsers.number(numbers.group(1), 0, 0xffffffffL),
                    ValueParsers.number(numbers.group(2), 0, 0xffffffffL));
        }
        AvpDefinition<?> definition = dictionary
                .avp(word)
                .orElseThrow(() -> new IllegalArgumentException(
                        "'" + word + "' is neither a known AVP nor like 1032 or 10415:1032"));
        if (definition.radiusAttribute().filter(RadiusAttribute::isNested).isPresent()) {
            throw new IllegalArgumentException(
                    "'" + word + "' shares its AVP with other RADIUS attributes; to name all of them, write "
                            + definition.vendorId() + ":" + definition.code());
        }
        return of(definition);
    }
}
