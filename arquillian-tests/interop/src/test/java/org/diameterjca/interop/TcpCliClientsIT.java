package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.concurrent.Callable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TcpCliClientsIT extends CliClients {
    TcpCliClientsIT() {
        super(Protocol.TCP);
    }

    @ParameterizedTest
    @CsvSource({
        "aaas, nas, 0, answered",
        "aaa, nas, 0, answered",
        "aaas, unknown-ca, 3, no valid path",
        "aaa, wrong-name, 3, not valid for Origin-Host"
    })
    void pingsErlangOverTlsOnItsOwnPortOrInBand(String scheme, String certificate, int exitCode, String text)
            throws Exception {
        int port = Protocol.TCP.freePort();
        ErlangTlsPeer erlang = new ErlangTlsPeer(true, port, scheme.equals("aaa"), "tlsv1.3", certificate);
        try (erlang) {
            Callable<Cli> ping = () -> Cli.run(
                    "ping",
                    scheme + "://127.0.0.1:" + port,
                    "--origin-host",
                    TestNode.HOST,
                    "-c",
                    1,
                    "--json",
                    tls(Authority.shared(), "aaa"));
            Cli connected = await().atMost(TestNode.PATIENCE)
                    .until(ping, run -> !run.err().contains("can't be reached"));
            assertThat(connected.exitedWith(exitCode)).contains(text);
        }
    }
}
