package org.diameterjca.api.dictionary;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * Internal: the data formats of RFC 6733 sections 4.2 and 4.3, and the variants that map them to more specific Java
 * types. Each constant has the name of its {@code AvpType}.
 */
public enum DataFormat {
    OCTET_STRING("OctetString"),
    INTEGER32("Integer32"),
    INTEGER64("Integer64"),
    UNSIGNED32("Unsigned32"),
    UNSIGNED64("Unsigned64"),
    FLOAT32("Float32"),
    FLOAT64("Float64"),
    GROUPED("Grouped"),
    ADDRESS("Address"),
    TIME("Time"),
    UTF8_STRING("UTF8String"),
    DIAMETER_IDENTITY("DiameterIdentity"),
    DIAMETER_URI("DiameterURI"),
    ENUMERATED("Enumerated"),
    IP_FILTER_RULE("IPFilterRule"),
    QOS_FILTER_RULE("QoSFilterRule"),
    SECONDS("Seconds"),
    RESULT_CODE("ResultCode"),
    IPV4("IPv4"),
    IPV6("IPv6"),
    IPV6_PREFIX("IPv6Prefix"),
    BARE_IP("BareIP");

    private final String label;

    DataFormat(String label) {
        this.label = label;
    }

    static Optional<DataFormat> named(String name) {
        return Stream.of(values())
                .filter(format -> format.label.equalsIgnoreCase(name))
                .findFirst();
    }

    @Override
    public String toString() {
        return label;
    }
}
