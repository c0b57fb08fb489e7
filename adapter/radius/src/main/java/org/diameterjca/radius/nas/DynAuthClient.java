package org.diameterjca.radius.nas;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.nasreq.ReAuthRequest;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.ServiceType;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.ErrorCause;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.GatewaySessionTable;
import org.diameterjca.radius.gateway.RadiusRequestSender;
import org.diameterjca.radius.tls.RadiusOverTls;
import org.diameterjca.radius.translation.AvpsToAttributes;
import org.diameterjca.radius.translation.SessionIdentification;

/**
 * The Dynamic Authorization Client of RFC 5176. It sends ASRs and RARs to a RADIUS NAS as Disconnect-Requests and
 * CoA-Requests (RFC 4005 section 9.2.1).
 */
public record DynAuthClient(
        GatewayContext context,
        RadiusClientTable clients,
        RadiusRequestSender requester,
        RadiusOverTls tls,
        NasSessions sessions) {
    private static final long UNSUPPORTED_ATTRIBUTE = 401;

    public CompletableFuture<Answer> send(Request request, Duration timeout) {
        boolean abort = request.commandCode() == AbortSessionRequest.COMMAND.code();
        if (!abort
                && (request.commandCode() != ReAuthRequest.COMMAND.code()
                        || !request.find(Avps.RE_AUTH_REQUEST_TYPE)
                                .equals(Optional.of(ReAuthRequestType.AUTHORIZE_ONLY)))) {
            throw new InvalidMessageException(
                    ResultCode.COMMAND_UNSUPPORTED, "A RADIUS NAS takes only an ASR, or a RAR with AUTHORIZE_ONLY");
        }
        NasSession session = sessionOf(request);
        InetAddress source = session.nas().source();
        RadiusConfig.Client client = clientOf(session.nas());
        PacketCode code = abort ? PacketCode.DISCONNECT_REQUEST : PacketCode.COA_REQUEST;
        List<Attribute> attributes = session.identification().select(client.identifyBy());
        List<Attribute> changes = AvpsToAttributes.of(request, code, context.dictionary());
        changes.removeIf(attribute -> SessionIdentification.includes(attribute)
                || attribute.is(AttributeType.STATE)
                || attribute.is(AttributeType.EVENT_TIMESTAMP)
                || (attribute.is(AttributeType.SERVICE_TYPE)
                        && (abort || attribute.number() == ServiceType.AUTHORIZE_ONLY.code())));
        attributes.removeIf(own -> changes.stream().anyMatch(own::isSameKind));
        boolean addressIsOptional = client.identifyBy().isEmpty()
                && attributes.stream().anyMatch(own -> own.is(AttributeType.FRAMED_IP_ADDRESS));
        attributes.addAll(changes);
        if (!abort && changes.isEmpty()) {
            // The NAS is to ask again, and to bring this State (RFC 5176 section 3.2).
            attributes.add(Attribute.of(AttributeType.SERVICE_TYPE, ServiceType.AUTHORIZE_ONLY.code()));
            attributes.add(new StateAttribute(
                            request.get(Avps.ORIGIN_HOST),
                            session.realm(),
                            session.id(),
                            request.find(Avps.STATE).map(Avps.STATE::of).orElse(null))
                    .toState());
        }
        attributes.add(context.timestamp());
        Function<List<Attribute>, CompletableFuture<Packet>> send = content -> client.usesTls()
                ? tls.sendToClient(new Packet(code, content), client, source, timeout)
                : requester.send(
                        new Packet(code, content),
                        new InetSocketAddress(source, client.coaPort()),
                        clients.codecOf(client),
                        timeout);
        // MikroTik needs Framed-IP-Address, and hostapd refuses it.
        return send.apply(attributes)
                .thenCompose(reply ->
                        addressIsOptional && reply.number(AttributeType.ERROR_CAUSE, 0) == UNSUPPORTED_ATTRIBUTE
                                ? send.apply(attributes.stream()
                                        .filter(each -> !each.is(AttributeType.FRAMED_IP_ADDRESS))
                                        .toList())
                                : CompletableFuture.completedFuture(reply))
                .thenApply(reply -> toAnswer(request, session, reply));
    }

    /** Its secret may have changed since the login. */
    private RadiusConfig.Client clientOf(Nas nas) {
        try {
            RadiusConfig.Client same =
                    nas.client().usesTls() ? clients.current(nas.client()).orElse(null) : null;
            return same != null && same.usesTls() ? same : clients.at(nas.source());
        } catch (PacketDroppedException unknown) {
            throw new InvalidMessageException(ResultCode.UNABLE_TO_DELIVER, "The NAS is no longer a radiusClient");
        }
    }

    private NasSession sessionOf(Request request) {
        NasSession session = sessions.get(request.find(Avps.SESSION_ID).orElse(""));
        if (session == null || !session.nas().host().equalsIgnoreCase(request.get(Avps.DESTINATION_HOST))) {
            // Not 5002: the session may be alive, and known to another gateway.
            throw new InvalidMessageException(
                    ResultCode.UNABLE_TO_DELIVER,
                    "That session has ended, or this gateway has seen no login or record of it from that NAS");
        }
        String realm = request.get(Avps.ORIGIN_REALM);
        NasSession.Server server = session.server();
        if (!realm.equalsIgnoreCase(session.realm()) && (server == null || !realm.equalsIgnoreCase(server.realm()))) {
            throw new InvalidMessageException(
                    ResultCode.AUTHORIZATION_REJECTED, "The session was not granted by realm " + realm);
        }
        return session;
    }

    private Answer toAnswer(Request request, NasSession session, Packet reply) {
        boolean done = reply.code() == PacketCode.DISCONNECT_ACK || reply.code() == PacketCode.COA_ACK;
        long cause = reply.number(AttributeType.ERROR_CAUSE, 0);
        ResultCode result = done ? ResultCode.SUCCESS : ErrorCause.resultOf(cause);
        if (reply.code() == PacketCode.COA_ACK && request.has(Avps.SESSION_TIMEOUT)) {
            sessions.extend(session.id(), GatewaySessionTable.lifetimeOf(request));
        }
        if (result.equals(ResultCode.UNKNOWN_SESSION_ID)) {
            sessions.remove(session.id());
        }
        return GatewayContext.answer(
                request,
                result,
                session.nas().host(),
                context.config().originRealm(),
                result.isSuccess()
                        ? List.of()
                        : List.of(Avps.ERROR_MESSAGE.of("The NAS refused"
                                + (cause == 0 ? "" : ", with Error-Cause " + cause + ErrorCause.explain(cause)))));
    }
}
