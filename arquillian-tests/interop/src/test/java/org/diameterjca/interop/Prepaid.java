package org.diameterjca.interop;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.creditcontrol.CreditControlAnswer;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.GrantedServiceUnit;
import org.diameterjca.api.creditcontrol.ServiceUnits;
import org.diameterjca.api.value.ResultCode;

public class Prepaid implements DiameterListener {
    private final Map<String, Long> balances = new HashMap<>(Map.of("15550100", 2_500_000L));

    @OnRequest
    public synchronized CreditControlAnswer charge(CreditControlRequest request, Session session) {
        request.subscriptionIds().forEach(id -> session.attributes().putIfAbsent("payer", id.subscriptionIdData()));
        String payer = session.attributes().get("payer");
        if (!balances.containsKey(payer) || request.requestedAction().isPresent()) {
            return request.answer(balances.containsKey(payer) ? ResultCode.RATING_FAILED : ResultCode.USER_UNKNOWN)
                    .build();
        }
        long returned = session.isAuthorized() ? reserved(session) : 0;
        long balance = balances.get(payer) + returned - ServiceUnits.octets(request.usedServiceUnits());
        boolean asks = request.requestedServiceUnit().isPresent();
        long grant = asks ? Math.max(0, Math.min(balance, 1_000_000)) : 0;
        balances.put(payer, balance - grant);
        session.attributes().put("reserved", Long.toString(grant));
        if (grant == 0) {
            return request.answer(asks ? ResultCode.CREDIT_LIMIT_REACHED : ResultCode.SUCCESS)
                    .build();
        }
        return request.answer(ResultCode.SUCCESS)
                .grantedServiceUnit(
                        GrantedServiceUnit.builder().ccTotalOctets(grant).build())
                .validityTime(Duration.ofMinutes(5))
                .build();
    }

    @OnSessionEnd
    public synchronized void release(SessionEnd end) {
        Session ended = end.session();
        balances.computeIfPresent(ended.attributes().get("payer"), (payer, balance) -> balance + reserved(ended));
    }

    private static long reserved(Session session) {
        return Long.parseLong(session.attributes().getOrDefault("reserved", "0"));
    }
}
