package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.creditcontrol.CreditControlClient;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.CreditSession;
import org.diameterjca.api.creditcontrol.RequestedServiceUnit;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.embedded.DiameterNode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Credit control with Erlang/OTP, which checks each message against RFC 8506's grammar, as our client and our server.
 */
class CreditControlIT {
    private DiameterNode node;
    private PartnerProcess otp;

    @BeforeEach
    void start() throws Exception {
        ErlangPeer.build(); // for its prerequisites
        Path built = PartnerBuild.of(List.of("credit_dictionary.dia", "credit_peer.erl"), directory -> {
            Programs.run("diameterc", "-o", directory.toString(), directory + "/credit_dictionary.dia");
            Programs.run(
                    "erlc",
                    "-o",
                    directory.toString(),
                    directory + "/credit_dictionary.erl",
                    directory + "/credit_peer.erl");
        });
        node = DiameterNode.builder()
                .set("originHost", "aaa.example.com")
                .set("originRealm", "example.com")
                .set("listen", "tcp://127.0.0.1:0")
                .set("acceptPeers", "otp.example.net")
                .handler(new Prepaid())
                .start();
        String port = node.listening().get(0).replaceFirst(".*:", "");
        otp = new PartnerProcess(List.of(
                "erl",
                "-noshell",
                "+S",
                "1",
                "+sbwt",
                "none",
                "-env",
                "ERL_CRASH_DUMP_SECONDS",
                "0",
                "-pa",
                built.toString(),
                "-run",
                "credit_peer",
                "main",
                port));
    }

    @AfterEach
    void stop() {
        Optional.ofNullable(otp).ifPresent(PartnerProcess::close);
        Optional.ofNullable(node).ifPresent(DiameterNode::close);
    }

    private String ccr(String session, String subscriber, int type, int number, int used) throws Exception {
        otp.tell("{ccr, \"%s\", \"%s\", %d, %d, %d}.".formatted(session, subscriber, type, number, used));
        return otp.take("cca");
    }

    @Test
    void otpIsTheClientOfTheManualsBean() throws Exception {
        assertThat(ccr("x", "15550199", 1, 0, 0)).isEqualTo("5030 1 0 0 []");
        assertThat(ccr("x", "15550100", 2, 1, 5)).isEqualTo("5002 2 1 0 []");
        assertThat(ccr("a", "15550100", 1, 0, 0)).isEqualTo("2001 1 0 1000000 []");
        assertThat(ccr("b", "15550100", 1, 0, 0)).isEqualTo("2001 1 0 1000000 []");
        try (DiameterConnection diameter = node.connect()) {
            assertThat(diameter.reauthorize("a", ReAuthRequestType.AUTHORIZE_ONLY)
                            .resultNumber())
                    .isEqualTo(2002);
        }
        assertThat(otp.take("rar")).isEqualTo("[]");
        for (int copy = 0; copy < 2; copy++) {
            assertThat(ccr("a", "15550100", 2, 1, 1_000_000)).isEqualTo("2001 2 1 500000 []");
        }
        for (int copy = 0; copy < 2; copy++) {
            assertThat(ccr("a", "15550100", 2, 2, 500_000)).isEqualTo("4012 2 2 0 []");
        }
        assertThat(ccr("b", "15550100", 3, 1, 300_000)).isEqualTo("2001 3 1 0 []");
        assertThat(ccr("c", "15550100", 1, 0, 0)).isEqualTo("2001 1 0 700000 []");
    }

    @Test
    void otpIsTheServerOfOurClient() throws Exception {
        Service web = Service.ofRatingGroup(1);
        CompletableFuture<CreditSession.End> end = new CompletableFuture<>();
        CreditSession session;
        try (DiameterConnection diameter = node.connect()) {
            session = diameter.client(CreditControlClient.class)
                    .start(
                            CreditControlRequest.builder()
                                    .destinationRealm("example.net")
                                    .serviceContextId("test@example.net")
                                    .addMultipleServicesCreditControl(web.control()
                                            .requestedServiceUnit(RequestedServiceUnit.builder()
                                                    .build())
                                            .build())
                                    .build(),
                            (ended, how) -> end.complete(how));
        }
        assertThat(session.granted()).succeedsWithin(Duration.ofSeconds(30)).isEqualTo(true);
        session.use(web, UsedServiceUnit.builder().ccTotalOctets(100).build());
        await().until(() -> session.state() == CreditSession.State.OPEN);
        session.use(web, UsedServiceUnit.builder().ccTotalOctets(40).build());
        otp.tell("{rar, \"" + session.id() + "\"}.");
        assertThat(otp.take("raa")).isEqualTo("2002");
        await().until(() -> otp.all("ccr").size() == 3 && session.state() == CreditSession.State.OPEN);
        session.use(web, UsedServiceUnit.builder().ccTotalOctets(70).build());
        session.end(TerminationCause.LOGOUT);
        assertThat(end).succeedsWithin(Duration.ofSeconds(30)).isEqualTo(CreditSession.End.ENDED);
        await().untilAsserted(() ->
                assertThat(otp.all("ccr")).containsExactly("1 0 0 []", "2 1 100 []", "2 2 40 []", "3 3 70 []"));
    }
}
