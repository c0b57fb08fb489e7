package org.diameterjca.demo;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.Message;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.Request;
import org.diameterjca.api.TypedRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AbortSessionAnswer;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.ServiceType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.embedded.DiameterNode;

/** A network access server, played on an embedded node. It shows each message that it sends or gets to an observer. */
final class Nas implements AutoCloseable {
    static final String REALM = "example.net";

    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final DiameterNode node;
    private final String host;
    private final String serverRealm;
    private final Consumer<Message> observer;
    private final long started = System.currentTimeMillis();
    private int sessions;

    private Nas(DiameterNode node, Setup setup, Consumer<Message> observer) {
        this.node = node;
        this.host = setup.nasHost();
        this.serverRealm = setup.node().originRealm();
        this.observer = observer;
    }

    static Nas connect(Setup setup, ListenAddress server, Consumer<Message> observer) throws IOException {
        String address = server.hosts().get(0).replaceFirst("^(0\\.0\\.0\\.0|::)$", "127.0.0.1");
        DiameterUri.Transport transport = server.sctp() ? DiameterUri.Transport.SCTP : DiameterUri.Transport.TCP;
        DiameterNode node = DiameterNode.builder()
                .set("originHost", setup.nasHost())
                .set("originRealm", REALM)
                .set("capabilitiesTimeout", "60s")
                .set("applications", "acct:1")
                .set("peer.server.host", setup.node().originHost())
                .set(
                        "peer.server.uri",
                        new DiameterUri(false, address, server.port(), transport, DiameterUri.Protocol.DIAMETER)
                                .toString())
                .set(
                        "peer.server.localAddresses",
                        server.hosts().size() > 1 && address.startsWith("127.") ? "127.0.0.3,127.0.0.4" : "")
                .handler(new Aborts(observer), Map.of("application", "1"))
                .start();
        return new Nas(node, setup, observer);
    }

    /** Agrees to every Abort-Session-Request. */
    private record Aborts(Consumer<Message> observer) {
        @OnRequest
        @SuppressWarnings("UnusedMethod") // the node calls it
        public AbortSessionAnswer abort(AbortSessionRequest request) {
            AbortSessionAnswer answer = request.answer(ResultCode.SUCCESS).build();
            observer.accept(request);
            observer.accept(answer);
            return answer;
        }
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

    /** The node would fill in the origin and the Session-Id, but the observer is to see them too. */
    <A extends Answer> A send(TypedRequest<A> built) {
        Request request = built.withDefaults(List.of(
                Avps.SESSION_ID.of(host + ";" + started / 1000 + ";" + ++sessions + ";" + started % 1000),
                Avps.ORIGIN_HOST.of(host),
                Avps.ORIGIN_REALM.of(REALM)));
        observer.accept(request);
        try (DiameterConnection diameter = node.connect()) {
            Answer answer = diameter.send(request, PATIENCE);
            observer.accept(answer);
            return built.typedAnswer(answer);
        }
    }

    @Override
    public void close() {
        node.close();
    }
}
