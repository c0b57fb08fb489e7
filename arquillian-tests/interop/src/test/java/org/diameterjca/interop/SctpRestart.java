package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.nio.sctp.SctpChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.diameterjca.api.Avps;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only SCTP has: a peer that restarts its association, and a peer with several addresses. */
@Tag(SctpGuest.TAG)
class SctpRestart {
    private static SctpPeer connect(List<String> addresses, int ownPort, String node, int port) throws IOException {
        SctpChannel channel = SctpChannel.open();
        channel.bind(new InetSocketAddress(addresses.get(0), ownPort));
        for (String address : addresses.subList(1, addresses.size())) {
            channel.bindAddress(InetAddress.getByName(address));
        }
        channel.connect(new InetSocketAddress(node, port));
        return new SctpPeer(channel);
    }

    /** The peer's ABORT is lost, as in a crash, and it calls again from the same port (RFC 9260 section 5.2.4). */
    @Test
    void aRestartedPeerIsGreetedAnew() throws Exception {
        int ownPort = Protocol.SCTP.freePort();
        try (OwnNetwork addresses = new OwnNetwork();
                NodeLog log = new NodeLog()) {
            addresses.addPath("192.0.2.1", "192.0.2.2");
            try (TestNode node = new TestNode("listen=sctp://192.0.2.1:0")) {
                SctpPeer old = connect(List.of("192.0.2.2"), ownPort, "192.0.2.1", node.port());
                old.greet();
                try (OwnNetwork outage = new OwnNetwork()) {
                    outage.cut("192.0.2.0/24");
                    old.end(SctpPeer.Ending.ABORT);
                }
                try (SctpPeer restarted = connect(List.of("192.0.2.2"), ownPort, "192.0.2.1", node.port())) {
                    restarted.greet();
                    restarted.checkWatchdog();
                    assertThat(log.lines()).anyMatch(line -> line.contains("has restarted its SCTP association"));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.2 127.0.0.3, 2001", "127.0.0.2 127.0.0.9, 3010", "127.0.0.9 127.0.0.2, 3010"})
    void everyAddressOfAPeerMustBeAllowed(String addresses, int result) throws Exception {
        try (TestNode node = new TestNode("listen=sctp://127.0.0.1:0 allowedAddresses=127.0.0.0/30")) {
            // The kernel gives a peer's addresses in no fixed order.
            for (int attempt = 0; attempt < 8; attempt++) {
                try (SctpPeer peer = connect(List.of(addresses.split(" ")), 0, "127.0.0.1", node.port())) {
                    peer.send(PeerMessages.complete(PeerMessages.cer()));
                    assertThat(peer.receive().message().get(Avps.RESULT_CODE).code())
                            .isEqualTo(result);
                }
            }
        }
    }
}
