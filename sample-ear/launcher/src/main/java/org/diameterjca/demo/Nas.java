package org.diameterjca.demo;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.TypedRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.ServiceType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.StandardPlugins;

/** A network access server, played on the stack. It shows each message that it sends or gets to an observer. */
final class Nas implements AutoCloseable {
    static final String REALM = "example.net";

    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final NodeRuntime runtime;
    private final Node node;
    private final String serverRealm;
    private final Consumer<Message> observer;

    private Nas(NodeRuntime runtime, String serverRealm, Consumer<Message> observer) {
        this.runtime = runtime;
        this.node = runtime.node();
        this.serverRealm = serverRealm;
        this.observer = observer;
    }

    static Nas connect(Setup setup, ListenAddress server, Consumer<Message> observer)
            throws ConfigException, IOException {
        String host = server.hosts().get(0).replaceFirst("^(0\\.0\\.0\\.0|::)$", "127.0.0.1");
        DiameterUri.Transport transport = server.sctp() ? DiameterUri.Transport.SCTP : DiameterUri.Transport.TCP;
        NodeConfig config = StandardPlugins.settings()
                .addInline(
                        "originHost=" + setup.nasHost() + " originRealm=" + REALM
                                + " capabilitiesTimeout=60s applications=acct:1",
                        "demo")
                .parseForTool(new DiameterUri(false, host, server.port(), transport, DiameterUri.Protocol.DIAMETER)
                        .toString());
        Application nasreq = new Application(AaRequest.COMMAND.applicationId(), false, 0);
        HandlerBinding aborts =
                new HandlerBinding(nasreq, AbortSessionRequest.COMMAND.code(), null, "NAS", transaction -> {
                    Answer answer =
                            transaction.request().answer(ResultCode.SUCCESS).build();
                    observer.accept(transaction.request());
                    observer.accept(answer);
                    transaction.answer(answer, "NAS");
                });
        NodeRuntime runtime = NodeRuntime.start(
                config, task -> new Thread(task, "nas").start(), NodeRuntime.Host.CLIENT_TOOL, List.of(aborts));
        return new Nas(runtime, setup.node().originRealm(), observer);
    }

    AaRequest.Builder login(String user, String password) {
        return AaRequest.builder()
                .destinationRealm(serverRealm)
                .userName(user)
                .userPassword(password)
                .serviceType(ServiceType.FRAMED);
    }

    AccountingRequest.Builder record(AaAnswer login, AccountingRecordType type, long number) {
        return AccountingRequest.builder()
                .sessionId(login.sessionId())
                .destinationRealm(serverRealm)
                .userName(login.userName().orElse(""))
                .accountingRecordType(type)
                .accountingRecordNumber(number);
    }

    SessionTerminationRequest termination(AaAnswer login) {
        return SessionTerminationRequest.builder()
                .sessionId(login.sessionId())
                .destinationRealm(serverRealm)
                .terminationCause(TerminationCause.ADMINISTRATIVE)
                .build();
    }

    <A extends Answer> A send(TypedRequest<A> built) {
        Request request = node.originator().complete(built);
        observer.accept(request);
        Answer answer = node.sendAndWait(request, PATIENCE);
        observer.accept(answer);
        return built.typedAnswer(answer);
    }

    @Override
    public void close() {
        runtime.close();
    }
}
