package org.diameterjca.cli;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.sample.users.EapLogins;
import org.diameterjca.sample.users.Logins;
import org.diameterjca.sample.users.OtpLedger;
import org.diameterjca.sample.users.Users;
import org.diameterjca.stack.Node;
import org.diameterjca.stack.accounting.AccountingClient;
import org.diameterjca.stack.config.value.Application;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.routing.HandlerBinding;
import org.diameterjca.stack.session.SessionLayer;

/**
 * The sample's login policy with no container. With no database, it lets nobody in by a one-time password.
 * Nothing in it blocks, so it runs on the event loops and needs no queue.
 */
final class LoginService {

    private final Logins logins;
    private final EapLogins eapLogins;
    private final SessionLayer sessions;

    LoginService(Node node, Users users) {
        logins = new Logins(users, OtpLedger.NONE);
        eapLogins = new EapLogins(users, OtpLedger.NONE);
        sessions = SessionLayer.start(node, DiameterCli.daemonThreads(), AccountingClient.withoutSpool(node));
    }

    List<HandlerBinding> bindings() {
        return Stream.of(AaRequest.COMMAND, DiameterEapRequest.COMMAND)
                .map(command -> new HandlerBinding(
                        new Application(command.applicationId(), false, 0),
                        command.code(),
                        null,
                        "logins",
                        this::serve))
                .toList();
    }

    private void serve(InboundTransaction transaction) {
        sessions.deliver(
                transaction,
                session -> transaction.answer(
                        answer(transaction.request(), Objects.requireNonNull(session)), "the users file"));
    }

    private Answer answer(Request request, Session session) {
        return request.commandCode() == AaRequest.COMMAND.code()
                ? logins.answer(AaRequest.from(request), session)
                : eapLogins.answer(DiameterEapRequest.from(request), session);
    }
}
