package com.example;

import jakarta.ejb.EJB;
import jakarta.ejb.MessageDriven;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlAnswer;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.GrantedServiceUnit;
import org.diameterjca.api.creditcontrol.MultipleServicesCreditControl;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.ServiceUnits;
import org.diameterjca.api.creditcontrol.SubscriptionIdType;
import org.diameterjca.api.value.ResultCode;

/** An online charging server (OCS) that sells octets, at the same price in every rating group. */
@MessageDriven
public class Charging implements DiameterListener {
    private static final long QUOTA = 1_000_000;

    @EJB
    private Balances balances;

    @OnRequest
    public CreditControlAnswer charge(CreditControlRequest request, Session session) {
        if (request.ccRequestType().equals(CcRequestType.EVENT_REQUEST)) {
            return request.answer(ResultCode.RATING_FAILED).build();
        }
        // Only the first request of a session has to name the subscriber.
        request.subscriptionIds().stream()
                .filter(id -> id.subscriptionIdType().equals(SubscriptionIdType.END_USER_E164))
                .forEach(id -> session.attributes().putIfAbsent("subscriber", id.subscriptionIdData()));
        String subscriber = session.attributes().getOrDefault("subscriber", "");

        long used = ServiceUnits.octets(request.multipleServicesCreditControls().stream()
                .flatMap(service -> service.usedServiceUnits().stream())
                .toList());
        if (!balances.add(subscriber, -used)) {
            return request.answer(ResultCode.USER_UNKNOWN).build();
        }
        CreditControlAnswer.Builder answer = request.answer(ResultCode.SUCCESS);
        if (!request.ccRequestType().equals(CcRequestType.TERMINATION_REQUEST)) {
            for (MultipleServicesCreditControl service : request.multipleServicesCreditControls()) {
                answer.addMultipleServicesCreditControl(grant(subscriber, session, service));
            }
        }
        return answer.build();
    }

    /** An empty account refuses only the service. The session stays open, so a top-up can reach it. */
    private MultipleServicesCreditControl grant(
            String subscriber, Session session, MultipleServicesCreditControl service) {
        long wanted = service.requestedServiceUnit().isPresent() ? QUOTA : 0;
        long octets = balances.reserve(subscriber, session.id(), service.ratingGroup().orElse(0L), wanted);
        MultipleServicesCreditControl.Builder answer = Service.of(service).control();
        if (octets == 0) {
            return answer.resultCode(wanted == 0 ? ResultCode.SUCCESS : ResultCode.CREDIT_LIMIT_REACHED)
                    .build();
        }
        return answer.resultCode(ResultCode.SUCCESS)
                .grantedServiceUnit(GrantedServiceUnit.builder().ccTotalOctets(octets).build())
                .validityTime(Balances.VALIDITY)
                .build();
    }

    @OnSessionEnd
    public void ended(SessionEnd end) {
        balances.release(end.session().id());
    }
}
