package org.diameterjca.cli;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.sample.users.EapLogins;
import org.diameterjca.sample.users.Logins;
import org.diameterjca.sample.users.OtpLedger;
import org.diameterjca.sample.users.Users;

/**
 * The sample's login policy with no container. With no database, it lets nobody in by a one-time password.
 * Nothing in it blocks, so it runs on the event loops and needs no queue.
 */
final class LoginService {

    private final Logins logins;
    private final EapLogins eapLogins;

    LoginService(Users users) {
        logins = new Logins(users, OtpLedger.NONE);
        eapLogins = new EapLogins(users, OtpLedger.NONE);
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
        transaction.answer(
                answer(transaction.request(), Objects.requireNonNull(transaction.session())), "the users file");
    }

    private Answer answer(Request request, Session session) {
        return request.commandCode() == AaRequest.COMMAND.code()
                ? logins.answer(AaRequest.from(request), session)
                : eapLogins.answer(DiameterEapRequest.from(request), session);
    }
}
