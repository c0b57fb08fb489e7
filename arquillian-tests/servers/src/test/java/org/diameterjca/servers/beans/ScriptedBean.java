package org.diameterjca.servers.beans;

import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.MessageDrivenContext;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingAnswer;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.ResultCode;

/** Does what the User-Name says, in a transaction. */
@MessageDriven
public class ScriptedBean implements DiameterListener {
    private static final List<String> NOTES = new CopyOnWriteArrayList<>();
    private static final Logger LOG = Logger.getLogger("org.diameterjca.delivery");
    private static final Handler EXCEPTIONS = new Handler() {
        @Override
        public void publish(LogRecord record) {
            for (Throwable cause = record.getThrown(); cause != null; cause = cause.getCause()) {
                NOTES.add(String.valueOf(cause.getMessage()));
            }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    };

    @Resource
    private MessageDrivenContext context;

    @Resource
    private TransactionSynchronizationRegistry transaction;

    @EJB
    private Sender sender;

    @OnRequest
    public AaAnswer login(AaRequest request, Session session) throws IOException {
        String user = request.userName().orElseThrow();
        if (user.equals("outcome")) {
            LOG.removeHandler(EXCEPTIONS);
            return request.answer(ResultCode.SUCCESS)
                    .addReplyMessage(String.join(" ", NOTES))
                    .build();
        }
        if (request.has(Avps.CALLING_STATION_ID)) {
            watchOutcome();
        }
        spoilTransaction(user);
        if (user.equals("attributes")) {
            session.attributes().put("k", "v".repeat(5000));
        }
        AaAnswer.Builder success = request.answer(ResultCode.SUCCESS);
        return switch (user) {
            case "mallory", "rollback-and-reject" ->
                request.answer(ResultCode.AUTHENTICATION_REJECTED).build();
            case "null" -> null;
            case "checked" -> throw new IOException("a-checked-exception");
            case "invalid" -> success.add(Avps.USER_PASSWORD, new byte[1]).build();
            case "call-back" -> success.addReplyMessage(sender.obey("send")).build();
            default -> success.build();
        };
    }

    @OnRequest
    public AccountingAnswer record(AccountingRequest request) {
        spoilTransaction(request.userName().orElseThrow());
        return request.answer(ResultCode.SUCCESS).build();
    }

    /** Notes how this transaction ends, and the exceptions that the adapter logs. */
    private void watchOutcome() {
        NOTES.clear();
        transaction.registerInterposedSynchronization(new Synchronization() {
            @Override
            public void beforeCompletion() {}

            @Override
            public void afterCompletion(int status) {
                NOTES.add(status == Status.STATUS_COMMITTED ? "committed" : "rolled-back");
            }
        });
        LOG.addHandler(EXCEPTIONS);
    }

    private void spoilTransaction(String user) {
        if (user.equals("throws")) {
            throw new IllegalStateException("a detail for the log alone");
        }
        if (user.startsWith("rollback")) {
            context.setRollbackOnly();
        }
        if (user.equals("commit-fails")) {
            transaction.registerInterposedSynchronization(new Synchronization() {
                @Override
                public void beforeCompletion() {
                    throw new IllegalStateException("the database refuses");
                }

                @Override
                public void afterCompletion(int status) {}
            });
        }
    }
}
