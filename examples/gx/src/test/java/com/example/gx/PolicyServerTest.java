package com.example.gx;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.testkit.ScriptedServer;
import org.diameterjca.testkit.TestMessage;
import org.diameterjca.testkit.TestNode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PolicyServerTest {
    private final TestNode node = TestNode.start(new PolicyServer());
    private final ScriptedServer gateway = ScriptedServer.connect(node, "pgw.example.net", "10415:16777238");

    @AfterEach
    void stop() {
        node.close();
    }

    private static CcRequest request(CcRequestType type, long number) {
        return CcRequest.builder()
                .sessionId("s")
                .destinationRealm("example.com")
                .ccRequestType(type)
                .ccRequestNumber(number)
                .calledStationId("ims")
                .build();
    }

    @Test
    void aSessionGetsItsRuleThenAnotherAndEnds() {
        TestMessage answer =
                gateway.send(request(CcRequestType.INITIAL_REQUEST, 0)).assertSuccess();
        answer.assertHas(
                GxAvps.CHARGING_RULE_INSTALL,
                ChargingRuleInstall.builder().addChargingRuleName("voice").build());

        gateway.thenAnswer(ResultCode.SUCCESS);
        try (DiameterConnection diameter = node.connect()) {
            assertTrue(PolicyServer.throttle(diameter, diameter.findSession("s").orElseThrow()));
        }
        gateway.awaitRequest()
                .assertHas(
                        GxAvps.CHARGING_RULE_REMOVE,
                        ChargingRuleRemove.builder()
                                .addChargingRuleName("voice")
                                .build());

        gateway.send(request(CcRequestType.TERMINATION_REQUEST, 1)).assertSuccess();
        gateway.send(request(CcRequestType.UPDATE_REQUEST, 2))
                .assertResult(ResultCode.UNKNOWN_SESSION_ID)
                .assertHas(CreditControlAvps.CC_REQUEST_NUMBER, 2L);
    }
}
