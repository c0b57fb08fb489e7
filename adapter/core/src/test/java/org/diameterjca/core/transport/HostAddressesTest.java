package org.diameterjca.core.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HostAddressesTest {
    private final Map<String, String> dns = new HashMap<>();
    private final HostAddresses addresses = new HostAddresses(host -> {
        if (!dns.containsKey(host)) {
            throw new UnknownHostException(host + ": Temporary failure in name resolution");
        }
        return InetAddress.getAllByName(dns.get(host));
    });

    @Test
    void aNameThatStopsResolvingKeepsItsLastAddresses() throws UnknownHostException {
        dns.put("a.example", "192.0.2.1");
        assertThat(addresses.of("a.example")).containsExactly(InetAddress.getByName("192.0.2.1"));
        dns.put("a.example", "192.0.2.2");
        assertThat(addresses.of("a.example")).containsExactly(InetAddress.getByName("192.0.2.2"));

        dns.clear();

        assertThat(addresses.of("a.example")).containsExactly(InetAddress.getByName("192.0.2.2"));
        assertThatThrownBy(() -> addresses.of("b.example")).isInstanceOf(UnknownHostException.class);
    }
}
