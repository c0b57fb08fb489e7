package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.diameterjca.draft14.DraftPeer;
import org.junit.jupiter.api.Test;

class DraftIT extends DraftConnections {
    DraftIT() {
        super(Protocol.TCP);
    }

    @Override
    DraftPeer connect(int port, String name) throws IOException {
        return DraftPeer.on(new Socket(InetAddress.getLoopbackAddress(), port), name);
    }

    @Test
    void aClearPeerIsRefusedWhereTlsIsRequired() throws Exception {
        try (TestNode node = new TestNode(KEY + "draftListen=tcp://127.0.0.1:0"
                        + Authority.shared().settings("aaa"));
                DraftPeer nas = connect(node.node().dialectListening().get(0).port(), Partner.HOST)) {
            nas.greet(1);
            assertThat(nas.read().text(268)).contains("requires TLS");
            assertThat(nas.poll()).isEmpty();
        }
    }

    @Test
    void theKernelKeepsAnIdleConnectionAlive() throws Exception {
        String ss = Prerequisites.requireProgram("ss", "iproute2");
        try (TestNode node = new TestNode(KEY + "draftListen=tcp://127.0.0.1:0 watchdogInterval=50s");
                DraftPeer nas = connect(node.node().dialectListening().get(0).port(), Partner.HOST)) {
            nas.greet(1);
            String filter = "sport = :" + node.node().dialectListening().get(0).port();
            await().untilAsserted(() ->
                    assertThat(Programs.run(ss, "-tno", filter)).containsPattern("keepalive,[345]\\dsec"));
        }
    }
}
