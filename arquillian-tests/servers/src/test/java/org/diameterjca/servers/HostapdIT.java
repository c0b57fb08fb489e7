package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.interop.Prerequisites;
import org.diameterjca.radius.RadiusGateway;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Disconnect-Requests at hostapd. It has no stations here, so it answers Session-Context-Not-Found (503) to a request
 * whose attributes and NAS it has accepted.
 */
class HostapdIT {
    @ParameterizedTest
    @CsvSource({"'', 503", "radiusClient.ap.identifyBy=NAS-Port User-Name, 401"})
    void itTakesTheDefaultAttributesAndRefusesNasPort(String settings, int errorCause) throws Exception {
        int coaPort = FreePorts.udpPair();
        Path config = Files.writeString(
                Folders.create("hostapd").resolve("hostapd.conf"), """
            driver=none
            interface=none0
            own_ip_addr=127.0.0.1
            nas_identifier=ap
            radius_das_port=%d
            radius_das_client=127.0.0.1 %s
            radius_das_require_event_timestamp=1
            radius_das_require_message_authenticator=1
            """.formatted(coaPort, FreeRadius.SECRET));
        CompletableFuture<Request> login = new CompletableFuture<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try (Launched hostapd = new Launched(List.of(Prerequisites.requireProgram("hostapd", "hostapd")), config);
                Node node = TestNodes.start(gateway(coaPort, settings), threads, SimulatedNode.logins(transaction -> {
                    login.complete(transaction.request());
                    transaction.answer(
                            transaction
                                    .request()
                                    .answer(ResultCode.SUCCESS)
                                    .add(Avps.FRAMED_IP_ADDRESS.parse("192.0.2.10"))
                                    .build(),
                            "test");
                }))) {
            hostapd.awaitOutput("AP-ENABLED");
            RadiusClients.radclient(
                    node.extensions(RadiusGateway.class)
                            .get(0)
                            .ports()
                            .get(0)
                            .address()
                            .getPort(),
                    "auth",
                    "Message-Authenticator=0x00,User-Name=alice,NAS-IP-Address=127.0.0.1,NAS-Identifier=ap,NAS-Port=1,"
                            + "NAS-Port-Id=wlan0,Calling-Station-Id=02-00-00-00-00-01,Acct-Session-Id=0123ABCD");
            Request abort = AbortSessionRequest.builder()
                    .sessionId(login.join().get(Avps.SESSION_ID))
                    .destinationHost(login.join().get(Avps.ORIGIN_HOST))
                    .destinationRealm("example.com")
                    .build();
            assertThat(node.sendAndWait(abort, TestNas.PATIENCE).get(Avps.ERROR_MESSAGE))
                    .contains("Error-Cause " + errorCause + " (");
        } finally {
            threads.shutdown();
        }
    }

    private static NodeConfig gateway(int coaPort, String settings) throws ConfigException {
        return StandardPlugins.settings()
                .addInline("originHost=aaa.example.com originRealm=example.com radiusListen=auth://127.0.0.1:0", "test")
                .addInline(
                        "radiusClient.ap.address=127.0.0.1 radiusClient.ap.secret=" + FreeRadius.SECRET
                                + " radiusClient.ap.coaPort=" + coaPort + " " + settings,
                        "client")
                .parse();
    }
}
