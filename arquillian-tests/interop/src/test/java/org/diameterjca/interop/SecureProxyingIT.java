package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Request;
import org.diameterjca.api.Signatures;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.testing.TestKeys;
import org.diameterjca.radius.RadiusGateway;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A visited network's node and a home server, with freeDiameter relaying between them. */
class SecureProxyingIT {
    private static final String VISITED = "gateway.example.org";

    private final TestKeys keys = TestKeys.shared();
    private final List<Request> records = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    private TestNode home(String policy) throws Exception {
        TestNode home = new TestNode("listen=tcp://127.0.0.1:0 secureRealm.v.realm=example.org secureRealm.v.firstHops="
                + VISITED + " secureRealm.v.policy=" + policy + keys.settings(TestNode.HOST));
        home.serve(271, record -> {
            records.add(record);
            return record.answer(ResultCode.SUCCESS).build();
        });
        return home;
    }

    private TestNode visited(String policy) throws Exception {
        return new TestNode("originHost=" + VISITED
                + " originRealm=example.org listen=tcp://127.0.0.1:0 peer.fd.host=fd.example.net"
                + " route.all.realm=example.com route.all.action=relay route.all.peers=fd"
                + " radiusListen=auth://127.0.0.1:0 acct://127.0.0.1:0 radiusClient.nas.address=127.0.0.1"
                + " radiusClient.nas.secret=testing123 secureRealm.h.realm=example.com"
                + " secureRealm.h.servers=aaa.example.com secureRealm.h.policy=" + policy
                + " secureKnownCertificates=" + keys.certificate(TestNode.HOST, TestKeys.Kind.P256)
                + keys.settings(keys.certificate(VISITED, TestKeys.Kind.ED25519)));
    }

    private static Partner relay(Tap toHome, Tap toVisited) throws Exception {
        return new FreeDiameterPeer(
                "fd.example.net",
                Protocol.TCP,
                Protocol.TCP.freePort(),
                0,
                FreeDiameterPeer.connectPeer(TestNode.HOST, toHome.port(), "No_TLS;")
                        + FreeDiameterPeer.connectPeer(VISITED, toVisited.port(), "No_TLS;"));
    }

    private String radclient(TestNode gateway, int port, String kind, String attributes) throws Exception {
        return Programs.run(
                Prerequisites.requireProgram("radclient", "freeradius-utils"),
                "-x",
                "-t",
                "20",
                "-r",
                "1",
                "-f",
                Files.writeString(folder.resolve(kind), attributes).toString(),
                "127.0.0.1:"
                        + gateway.node()
                                .extensions(RadiusGateway.class)
                                .get(0)
                                .ports()
                                .get(port)
                                .address()
                                .getPort(),
                kind,
                "testing123");
    }

    /** With "never", it shows that the taps would see a password. */
    @ParameterizedTest
    @ValueSource(strings = {"always", "never"})
    void loginsAndRecordsOfDiameterAndRadiusClientsPass(String policy) throws Exception {
        boolean secure = policy.equals("always");
        try (TestNode home = home(policy);
                TestNode visited = visited(policy);
                Tap toHome = new Tap(home.port());
                Tap toVisited = new Tap(visited.port());
                Partner relay = relay(toHome, toVisited)) {
            awaitRelaying(visited);

            Answer login = visited.sendAndWait(TestNode.loginRequest(Partner.PASSWORD)
                    .destinationRealm(TestNode.REALM)
                    .build());
            assertThat(login.isSuccess()).isTrue();
            assertThat(login.signatures().map(Signatures::signers))
                    .isEqualTo(Optional.of(List.of(TestNode.HOST)).filter(any -> secure));
            assertThat(visited.sendAndWait(TestNode.loginRequest("wrong")
                                    .destinationRealm(TestNode.REALM)
                                    .build())
                            .resultCode()
                            .code())
                    .isEqualTo(4001);
            assertThat(visited.sendAndWait(AccountingRequest.builder()
                                    .destinationRealm(TestNode.REALM)
                                    .accountingRecordType(AccountingRecordType.EVENT_RECORD)
                                    .accountingRecordNumber(0)
                                    .add(Avps.ACCOUNTING_INPUT_OCTETS, 1000L)
                                    .build())
                            .isSuccess())
                    .isTrue();
            String user = "User-Name=\"" + Partner.USER + "\",Message-Authenticator=0x00,";
            assertThat(radclient(visited, 0, "auth", user + "User-Password=" + Partner.PASSWORD))
                    .contains("Received Access-Accept");
            assertThat(radclient(
                            visited,
                            1,
                            "acct",
                            user + "Acct-Status-Type=Interim-Update,Acct-Session-Id=s,Acct-Input-Octets=1000"))
                    .contains("Received Accounting-Response");

            assertThat(records).hasSize(2).allSatisfy(record -> {
                assertThat(record.get(Avps.ACCOUNTING_INPUT_OCTETS)).isEqualTo(1000);
                assertThat(record.getAll(Avps.ROUTE_RECORD)).contains(VISITED);
                assertThat(record.signatures().flatMap(signed -> signed.signerOf(Avps.ACCOUNTING_INPUT_OCTETS)))
                        .isEqualTo(Optional.of(VISITED).filter(any -> secure));
            });
            for (Tap tap : List.of(toHome, toVisited)) {
                assertThat(tap.seen()).contains(Partner.USER);
                assertThat(tap.seen().contains(Partner.PASSWORD))
                        .as("whether the relay saw the password")
                        .isEqualTo(!secure);
            }
            assertThat(relay.complaints()).isEmpty();
        }
    }

    /** Until freeDiameter has both its connections, it answers 3002. */
    private static void awaitRelaying(TestNode visited) {
        await().atMost(TestNode.PATIENCE)
                .ignoreExceptionsInstanceOf(DiameterException.class)
                .until(() -> visited.sendAndWait(TestNode.loginRequest("any")
                                .destinationRealm(TestNode.REALM)
                                .build())
                        .get(Avps.ORIGIN_HOST)
                        .equals(TestNode.HOST));
    }
}
