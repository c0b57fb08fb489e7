package org.diameterjca.core.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Group;
import org.diameterjca.api.InvalidMessageException;

/** Reads the AVPs of messages that have not been validated. An unreadable AVP counts as absent. */
public final class LenientAvps {
    private LenientAvps() {}

    public static <T> Optional<T> at(AvpContainer message, AvpDefinition<T> definition) {
        try {
            return message.find(definition);
        } catch (InvalidMessageException unreadable) {
            return Optional.empty();
        }
    }

    public static <T> List<T> all(AvpContainer message, AvpDefinition<T> definition) {
        List<T> values = new ArrayList<>();
        for (Avp avp : message.avps()) {
            if (avp.is(definition)) {
                at(Group.of(avp), definition).ifPresent(values::add);
            }
        }
        return values;
    }

    /** A host or realm in lower case, or else the empty string. */
    public static String name(AvpContainer message, AvpDefinition<String> identity) {
        return at(message, identity).orElse("").toLowerCase(Locale.ROOT);
    }
}
