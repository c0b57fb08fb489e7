package org.diameterjca.radius.nas;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.radius.codec.AcctStatus;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.RadiusTransaction;
import org.diameterjca.radius.translation.RepairedPacket;
import org.diameterjca.radius.translation.SessionIdentification;
import org.diameterjca.radius.translation.TerminationCauses;
import org.jspecify.annotations.Nullable;

/**
 * Translates Accounting-Requests to ACRs, and sends the STR after a Stop (RFC 4005 section 9.1). A record's identifiers
 * are derived from its content, so a server recognizes a repeat, whichever gateway it came through.
 */
public record AccountingTranslator(
        GatewayContext context, RadiusClientTable clients, NasSessions sessions, RecordSessionIds sessionIds) {
    private static final long NASREQ = AccountingRequest.COMMAND.applicationId();
    private static final int TERMINATIONS_AT_ONCE = 32;
    private static final int FRACTION_BITS = 27;

    /** These differ between copies of one record. */
    private static final Set<Integer> OF_THE_COPY = Set.of(AttributeType.ACCT_DELAY_TIME, AttributeType.PROXY_STATE);

    /** These tell sessions apart on a NAS that uses an Acct-Session-Id again. */
    private static final Set<Integer> OF_THE_SESSION = Set.of(
            AttributeType.ACCT_SESSION_ID, AttributeType.USER_NAME, AttributeType.NAS_PORT, AttributeType.NAS_PORT_ID);

    void serve(RadiusTransaction exchange, RepairedPacket request, Nas nas) throws PacketDroppedException {
        Packet packet = request.packet();
        Packet received = request.received();
        if (!packet.has(AttributeType.ACCT_STATUS_TYPE)) {
            throw new PacketDroppedException(RadiusDropCause.MALFORMED, "it has no Acct-Status-Type");
        }
        long status = packet.number(AttributeType.ACCT_STATUS_TYPE, 0);
        if (status == AcctStatus.ON || status == AcctStatus.OFF) {
            serveRestart(exchange, request, nas, AcctStatus.causeOf(status));
            return;
        }
        NasSession session = sessionOf(received, nas);
        Request.Builder record;
        if (session != null && StateAttribute.sessionIdInClass(packet).isPresent()) {
            // One login may have several accounting sessions.
            record = toRecord(request, session.nas(), session.id(), session.realm())
                    .add(
                            Avps.ACCOUNTING_SUB_SESSION_ID,
                            digest(received, attribute -> attribute.is(AttributeType.ACCT_SESSION_ID)) >>> 1);
        } else {
            long name = digest(received, attribute -> attribute.vendor == 0 && OF_THE_SESSION.contains(attribute.type));
            String id = sessionIds.idOf(packet, nas.host() + ";" + Long.toHexString(name), clients.originStateOf(nas));
            record = toRecord(request, nas, id, clients.realmOf(packet, nas));
        }
        if (session != null && (status == AcctStatus.START || status == AcctStatus.INTERIM)) {
            sessions.update(session);
        }
        exchange.then(nas.send(context, record.build()), answer -> {
            if (session != null && status == AcctStatus.STOP) {
                sessions.remove(session.id());
                context.inject(
                        session.termination(
                                packet.has(AttributeType.ACCT_TERMINATE_CAUSE)
                                        ? TerminationCauses.toDiameter(
                                                packet.number(AttributeType.ACCT_TERMINATE_CAUSE, 0))
                                        : TerminationCause.LOGOUT),
                        nas.host());
            }
            acknowledge(exchange, answer);
        });
    }

    /** Null if the record belongs to no login that a gateway has seen. */
    private @Nullable NasSession sessionOf(Packet packet, Nas nas) {
        String id = StateAttribute.sessionIdInClass(packet).orElse(null);
        if (id == null) {
            Attribute acctSessionId = packet.first(AttributeType.ACCT_SESSION_ID);
            List<NasSession> found =
                    acctSessionId == null ? List.of() : sessions.withKey(NasSession.keyOf(nas, acctSessionId));
            return found.size() == 1 ? found.get(0).updatedBy(packet) : null;
        }
        NasSession known = sessions.get(id);
        if (known == null) {
            return new NasSession(
                    id,
                    nas,
                    NASREQ,
                    clients.realmOf(packet, nas),
                    null,
                    SessionIdentification.NONE.updatedBy(packet, nas.client().identifyBy()));
        }
        return known.nas().client().name().equals(nas.client().name()) ? known.updatedBy(packet) : null;
    }

    private void serveRestart(RadiusTransaction exchange, RepairedPacket request, Nas nas, TerminationCause cause) {
        if (clients.restarts().note(nas, request.packet(), contentOf(request.received()))) {
            List<NasSession> lost = sessions.withKey(nas.host());
            lost.forEach(session -> sessions.remove(session.id()));
            Iterator<NasSession> queue = lost.iterator();
            for (int i = 0; i < TERMINATIONS_AT_ONCE; i++) {
                terminateNext(queue, cause);
            }
        }
        // Its Origin-State-Id ends the sessions that came through other gateways.
        long state = clients.originStateOf(nas);
        Request record = toRecord(
                        request, nas, nas.host() + ";" + state, nas.client().realm())
                .set(Avps.TERMINATION_CAUSE, cause)
                .build();
        exchange.then(nas.send(context, record), answer -> {
            if (answer.isSuccess()) {
                clients.restarts().acknowledged(nas, state);
            }
            acknowledge(exchange, answer);
        });
    }

    private void terminateNext(Iterator<NasSession> queue, TerminationCause cause) {
        if (queue.hasNext()) {
            NasSession session = queue.next();
            context.inject(session.termination(cause), session.nas().host()).thenRun(() -> terminateNext(queue, cause));
        }
    }

    private Request.Builder toRecord(RepairedPacket request, Nas nas, String sessionId, String realm) {
        Packet packet = request.packet();
        AccountingRecordType type = AcctStatus.toRecordType(packet.number(AttributeType.ACCT_STATUS_TYPE, 0));
        Request.Builder record = nas.request(NASREQ, AccountingRequest.COMMAND.code(), sessionId, realm)
                .add(Avps.ACCOUNTING_RECORD_TYPE, type)
                .add(
                        Avps.ACCOUNTING_RECORD_NUMBER,
                        type.equals(AccountingRecordType.START_RECORD)
                                ? 0
                                : numberOf(packet, contentOf(request.received())))
                .add(Avps.ORIGIN_STATE_ID, clients.originStateOf(nas));
        List<Avp> avps = request.toAvps();
        avps.remove(Avps.CLASS.of(StateAttribute.toClass(sessionId).value));
        avps.forEach(record::add);
        return record;
    }

    /**
     * It rises with Acct-Session-Time, if there is one, as a floating-point number does. The bits that the time leaves
     * free tell the records of one second apart, so most are there when a session begins and changes most.
     */
    private static long numberOf(Packet packet, long content) {
        if (!packet.has(AttributeType.ACCT_SESSION_TIME)) {
            return Math.max(1, content >>> Integer.SIZE);
        }
        long second = packet.number(AttributeType.ACCT_SESSION_TIME, 0) + 1;
        int exponent = Long.SIZE - 1 - Long.numberOfLeadingZeros(second);
        int free = Math.max(0, FRACTION_BITS - exponent);
        long number = ((long) exponent << FRACTION_BITS) + (second << free) + (content & ((1L << free) - 1));
        return number & 0xffffffffL;
    }

    /** The same for all copies of a record. It goes by what came, so that no repair changes a record's number. */
    private static long contentOf(Packet received) {
        return digest(received, attribute -> attribute.vendor != 0 || !OF_THE_COPY.contains(attribute.type));
    }

    /** Whatever the order of the attributes. */
    private static long digest(Packet packet, Predicate<Attribute> counts) {
        MessageDigest md5 = AttributeEncryption.md5();
        long sum = 0;
        for (Attribute attribute : packet.attributes()) {
            if (counts.test(attribute)) {
                md5.update((byte) attribute.type);
                sum += ByteBuffer.wrap(md5.digest(attribute.value)).getLong();
            }
        }
        return sum;
    }

    /** A NAS keeps a record until it has a reply (RFC 2866 section 2). */
    private static void acknowledge(RadiusTransaction exchange, Answer answer) {
        if (answer.isSuccess()) {
            exchange.reply(PacketCode.ACCOUNTING_RESPONSE, List.of());
        } else {
            exchange.drop(new PacketDroppedException(
                    RadiusDropCause.NOT_SERVED,
                    "the record was not stored: "
                            + answer.find(Avps.RESULT_CODE)
                                    .map(ResultCode::toString)
                                    .orElse("a vendor's result")
                            + answer.find(Avps.ERROR_MESSAGE)
                                    .map(text -> ". " + text)
                                    .orElse("")));
        }
    }
}
