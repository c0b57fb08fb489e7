package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.diameterjca.interop.ErlangPeer;
import org.diameterjca.interop.Protocol;
import org.diameterjca.interop.SctpGuest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Tag(SctpGuest.TAG)
class SctpLogin {
    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void erlangLogsInAtTheBeanInPayaraMicro() throws Exception {
        int port = Protocol.SCTP.freePort();
        try (Launched demo = Launched.server(port, Folders.create("data"))) {
            demo.awaitReady();
            try (ErlangPeer nas = ErlangPeer.dialling(Protocol.SCTP, port)) {
                nas.awaitConnected();
                assertThat(nas.login("alice@example.com", "wonderland")).isEqualTo(2001);
                assertThat(nas.login("alice@example.com", "guess")).isEqualTo(4001);
                assertThat(nas.complaints()).isEmpty();
            }
        }
    }
}
