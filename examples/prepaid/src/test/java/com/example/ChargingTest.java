package com.example;

import static org.diameterjca.api.creditcontrol.CcRequestType.INITIAL_REQUEST;
import static org.diameterjca.api.creditcontrol.CcRequestType.TERMINATION_REQUEST;
import static org.diameterjca.api.creditcontrol.CcRequestType.UPDATE_REQUEST;
import static org.diameterjca.api.creditcontrol.CreditControlAvps.MULTIPLE_SERVICES_CREDIT_CONTROL;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.UUID;
import org.diameterjca.api.Avps;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.MultipleServicesCreditControl;
import org.diameterjca.api.creditcontrol.RequestedServiceUnit;
import org.diameterjca.api.creditcontrol.SubscriptionId;
import org.diameterjca.api.creditcontrol.SubscriptionIdType;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.testkit.ScriptedServer;
import org.diameterjca.testkit.TestMessage;
import org.diameterjca.testkit.TestNode;
import org.h2.jdbcx.JdbcConnectionPool;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

public class ChargingTest {
    private static final String SUBSCRIBER = "15550100";

    @AutoClose("dispose")
    private final JdbcConnectionPool source = JdbcConnectionPool.create(
            "jdbc:h2:mem:" + UUID.randomUUID() + ";INIT=RUNSCRIPT FROM 'src/main/server/config/schema.sql'", "", "");

    private final Balances balances = new Balances();
    private final TopUp topUp = new TopUp();

    @AutoClose
    private final TestNode node = TestNode.builder()
            .handler(new Charging())
            .provide(source, new Database(), balances, topUp)
            .start();

    private final ScriptedServer gateway = ScriptedServer.connect(node, "pgw.example.net", "4");

    @Test
    void aTopUpRevivesASessionThatHasRunOut() {
        assertEquals(1_000_000, granted(send("a", INITIAL_REQUEST, 0, 0)));
        assertEquals(500_000, granted(send("a", UPDATE_REQUEST, 1, 1_000_000)));
        MultipleServicesCreditControl empty =
                send("a", UPDATE_REQUEST, 2, 500_000).get(MULTIPLE_SERVICES_CREDIT_CONTROL);
        assertEquals(ResultCode.CREDIT_LIMIT_REACHED, empty.get(Avps.RESULT_CODE));

        gateway.thenAnswer(ResultCode.LIMITED_SUCCESS);
        balances.add(SUBSCRIBER, 700_000);
        assertEquals(1, topUp.reauthorize(SUBSCRIBER));
        gateway.awaitRequest().assertHas(Avps.SESSION_ID, "a");
        assertEquals(700_000, granted(send("a", UPDATE_REQUEST, 3, 0)));
    }

    @Test
    void unusedOctetsReturnWhenASessionEndsOrFallsSilent() {
        assertEquals(1_000_000, granted(send("a", INITIAL_REQUEST, 0, 0)));
        assertEquals(500_000, granted(send("b", INITIAL_REQUEST, 0, 0)));
        send("a", TERMINATION_REQUEST, 1, 600_000);

        node.advance(Duration.ofMinutes(11));
        assertEquals(900_000, granted(send("c", INITIAL_REQUEST, 0, 0)));
    }

    private TestMessage send(String sessionId, CcRequestType type, long number, long used) {
        CreditControlRequest request = CreditControlRequest.builder()
                .sessionId(sessionId)
                .destinationRealm("example.com")
                .serviceContextId("32251@3gpp.org")
                .ccRequestType(type)
                .ccRequestNumber(number)
                .addSubscriptionId(SubscriptionId.builder()
                        .subscriptionIdType(SubscriptionIdType.END_USER_E164)
                        .subscriptionIdData(SUBSCRIBER)
                        .build())
                .addMultipleServicesCreditControl(MultipleServicesCreditControl.builder()
                        .ratingGroup(1)
                        .requestedServiceUnit(RequestedServiceUnit.builder().build())
                        .addUsedServiceUnit(UsedServiceUnit.builder().ccTotalOctets(used).build())
                        .build())
                .build();
        return gateway.send(request).assertSuccess();
    }

    private static long granted(TestMessage answer) {
        MultipleServicesCreditControl service = answer.get(MULTIPLE_SERVICES_CREDIT_CONTROL);
        return service.grantedServiceUnit().orElseThrow().ccTotalOctets().orElseThrow();
    }
}
