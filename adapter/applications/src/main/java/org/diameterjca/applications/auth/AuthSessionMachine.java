package org.diameterjca.applications.auth;

import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Command;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionMachine;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.store.StoredSession;

/**
 * The authorization session state machines of RFC 6733 section 8.1, for server and client. All {@link AuthApplication}s
 * share them, because STR, RAR and ASR may come in application 0 (RFC 3588, RFC 4072).
 */
public final class AuthSessionMachine implements SessionMachine {
    private static final String NAME = "the session layer";
    private static final List<Integer> BASE_COMMANDS =
            List.of(BaseCommands.SESSION_TERMINATION, BaseCommands.RE_AUTH, BaseCommands.ABORT_SESSION);

    private final List<Command> logins;
    private final List<Long> applicationIds;
    private final ServerSessions server;
    private final ClientSessions client;

    AuthSessionMachine(SessionContext context, SessionTable table) {
        this.logins = context.config().plugins(AuthApplication.class).stream()
                .map(AuthApplication::login)
                .toList();
        this.applicationIds = Stream.concat(
                        Stream.of(Application.BASE), logins.stream().map(Command::applicationId))
                .toList();
        this.server = new ServerSessions(context, table);
        this.client = new ClientSessions(context, this::isLogin);
    }

    public ServerSessions server() {
        return server;
    }

    public ClientSessions client() {
        return client;
    }

    private boolean isLogin(Request request) {
        for (int i = 0; i < logins.size(); i++) {
            Command login = logins.get(i);
            if (request.commandCode() == login.code() && request.applicationId() == login.applicationId()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean takes(Request request) {
        return isLogin(request)
                || (BASE_COMMANDS.contains(request.commandCode()) && applicationIds.contains(request.applicationId()));
    }

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        return switch (transaction.request().commandCode()) {
            case BaseCommands.SESSION_TERMINATION -> server.onTermination(transaction);
            case BaseCommands.RE_AUTH, BaseCommands.ABORT_SESSION -> !client.offer(transaction);
            default -> server.onLogin(transaction);
        };
    }

    @Override
    public Answer onAnswer(InboundTransaction transaction, Answer answer) {
        return transaction.session() instanceof ServerAuthTransaction login ? login.conclude(answer) : answer;
    }

    /** The ASR of any application's session is sent again from here. */
    @Override
    public void onTimer(StoredSession session) {
        server.actions().onTimer(session);
    }

    /** No handler need know STR, RAR and ASR. */
    @Override
    public List<HandlerBinding> fallbacks() {
        return applicationIds.stream()
                .flatMap(id -> BASE_COMMANDS.stream()
                        .map(code -> new HandlerBinding(
                                new Application(id, false, 0), code, null, NAME, AuthSessionMachine::acknowledge)))
                .toList();
    }

    private static void acknowledge(InboundTransaction transaction) {
        if (transaction.session() == null) {
            ServerSessions.refuseUnknown(transaction);
        } else {
            transaction.answer(transaction.request().answer(ResultCode.SUCCESS).build(), NAME);
        }
    }
}
