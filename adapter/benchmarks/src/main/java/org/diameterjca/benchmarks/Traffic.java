package org.diameterjca.benchmarks;

import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ServiceType;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.runtime.StandardPlugins;

/** The messages and nodes that the benchmarks share. */
final class Traffic {
    static final List<Avp> NAS = List.of(Avps.ORIGIN_HOST.of("nas1.example.net"), Avps.ORIGIN_REALM.of("example.net"));
    static final List<Avp> SERVER =
            List.of(Avps.ORIGIN_HOST.of("aaa.example.com"), Avps.ORIGIN_REALM.of("example.com"));

    private Traffic() {}

    static String sessionId(long number) {
        return "nas1.example.net;4006833712;" + (1_000_000_000 + number) + ";3265ab90";
    }

    static AaRequest.Builder login() {
        return AaRequest.builder()
                .destinationRealm("example.com")
                .userName("alice@example.com")
                .userPassword("wonderland")
                .nasPort(7)
                .serviceType(ServiceType.FRAMED)
                .callingStationId("00-00-5E-00-53-01");
    }

    static NodeConfig config(String settings) {
        try {
            return StandardPlugins.settings()
                    .addInline(settings, "the benchmark")
                    .parse();
        } catch (ConfigException e) {
            throw new IllegalArgumentException(e);
        }
    }

    static void daemon(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
    }

    static double percentile(List<Long> nanos, double fraction) {
        return nanos.stream()
                        .sorted()
                        .skip((long) (fraction * (nanos.size() - 1)))
                        .findFirst()
                        .orElseThrow()
                / 1000.0;
    }
}
