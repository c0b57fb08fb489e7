package org.diameterjca.applications.creditcontrol;

import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Command;
import org.diameterjca.api.Request;
import org.diameterjca.applications.declared.HandlerSession;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionMachine;
import org.diameterjca.core.session.SessionTable;

/** Hands a typed handler's CCRs to the server's state machine, and a server's RARs and ASRs to the client's. */
public final class CreditControlMachine implements SessionMachine {
    private final SessionTable table;
    private final CreditClients clients;

    CreditControlMachine(SessionContext context, SessionTable table) {
        this.table = table;
        this.clients = new CreditClients(context);
    }

    public CreditClients clients() {
        return clients;
    }

    /** A handler of plain requests keeps its own sessions. */
    @Override
    public boolean takes(Request request) {
        return request.applicationId() == CreditControlApplication.APPLICATION_ID
                && (BaseCommands.isForClient(request)
                        || (request.commandCode() == CreditControlApplication.COMMAND_CODE
                                && request.command()
                                        .filter(Command::declaresSession)
                                        .isPresent()));
    }

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        return BaseCommands.isForClient(transaction.request())
                ? !clients.offer(transaction)
                : new RequestAdmission(table, transaction).admit();
    }

    @Override
    public Answer onAnswer(InboundTransaction transaction, Answer answer) {
        return transaction.session() instanceof ServerTransaction served ? served.conclude(answer) : answer;
    }

    @Override
    public List<HandlerBinding> fallbacks() {
        Application application = new Application(CreditControlApplication.APPLICATION_ID, false, 0);
        return Stream.of(BaseCommands.RE_AUTH, BaseCommands.ABORT_SESSION)
                .map(code -> new HandlerBinding(
                        application, code, null, "the credit-control client", HandlerSession::refuseUnknown))
                .toList();
    }
}
