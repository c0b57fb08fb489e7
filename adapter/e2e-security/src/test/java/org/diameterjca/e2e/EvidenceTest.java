package org.diameterjca.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diameterjca.e2e.E2eSimulation.HOME;
import static org.diameterjca.e2e.E2eSimulation.NAS;
import static org.diameterjca.e2e.E2eSimulation.PROXY;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.testing.TestKeys;
import org.diameterjca.e2e.signature.Evidence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fresh evidence. The tool's tests have the stored format's fixture. */
class EvidenceTest {
    private final E2eSimulation net = new E2eSimulation();
    private final Evidence.Trust trust = new Evidence.Trust(net.keys.authority(), null, null, List.of(), false);

    @TempDir
    Path folder;

    private Path keep(Message message) throws IOException {
        return Files.writeString(
                folder.resolve("evidence.pem"),
                message.signatures().orElseThrow().evidence());
    }

    private Path keepRecord() throws IOException {
        net.exchange(E2eSimulation.record());
        return keep(net.lastServed());
    }

    @Test
    void itProvesWhatEachSignerSignedAndHoldsNoSecret() throws IOException {
        Request login = net.start("secureRealm.home.nextHops=" + PROXY, "")
                .send(E2eSimulation.login().build());
        net.toHome(DishonestProxy.countersign(
                        login,
                        PROXY,
                        net.keys.certificate(PROXY, TestKeys.Kind.P256),
                        HOME,
                        Avps.CONNECT_INFO.of("fee"))
                .plus(Avps.ROUTE_RECORD.of(NAS)));

        Evidence.Findings findings = Evidence.verify(keep(net.lastServed()), trust);

        assertThat(findings.time()).isEqualTo(net.zero);
        assertThat(findings.signatures()).extracting(Evidence.Signed::signer).containsExactly(NAS, PROXY);
        assertThat(findings.signatures().get(0).part().avps()).contains(Avps.NAS_PORT.of(7L));
        assertThat(findings.signatures().get(1).part().avps()).containsExactly(Avps.CONNECT_INFO.of("fee"));
        assertThat(findings.message().has(Avps.ROUTE_RECORD)).isFalse();
        assertThat(DishonestProxy.text(findings.message())).doesNotContain(E2eSimulation.PASSWORD);
    }

    @Test
    void anAnswerIsEvidenceWithoutItsRequest() throws IOException {
        Path file = keep(net.start("", "").exchange(E2eSimulation.record()));

        assertThat(Evidence.verify(file, trust).signatures().get(0).part().avps())
                .contains(Avps.RESULT_CODE.of(ResultCode.SUCCESS));
    }

    @Test
    void itsCertificatesProveNothingByThemselves() throws IOException {
        net.start("", "");
        Path file = keepRecord();
        Path own = net.keys.certificate(NAS, TestKeys.Kind.P256);

        assertThatThrownBy(() -> Evidence.verify(
                        file, new Evidence.Trust(new TestKeys().authority(), null, null, List.of(), false)))
                .hasMessageContaining("is not trusted");
        assertThatThrownBy(() -> Evidence.verify(
                        file,
                        new Evidence.Trust(
                                net.keys.authority(), null, net.keys.revoke("evidence.crl", own), List.of(), false)))
                .hasMessageContaining("is revoked");
        assertThat(Evidence.verify(file, new Evidence.Trust(null, own, null, List.of(), false))
                        .signatures())
                .hasSize(1);
    }

    @Test
    void aFirstHopAndMd5MustBeAllowed() throws IOException {
        net.start(
                net.keys.settings(net.keys.certificate(NAS, TestKeys.Kind.RSA)) + "secureRealm.home.rsaMd5=true",
                "secureRealm.visited.rsaMd5=true secureRealm.visited.firstHops=" + NAS);
        net.exchange(E2eSimulation.record().plus(Avps.ORIGIN_HOST.of("box.example.net")));
        Path file = keep(net.lastServed());
        Path authority = net.keys.authority();

        assertThatThrownBy(() -> Evidence.verify(file, new Evidence.Trust(authority, null, null, List.of(NAS), false)))
                .hasMessageContaining("MD5");
        assertThatThrownBy(() -> Evidence.verify(file, new Evidence.Trust(authority, null, null, List.of(), true)))
                .hasMessageContaining("signed for box.example.net");
        assertThat(Evidence.verify(file, new Evidence.Trust(authority, null, null, List.of(NAS), true))
                        .signatures())
                .hasSize(1);
    }
}
