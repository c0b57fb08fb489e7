package com.example.s6a;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.diameterjca.api.Avps;
import org.diameterjca.api.ExperimentalResult;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.testkit.ScriptedServer;
import org.diameterjca.testkit.TestMessage;
import org.diameterjca.testkit.TestNode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SubscriberServerTest implements SubscriberServer.Subscribers {
    private static final String IMSI = "001010000000001";

    private final TestNode node = TestNode.start(new SubscriberServer(this));
    private final ScriptedServer mme = ScriptedServer.connect(node, "mme.example.net", "10415:16777251");

    @Override
    public boolean knows(String imsi) {
        return imsi.equals(IMSI);
    }

    @Override
    public EUtranVector nextVector(String imsi, byte[] visitedNetwork) {
        return EUtranVector.builder()
                .rand(new byte[16])
                .xres(new byte[8])
                .autn(new byte[16])
                .kasme(new byte[32])
                .build();
    }

    @AfterEach
    void stop() {
        node.close();
    }

    private TestMessage authenticate(String imsi) {
        return mme.send(AuthenticationInformationRequest.builder()
                .destinationRealm("example.com")
                .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                .userName(imsi)
                .visitedPlmnId(new byte[] {0, (byte) 0xf1, 0x10})
                .build());
    }

    @Test
    void aSubscriberGetsAVectorWhoseKeyIsNeverPrinted() {
        TestMessage answer = authenticate(IMSI).assertSuccess();
        assertEquals(1, answer.get(S6aAvps.AUTHENTICATION_INFO).eUtranVectors().size());
        assertTrue(answer.toString().contains("KASME = <hidden>"), answer::toString);
    }

    @Test
    void anUnknownOneGetsTheVendorsResult() {
        TestMessage answer = authenticate("001019999999999")
                .assertHas(Avps.AUTH_SESSION_STATE, AuthSessionState.NO_STATE_MAINTAINED);
        assertEquals(
                ExperimentalResult.builder()
                        .vendorId(10415)
                        .experimentalResultCode(5001)
                        .build(),
                answer.get(Avps.EXPERIMENTAL_RESULT));
    }
}
