package org.diameterjca.core.cluster;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;

import java.time.Duration;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.value.ValueParsers;

/** What both kinds of shared store have in common. */
public final class ClusterSettings {
    public static final Setting<Duration> TIMEOUT = Setting.of(
            "clusterTimeout",
            "2s",
            durationFrom("10ms"),
            "The timeout for one call to the session database or data grid.");

    private ClusterSettings() {}

    public static SessionStoreException timedOut(String store, Duration timeout) {
        return new SessionStoreException(
                store + " did not answer within " + ValueParsers.format(timeout) + ", which is clusterTimeout", null);
    }

    /** The parser of a JNDI name. JNDI would fetch an object from wherever a URL says. */
    public static String localName(String text) {
        if (text.contains(":") && !text.startsWith("java:")) {
            throw new IllegalArgumentException("'" + text + "' is not a name in the server's own JNDI");
        }
        return text;
    }
}
