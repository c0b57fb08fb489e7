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
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.CreditReAuthAnswer;
import org.diameterjca.api.creditcontrol.CreditReAuthRequest;
import org.diameterjca.api.creditcontrol.MultipleServicesCreditControl;
import org.diameterjca.api.creditcontrol.RequestedServiceUnit;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.SubscriptionId;
import org.diameterjca.api.creditcontrol.SubscriptionIdType;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;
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
                .handler(new ReAuths(observer))
                .start();
        return new Nas(node, setup, observer);
    }

    /** Agrees to every Abort-Session-Request. */
    record Aborts(Consumer<Message> observer) {
        @OnRequest
        public AbortSessionAnswer abort(AbortSessionRequest request) {
            AbortSessionAnswer answer = request.answer(ResultCode.SUCCESS).build();
            observer.accept(request);
            observer.accept(answer);
            return answer;
        }
    }

    /** Agrees to every Re-Auth-Request of credit control. The demo sends the update that must follow. */
    record ReAuths(Consumer<Message> observer) {
        @OnRequest
        @SuppressWarnings({"UnusedMethod", "EffectivelyPrivate"}) // the node calls it
        public CreditReAuthAnswer reauthorize(CreditReAuthRequest request) {
            CreditReAuthAnswer answer =
                    request.answer(ResultCode.LIMITED_SUCCESS).build();
            observer.accept(request);
            observer.accept(answer);
            return answer;
        }
    }

    /** A request of the one credit-control session, for rating group 1. */
    CreditControlRequest credit(String subscriber, CcRequestType type, long number, long usedOctets) {
        MultipleServicesCreditControl.Builder service = Service.ofRatingGroup(1).control();
        if (!type.equals(CcRequestType.TERMINATION_REQUEST)) {
            service.requestedServiceUnit(RequestedServiceUnit.builder().build());
        }
        if (usedOctets > 0) {
            service.addUsedServiceUnit(
                    UsedServiceUnit.builder().ccTotalOctets(usedOctets).build());
        }
        return CreditControlRequest.builder()
                .sessionId(host + ";" + started + ";prepaid")
                .destinationRealm(serverRealm)
                .serviceContextId("32251@3gpp.org")
                .ccRequestType(type)
                .ccRequestNumber(number)
                .addSubscriptionId(SubscriptionId.builder()
                        .subscriptionIdType(SubscriptionIdType.END_USER_E164)
                        .subscriptionIdData(subscriber)
                        .build())
                .addMultipleServicesCreditControl(service.build())
                .build();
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
