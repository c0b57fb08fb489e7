package org.diameterjca.applications.accounting;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.WireAccess;
import org.diameterjca.api.value.OriginAaaProtocol;

/**
 * What tells a user's sessions at one RADIUS NAS apart: Acct-Session-Id, NAS-Port, NAS-Port-Id and Calling-Station-Id.
 * A shared store keeps their hashes, because a gateway that has restarted, or is another member's, can't match a record
 * without Class to its login.
 */
public final class NasPort {
    private static final List<AvpDefinition<?>> PARTS =
            List.of(Avps.ACCT_SESSION_ID, Avps.NAS_PORT, Avps.NAS_PORT_ID, Avps.CALLING_STATION_ID);

    private NasPort() {}

    static boolean isFromRadius(Request request) {
        return WireAccess.numberOf(request, Avps.ORIGIN_AAA_PROTOCOL, 0) == OriginAaaProtocol.RADIUS.code();
    }

    /** Empty unless the request comes from RADIUS. */
    public static String of(Request request) {
        return !isFromRadius(request)
                ? ""
                : PARTS.stream()
                        .map(part -> request.avps().stream()
                                .filter(avp -> avp.is(part))
                                .findFirst()
                                .map(NasPort::hashOf)
                                .orElse(""))
                        .collect(Collectors.joining(","));
    }

    private static String hashOf(Avp avp) {
        CRC32 crc = new CRC32();
        crc.update(avp.data());
        return Long.toHexString(crc.getValue());
    }

    /** Whether both have the same Acct-Session-Id. */
    static boolean haveSameId(String one, String other) {
        int end = one.indexOf(',');
        return end > 0 && other.regionMatches(0, one, 0, end + 1);
    }

    /** Whether they agree in each part that both have. */
    static boolean agree(String one, String other) {
        String[] these = one.split(",", -1);
        String[] those = other.split(",", -1);
        return these.length == those.length
                && IntStream.range(0, these.length)
                        .allMatch(i -> these[i].isEmpty() || those[i].isEmpty() || these[i].equals(those[i]));
    }
}
