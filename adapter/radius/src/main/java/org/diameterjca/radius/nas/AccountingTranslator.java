package org.diameterjca.radius.nas;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.application.ResultPolicy;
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
        String inClass = StateAttribute.sessionIdInClass(packet).orElse(null);
        NasSession session = inClass == null ? null : sessionWithClass(inClass, received, nas);
        if (session != null) {
            send(exchange, packet, toRecord(request, session).build(), session, true);
        } else {
            serveWithoutClass(exchange, request, nas);
        }
    }

    private void serveWithoutClass(RadiusTransaction exchange, RepairedPacket request, Nas nas) {
        Packet packet = request.packet();
        long name = digest(
                request.received(), attribute -> attribute.vendor == 0 && OF_THE_SESSION.contains(attribute.type));
        String ownId = sessionIds.idOf(packet, nas.host() + ";" + Long.toHexString(name), clients.originStateOf(nas));
        NasSession open = matchLogin(request, nas, ownId);
        NasSession session = open != null
                ? open
                : NasSession.fromRecord(
                        sessionIds.loginOf(ownId).orElse(ownId), nas, clients.realmOf(packet, nas), request.received());
        Request.Builder record = session.id().equals(ownId)
                ? toRecord(request, nas, ownId, session.realm())
                : toRecord(request, session);
        send(
                exchange,
                packet,
                record.add(RadiusAttributes.recordSessionId(ownId)).build(),
                session,
                open != null && !open.id().equals(ownId));
    }

    private void send(RadiusTransaction exchange, Packet packet, Request record, NasSession session, boolean hasLogin) {
        long status = packet.number(AttributeType.ACCT_STATUS_TYPE, 0);
        String ownId = RadiusAttributes.recordSessionId(record).orElse("");
        // A session that is known by no login can still be disconnected, once an interim record shows it to be open.
        if ((status == AcctStatus.INTERIM && session.id().equals(ownId))
                || (hasLogin && (status == AcctStatus.START || status == AcctStatus.INTERIM))) {
            sessions.update(session);
        }
        exchange.then(session.nas().send(context, record), answer -> {
            NasSession stored = session.id().equals(ownId) ? storedLoginOf(answer, session, packet) : null;
            NasSession current = stored != null ? stored : session;
            if (status != AcctStatus.STOP || precedesLastLogin(packet, current)) {
                acknowledge(exchange, answer);
            } else if (hasLogin || stored != null) {
                terminate(exchange, packet, current, answer);
            } else {
                sessions.remove(current.id());
                acknowledge(exchange, answer);
            }
        });
    }

    /** A server with a shared store names the login of a record that this gateway could not match, in a Class. */
    private @Nullable NasSession storedLoginOf(Answer answer, NasSession unmatched, Packet record) {
        String id = StateAttribute.sessionIdInClass(new Packet(
                        PacketCode.ACCOUNTING_RESPONSE,
                        answer.getAll(Avps.CLASS).stream()
                                .map(value -> Attribute.of(AttributeType.CLASS, value))
                                .toList()))
                .orElse(null);
        if (id == null) {
            return null;
        }
        NasSession session = NasSession.fromRecord(id, unmatched.nas(), unmatched.realm(), record);
        sessions.remove(unmatched.id());
        sessions.update(session);
        sessionIds.noteLogin(unmatched.id(), id);
        return session;
    }

    /** The user has then come back on the same port before the Stop got here, and the session goes on. */
    private boolean precedesLastLogin(Packet stop, NasSession session) {
        NasSession.LoginTimes logins = session.logins();
        return logins.last() > logins.first()
                && now() - stop.number(AttributeType.ACCT_DELAY_TIME, 0) < logins.last() - 1;
    }

    private long now() {
        return context.clock().instant().getEpochSecond();
    }

    /** If the server can't take the STR now, the Stop gets no reply, so that the NAS sends it again. */
    private void terminate(RadiusTransaction exchange, Packet stop, NasSession session, Answer recorded) {
        TerminationCause cause = stop.has(AttributeType.ACCT_TERMINATE_CAUSE)
                ? TerminationCauses.toDiameter(stop.number(AttributeType.ACCT_TERMINATE_CAUSE, 0))
                : TerminationCause.LOGOUT;
        exchange.then(context.inject(session.termination(cause), session.nas().host()), answer -> {
            boolean busy = ResultPolicy.has(answer, ResultCode.TOO_BUSY);
            if (!busy) {
                sessions.remove(session.id());
            }
            acknowledge(exchange, busy ? answer : recorded);
        });
    }

    /** Null if the session is another client's. */
    private @Nullable NasSession sessionWithClass(String id, Packet record, Nas nas) {
        NasSession known = sessions.get(id);
        if (known == null) {
            return NasSession.fromRecord(id, nas, clients.realmOf(record, nas), record);
        }
        return known.nas().client().name().equals(nas.client().name()) ? known.updatedBy(record) : null;
    }

    private @Nullable NasSession matchLogin(RepairedPacket request, Nas nas, String ownId) {
        Packet record = request.received();
        SessionMatcher matcher = new SessionMatcher(sessions);
        // A late copy of an earlier session's record must not be taken for the next session on that port.
        boolean isNew = sessionIds.loginOf(ownId).isEmpty()
                || request.packet().number(AttributeType.ACCT_STATUS_TYPE, 0) == AcctStatus.START
                || !record.has(AttributeType.ACCT_SESSION_ID);
        for (Nas alias : clients.aliasesOf(request, nas)) {
            NasSession found = matcher.byAcctSessionId(request, alias, now());
            // An earlier session with this Acct-Session-Id, known by its records alone, is over.
            if (found != null
                    && found.id().startsWith(alias.host() + ";")
                    && !found.id().equals(ownId)) {
                sessions.remove(found.id());
                found = null;
            }
            found = found == null && isNew ? matcher.byUserAndPlace(request, alias, now()) : found;
            if (found != null) {
                sessionIds.noteLogin(ownId, found.id());
                return found.updatedBy(record);
            }
        }
        return null;
    }

    private void serveRestart(RadiusTransaction exchange, RepairedPacket request, Nas nas, TerminationCause cause) {
        List<Nas> aliases = clients.aliasesOf(request, nas);
        for (Nas alias : aliases) {
            if (clients.restarts().note(alias, request.packet(), contentOf(request.received()))) {
                List<NasSession> lost = sessions.withKey(alias.host());
                lost.forEach(session -> sessions.remove(session.id()));
                Iterator<NasSession> queue = lost.iterator();
                for (int i = 0; i < TERMINATIONS_AT_ONCE; i++) {
                    terminateNext(queue, cause);
                }
            }
        }
        List<Long> states = aliases.stream().map(clients::originStateOf).toList();
        // Its Origin-State-Id ends the sessions that came through other gateways.
        long state = clients.originStateOf(nas);
        Request record = toRecord(
                        request, nas, nas.host() + ";" + state, nas.client().realm())
                .set(Avps.TERMINATION_CAUSE, cause)
                .build();
        exchange.then(nas.send(context, record), answer -> {
            if (answer.isSuccess()) {
                IntStream.range(0, aliases.size())
                        .forEach(i -> clients.restarts().acknowledged(aliases.get(i), states.get(i)));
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

    /** One login may have several accounting sessions. */
    private Request.Builder toRecord(RepairedPacket request, NasSession session) {
        return toRecord(request, session.nas(), session.id(), session.realm())
                .add(
                        Avps.ACCOUNTING_SUB_SESSION_ID,
                        digest(request.received(), attribute -> attribute.is(AttributeType.ACCT_SESSION_ID)) >>> 1);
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
