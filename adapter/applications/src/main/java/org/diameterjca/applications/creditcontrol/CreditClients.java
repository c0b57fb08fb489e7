package org.diameterjca.applications.creditcontrol;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ClientSession;
import org.diameterjca.api.Command;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.TypedRequest;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControl;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.CreditControlClient;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.CreditSession;
import org.diameterjca.api.creditcontrol.DirectDebitingFailureHandling;
import org.diameterjca.api.creditcontrol.EventResult;
import org.diameterjca.api.creditcontrol.MultipleServicesIndicator;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.store.SessionSettings;

/** The sessions and one-time events in which this node is the client. Any thread may use it. */
public final class CreditClients {
    /** What a login carries of a first interrogation (RFC 8506 section 10.2). */
    private static final List<AvpDefinition<?>> IN_LOGIN = List.of(
            CreditControlAvps.SERVICE_CONTEXT_ID,
            CreditControlAvps.SUBSCRIPTION_ID,
            CreditControlAvps.SUBSCRIPTION_ID_EXTENSION,
            CreditControlAvps.SERVICE_IDENTIFIER,
            CreditControlAvps.REQUESTED_SERVICE_UNIT,
            CreditControlAvps.MULTIPLE_SERVICES_INDICATOR,
            CreditControlAvps.MULTIPLE_SERVICES_CREDIT_CONTROL,
            CreditControlAvps.SERVICE_PARAMETER_INFO,
            CreditControlAvps.USER_EQUIPMENT_INFO,
            CreditControlAvps.USER_EQUIPMENT_INFO_EXTENSION);

    private final Interrogations interrogations;
    private final EventSpool spool;
    private final AtomicReference<DirectDebitingFailureHandling> debitFailureHandling;
    private final Map<String, ClientStateMachine> byId = new ConcurrentHashMap<>();

    CreditClients(SessionContext context) {
        this.interrogations = new Interrogations(context);
        this.spool = new EventSpool(interrogations);
        this.debitFailureHandling = new AtomicReference<>(context.config().get(CreditControlSettings.DDFH));
    }

    /** The client as an application holds it. Its listeners and stages run on that executor. */
    public CreditControlClient client(Executor callbacks) {
        return new Handle(callbacks);
    }

    int size() {
        return byId.size();
    }

    /** Whether a session takes this RAR or ASR. */
    boolean offer(InboundTransaction transaction) {
        ClientStateMachine session =
                transaction.request().find(Avps.SESSION_ID).map(byId::get).orElse(null);
        return session != null && session.offer(transaction);
    }

    private CreditControlRequest completed(Request request, CcRequestType type) {
        Request typed = request.with(CreditControlAvps.CC_REQUEST_TYPE.of(type))
                .with(CreditControlAvps.CC_REQUEST_NUMBER.of(0L));
        if (type.equals(CcRequestType.INITIAL_REQUEST)
                && typed.has(CreditControlAvps.MULTIPLE_SERVICES_CREDIT_CONTROL)) {
            typed = typed.with(CreditControlAvps.MULTIPLE_SERVICES_INDICATOR.of(
                    MultipleServicesIndicator.MULTIPLE_SERVICES_SUPPORTED));
        }
        Request complete = interrogations.complete(typed);
        interrogations.context().node().local().ownMessageValidator().validate(complete);
        return CreditControlRequest.from(complete);
    }

    private final class Handle implements CreditControlClient {
        private final Executor callbacks;

        Handle(Executor callbacks) {
            this.callbacks = callbacks;
        }

        private ClientStateMachine add(CreditControlRequest first, CreditSession.Listener listener) {
            int limit = interrogations.context().config().get(SessionSettings.MAX_SESSIONS);
            if (byId.size() >= limit) {
                throw new OverloadException(limit + " credit-control sessions are open, which is maxSessions");
            }
            String id = first.sessionId();
            ClientStateMachine session = new ClientStateMachine(
                    first, interrogations, Objects.requireNonNull(listener), callbacks, () -> byId.remove(id));
            if (byId.putIfAbsent(id, session) != null) {
                throw new IllegalArgumentException("Session " + id + " is open already");
            }
            return session;
        }

        @Override
        public CreditSession start(CreditControlRequest request, CreditSession.Listener listener) {
            CreditControlRequest first = completed(request, CcRequestType.INITIAL_REQUEST);
            ClientStateMachine session = add(first, listener);
            session.start(first);
            return session;
        }

        @Override
        public CreditSession start(
                ClientSession auth,
                TypedRequest<?> login,
                CreditControlRequest request,
                CreditSession.Listener listener) {
            CreditControlRequest first =
                    completed(request.with(Avps.SESSION_ID.of(auth.id())), CcRequestType.INITIAL_REQUEST);
            List<Avp> avps = new ArrayList<>(login.avps());
            avps.add(CreditControlAvps.CREDIT_CONTROL.of(CreditControl.CREDIT_AUTHORIZATION));
            first.avps().stream()
                    .filter(avp -> IN_LOGIN.stream().anyMatch(avp::is))
                    .forEach(avps::add);
            Command command = login instanceof DiameterEapRequest ? DiameterEapRequest.COMMAND : AaRequest.COMMAND;
            Request plain = login.withAvps(avps).as(command.with(CreditControlRequest.COMMAND.dictionary()));
            TypedRequest<? extends Answer> whole =
                    login instanceof DiameterEapRequest ? DiameterEapRequest.from(plain) : AaRequest.from(plain);
            ClientStateMachine session = add(first, listener);
            try {
                session.startWithLogin(() -> auth.loginAsync(whole));
            } catch (RuntimeException e) {
                byId.remove(session.id());
                throw e;
            }
            return session;
        }

        @Override
        public CompletionStage<EventResult> event(CreditControlRequest request) {
            if (request.requestedAction().isEmpty()) {
                throw new IllegalArgumentException("A one-time event needs Requested-Action");
            }
            return new EventStateMachine(
                            completed(request, CcRequestType.EVENT_REQUEST),
                            interrogations,
                            spool,
                            debitFailureHandling)
                    .start()
                    .thenApplyAsync(result -> result, callbacks);
        }
    }
}
