package org.diameterjca.core.overload;

import static org.diameterjca.core.config.value.ValueParsers.integerIn;

import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.Drmp;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.support.LenientAvps;

/** Reads a request's priority, from 0, the highest, to 15 (RFC 7944 section 9.1). */
public record DrmpPriority(int standard) {
    public static final Setting<Integer> DEFAULT_PRIORITY =
            Setting.of("defaultPriority", "10", integerIn(0, 15), "The priority of a request with no DRMP.");

    static final int COUNT = 16;

    int of(Request request) {
        int priority = LenientAvps.at(request, Avps.DRMP).map(Drmp::code).orElse(standard);
        return priority >= 0 && priority < COUNT ? priority : standard;
    }
}
