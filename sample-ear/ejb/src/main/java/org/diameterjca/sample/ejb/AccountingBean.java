package org.diameterjca.sample.ejb;

import jakarta.annotation.Resource;
import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.MessageDrivenContext;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AccountingAnswer;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.ResultCode;

/**
 * Stores accounting records, all that are waiting in one transaction. The adapter sends the answers once that has
 * committed. After a rollback it delivers each record alone, and one that still fails gets 4002, so its NAS keeps it.
 */
@MessageDriven(
        activationConfig = {
            // One batch is written while the other commits. More would only make each smaller, and each commit costs
            // the same.
            @ActivationConfigProperty(propertyName = "concurrency", propertyValue = "2"),
            @ActivationConfigProperty(propertyName = "batchSize", propertyValue = "512")
        })
public class AccountingBean implements DiameterListener {

    @Inject
    private Records records;

    @Inject
    private LeaseService leaseService;

    @Resource
    private MessageDrivenContext context;

    @OnRequest
    public List<AccountingAnswer> record(List<AccountingRequest> requests, List<Optional<Session>> sessions) {
        try {
            records.addAll(requests);
            for (int i = 0; i < requests.size(); i++) {
                Session session = sessions.get(i).orElse(null);
                if (session != null && !session.isAuthorized()) {
                    leaseService.leases().recover(requests.get(i), session);
                }
            }
            return requests.stream()
                    .map(request -> request.answer(ResultCode.SUCCESS).build())
                    .toList();
        } catch (SQLException e) {
            // Throwing gives 4002 as well, but costs a bean and a stack trace for each record of an outage.
            context.setRollbackOnly();
            if (requests.size() == 1) {
                records.report("Accounting records are answered 4002", e);
            }
            return requests.stream()
                    .map(request -> request.answer(ResultCode.OUT_OF_SPACE)
                            .errorMessage("The record was not stored")
                            .build())
                    .toList();
        }
    }
}
