package com.example.gx;

import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;

/**
 * A policy server (PCRF) that gives each connection a rule for its access point. In an application server, add
 * {@code @MessageDriven}.
 */
public class PolicyServer implements DiameterListener {
    private static final String RULE = "rule";

    @OnRequest
    public CcAnswer decide(CcRequest request, Session session) {
        CcAnswer.Builder answer = request.answer(ResultCode.SUCCESS);
        if (request.ccRequestType() == CcRequestType.INITIAL_REQUEST) {
            String rule = request.calledStationId().orElse("").equals("ims") ? "voice" : "internet";
            session.attributes().put(RULE, rule);
            answer.addChargingRuleInstall(
                    ChargingRuleInstall.builder().addChargingRuleName(rule).build());
        }
        return answer.build();
    }

    @OnSessionEnd
    public void onEnd(SessionEnd end) {
        System.getLogger("policy")
                .log(
                        System.Logger.Level.INFO,
                        "A session with the rule {0} has ended: {1}",
                        end.session().attributes().get(RULE),
                        end.cause());
    }

    /** Pushes a slower rule to the gateway of a session, and says whether the gateway has taken it. */
    public static boolean throttle(DiameterConnection diameter, Session session) {
        RaRequest push = RaRequest.builder()
                .reAuthRequestType(ReAuthRequestType.AUTHORIZE_ONLY)
                .addChargingRuleRemove(ChargingRuleRemove.builder()
                        .addChargingRuleName(session.attributes().get(RULE))
                        .build())
                .addChargingRuleInstall(ChargingRuleInstall.builder()
                        .addChargingRuleName("throttled")
                        .build())
                .build();
        return diameter.sendInSession(session.id(), push).isSuccess();
    }
}
