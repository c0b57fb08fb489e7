package org.diameterjca.core.overload;

import static org.diameterjca.core.config.value.ValueParsers.integerIn;

import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.WireAccess;
import org.diameterjca.core.config.Setting;

/** Reads a request's priority, from 0, the highest, to 15 (RFC 7944 section 9.1). */
public record DrmpPriority(int standard) {
    public static final Setting<Integer> DEFAULT_PRIORITY = Setting.of(
            "defaultPriority",
            "10",
            integerIn(0, 15),
            "The priority of a request without a DRMP AVP, from 0 (highest) to 15.");

    public static final int COUNT = 16;

    public int of(Request request) {
        int priority = WireAccess.numberOf(request, Avps.DRMP, standard);
        return priority >= 0 && priority < COUNT ? priority : standard;
    }
}
