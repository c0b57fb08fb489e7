package org.diameterjca.core.discovery;

import java.net.InetAddress;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.transport.TlsPorts;

/**
 * A transport for Diameter, with its S-NAPTR tag and SRV name. The constants are in the order of preference of RFC 6733
 * section 2.1.
 */
enum TransportService {
    TLS("diameter.tls.tcp", "aaas+d2t", "_diameters._tcp", true, DiameterUri.Transport.TCP),
    TCP("diameter.tcp", "aaa+d2t", "_diameter._tcp", false, DiameterUri.Transport.TCP),
    SCTP("diameter.sctp", "aaa+d2s", "_diameter._sctp", false, DiameterUri.Transport.SCTP);

    private final String protocolTag;
    private final String rfc3588Field;
    private final String srvLabels;
    private final boolean secure;
    private final DiameterUri.Transport transport;

    TransportService(
            String protocolTag,
            String rfc3588Field,
            String srvLabels,
            boolean secure,
            DiameterUri.Transport transport) {
        this.protocolTag = protocolTag;
        this.rfc3588Field = rfc3588Field;
        this.srvLabels = srvLabels;
        this.secure = secure;
        this.transport = transport;
    }

    /** Those that a NAPTR service field in lower case offers (RFC 6408 section 3). With no protocol, it offers all. */
    static List<TransportService> in(String field) {
        List<String> tags = List.of(field.split(":", -1));
        boolean old = field.startsWith("aaa+d2") || field.startsWith("aaas+");
        return Stream.of(values())
                .filter(service -> old
                        ? field.equals(service.rfc3588Field)
                        : (tags.size() == 1 || tags.contains(service.protocolTag)))
                .toList();
    }

    String srvLabels() {
        return srvLabels;
    }

    List<Integer> defaultPorts() {
        return secure ? TlsPorts.DEFAULTS : List.of(3868);
    }

    DiameterUri at(InetAddress address, int port) {
        return new DiameterUri(secure, Address.of(address).toString(), port, transport, DiameterUri.Protocol.DIAMETER);
    }
}
