package org.diameterjca.core.transport;

import java.util.List;
import java.util.regex.Pattern;
import org.diameterjca.api.value.DiameterUri;

/**
 * The ports of Diameter over TLS where none is written. IANA assigned 5868, but RFC 6733 says 5658 (erratum 3997), and
 * nodes use either. So a node listens on both, and dials one after the other.
 */
public final class TlsPorts {
    /** In the order in which they are dialled. */
    public static final List<Integer> DEFAULTS = List.of(5868, 5658);

    private static final Pattern SECURE_WITHOUT_PORT =
            Pattern.compile("aaas://(\\[[^]]+]|[^:;]+)(;.*)?", Pattern.CASE_INSENSITIVE);

    private TlsPorts() {}

    /** The URIs to dial for this text: two for {@code aaas} with no port, and otherwise one. */
    public static List<DiameterUri> urisOf(String text) {
        DiameterUri uri = DiameterUri.parse(text);
        if (!SECURE_WITHOUT_PORT.matcher(text).matches()) {
            return List.of(uri);
        }
        return DEFAULTS.stream()
                .map(port -> new DiameterUri(true, uri.host(), port, uri.transport(), uri.protocol()))
                .toList();
    }

    /** The reverse of {@link #urisOf}. A port that was not written stays out, so that each reader takes its default. */
    public static String asOneUri(List<DiameterUri> uris) {
        DiameterUri first = uris.get(0);
        return uris.size() == 1 ? first.toString() : first.toString().replace(":" + first.port() + ";", ";");
    }
}
