package org.diameterjca.testkit;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.ReAuthRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.jspecify.annotations.Nullable;

/** A NAS that speaks NASREQ (RFC 7155). */
final class DiameterNas implements NasProtocol {
    private final Collection<NasSession> sessions;
    private final TestPeer peer;
    private @Nullable Request last;

    DiameterNas(Transport transport, String uri, Map<String, String> settings, Collection<NasSession> sessions) {
        this.sessions = sessions;
        this.peer = new TestPeer(transport, uri, settings, this::onRequest);
    }

    @Override
    public String newSessionId() {
        return peer.nextSessionId();
    }

    @Override
    public String idAtServer(NasSession session) {
        return session.ownId;
    }

    @Override
    public TestMessage login(NasSession session, List<Avp> avps) {
        Request.Builder request = AaRequest.builder();
        session.toRepeat(Avps.STATE).forEach(request::add);
        return send(session, request, avps);
    }

    @Override
    public TestMessage record(NasSession session, AccountingRecordType type, long number, List<Avp> avps) {
        Request.Builder request =
                AccountingRequest.builder().accountingRecordType(type).accountingRecordNumber(number);
        session.toRepeat(Avps.CLASS).forEach(request::add);
        return send(session, request, avps);
    }

    @Override
    public TestMessage terminate(NasSession session, TerminationCause cause) {
        Request.Builder request = SessionTerminationRequest.builder().terminationCause(cause);
        session.toRepeat(Avps.CLASS).forEach(request::add);
        return send(session, request, List.of());
    }

    /** The test's AVPs take the place of the kit's of the same kind. */
    private TestMessage send(NasSession session, Request.Builder builder, List<Avp> avps) {
        Request usual = builder.set(Avps.SESSION_ID, session.ownId)
                .set(Avps.USER_NAME, session.userName)
                .build();
        return send(usual.withAvps(TestNas.override(usual.avps(), avps)));
    }

    @Override
    public TestMessage send(Request request) {
        last = peer.complete(request);
        return peer.send(last);
    }

    @Override
    public TestMessage retransmit() {
        if (last == null) {
            throw new IllegalStateException("The NAS has sent nothing yet");
        }
        return peer.send(last.asRetransmitted());
    }

    private void onRequest(InboundTransaction transaction, Dictionary dictionary) {
        Request request = transaction.request();
        boolean abort = request.commandCode() == AbortSessionRequest.COMMAND.code();
        if (!abort && request.commandCode() != ReAuthRequest.COMMAND.code()) {
            transaction.refuse(ResultCode.COMMAND_UNSUPPORTED, "A TestNas takes only RAR and ASR");
            return;
        }
        NasSession session = sessions.stream()
                .filter(each -> each.ownId.equals(request.get(Avps.SESSION_ID)) && each.isOpen())
                .findFirst()
                .orElse(null);
        if (session == null) {
            transaction.refuse(ResultCode.UNKNOWN_SESSION_ID, "The TestNas has no such session");
            return;
        }
        session.onRequest(
                abort,
                TestMessage.of(request, dictionary),
                complies -> transaction.answer(
                        request.answer(complies ? ResultCode.SUCCESS : ResultCode.UNABLE_TO_COMPLY)
                                .build(),
                        "the TestNas"));
    }

    @Override
    public void close() {
        peer.close();
    }
}
