package org.diameterjca.radius.home;

import com.github.benmanes.caffeine.cache.Cache;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.ServiceType;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.support.Caches;
import org.diameterjca.radius.codec.AcctStatus;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.GatewaySessionTable;
import org.diameterjca.radius.translation.AvpsToAttributes;
import org.diameterjca.radius.translation.RadiusRepair;
import org.diameterjca.radius.translation.RepairedPacket;
import org.diameterjca.radius.translation.SessionIdentification;

/**
 * Translates Diameter requests for RADIUS home servers, and their replies back (RFC 4005 section 9.2, RFC 4072 section
 * 6.2).
 */
public final class HomeServerTranslator {
    private record Challenger(RadiusConfig.Server server, Duration patience) {}

    private final GatewayContext context;
    private final HomeServerPool servers;
    private final GatewaySessionTable<HomeSession> sessions;

    /** Only the server that made a challenge can check the response. */
    private final Cache<String, Challenger> challengers;

    public HomeServerTranslator(
            GatewayContext context, HomeServerPool servers, GatewaySessionTable<HomeSession> sessions) {
        this.context = context;
        this.servers = servers;
        this.sessions = sessions;
        this.challengers = Caches.expiring(
                context.loop()::nanoTime,
                context.config().get(SessionSettings.MAX_UNFINISHED_LOGINS),
                Challenger::patience);
    }

    public CompletableFuture<Answer> send(Request request, List<RadiusConfig.Server> route, Duration timeout) {
        int command = request.commandCode();
        if (Dictionary.standard().command(request.applicationId(), command).isPresent()) {
            if (command == AaRequest.COMMAND.code() || command == DiameterEapRequest.COMMAND.code()) {
                return login(request, route, timeout);
            }
            if (command == AccountingRequest.COMMAND.code()) {
                return account(request, route, timeout);
            }
            if (command == SessionTerminationRequest.COMMAND.code()) {
                forget(request); // RADIUS learns of the end from accounting alone.
                return CompletableFuture.completedFuture(answer(request, ResultCode.SUCCESS, List.of()));
            }
        }
        throw new InvalidMessageException(
                ResultCode.COMMAND_UNSUPPORTED,
                "Command " + command + " of application " + request.applicationId() + " has no RADIUS form");
    }

    private CompletableFuture<Answer> login(Request request, List<RadiusConfig.Server> route, Duration timeout) {
        List<Attribute> attributes = attributesOf(request, PacketCode.ACCESS_REQUEST);
        attributes.removeIf(attribute -> attribute.is(AttributeType.CLASS)); // RFC 2865 section 5.44
        AuthRequestType type = request.get(Avps.AUTH_REQUEST_TYPE);
        if (type.equals(AuthRequestType.AUTHORIZE_ONLY)
                || (type.equals(AuthRequestType.AUTHENTICATE_ONLY) && !request.has(Avps.SERVICE_TYPE))) {
            attributes.removeIf(attribute -> attribute.is(AttributeType.SERVICE_TYPE));
            attributes.add(Attribute.of(
                    AttributeType.SERVICE_TYPE,
                    (type.equals(AuthRequestType.AUTHORIZE_ONLY)
                                    ? ServiceType.AUTHORIZE_ONLY
                                    : ServiceType.AUTHENTICATE_ONLY)
                            .code()));
        }
        Packet packet = new Packet(PacketCode.ACCESS_REQUEST, attributes);
        checkOneKindOfCredentials(packet);
        Challenger challenger = request.has(Avps.STATE) ? challengers.getIfPresent(request.get(Avps.SESSION_ID)) : null;
        return servers.send(
                        packet,
                        challenger != null && route.contains(challenger.server())
                                ? List.of(challenger.server())
                                : route,
                        timeout)
                .thenApply(reply -> conclude(request, packet, route, reply));
    }

    /** RFC 2869 section 5.19, note 1. */
    private static void checkOneKindOfCredentials(Packet login) {
        long kinds = IntStream.of(
                        AttributeType.USER_PASSWORD,
                        AttributeType.CHAP_PASSWORD,
                        AttributeType.ARAP_PASSWORD,
                        AttributeType.EAP_MESSAGE)
                .filter(login::has)
                .count();
        if (kinds > 1) {
            throw new InvalidMessageException(
                    ResultCode.UNABLE_TO_COMPLY,
                    "RADIUS takes only one of User-Password, CHAP-Auth, ARAP-Password and EAP-Payload");
        }
    }

    private Answer conclude(Request request, Packet sent, List<RadiusConfig.Server> route, HomeServerPool.Reply reply) {
        String id = request.get(Avps.SESSION_ID);
        PacketCode code = reply.packet().code();
        challengers.invalidate(id);
        if (code == PacketCode.ACCESS_REJECT) {
            forget(request);
            boolean authorizeOnly = request.get(Avps.AUTH_REQUEST_TYPE).equals(AuthRequestType.AUTHORIZE_ONLY);
            return translated(
                    request,
                    authorizeOnly ? ResultCode.AUTHORIZATION_REJECTED : ResultCode.AUTHENTICATION_REJECTED,
                    reply);
        }
        if (code == PacketCode.ACCESS_CHALLENGE) {
            Answer challenge = translated(request, ResultCode.MULTI_ROUND_AUTH, reply);
            Duration patience = challenge
                    .find(Avps.MULTI_ROUND_TIME_OUT)
                    .orElse(context.config().get(SessionSettings.MULTI_ROUND_TIMEOUT));
            challengers.put(
                    id,
                    new Challenger(
                            reply.server(), patience.plus(context.config().get(Timers.REQUEST_TIMEOUT))));
            return challenge;
        }
        Answer granted = translated(request, ResultCode.SUCCESS, reply);
        HomeSession before = sessions.get(id);
        if (before == null || before.belongsTo(request)) {
            // The server may have given the user another name, under which it will ask for the session.
            sessions.put(
                    new HomeSession(
                                    id,
                                    request.applicationId(),
                                    request.get(Avps.ORIGIN_HOST).intern(),
                                    request.get(Avps.ORIGIN_REALM).intern(),
                                    request.get(Avps.DESTINATION_REALM).intern(),
                                    route,
                                    SessionIdentification.NONE.updatedBy(sent, Set.of()))
                            .updatedBy(reply.packet()),
                    GatewaySessionTable.lifetimeOf(granted));
        }
        return granted;
    }

    private Answer translated(Request request, ResultCode result, HomeServerPool.Reply reply) {
        try {
            RepairedPacket repaired = context.repair(reply.packet());
            for (RepairedPacket.Finding finding : repaired.findings()) {
                // It may be a limit or a filter, without which the user would get more than the server has granted.
                if (finding.repair() == RadiusRepair.RADIUS_INVALID_VALUE && result.isSuccess()) {
                    throw new InvalidMessageException(
                            ResultCode.INVALID_AVP_VALUE, finding.attribute() + " has an invalid value");
                }
            }
            Answer answer = answer(request, result, repaired.toAvps());
            context.local().answerValidator().validate(answer);
            return answer;
        } catch (InvalidMessageException fault) {
            throw new InvalidMessageException(
                    ResultCode.UNABLE_TO_COMPLY,
                    "The reply of radiusServer." + reply.server().name() + " has no Diameter form. "
                            + fault.getMessage());
        }
    }

    private CompletableFuture<Answer> account(Request request, List<RadiusConfig.Server> route, Duration timeout) {
        List<Attribute> attributes = attributesOf(request, PacketCode.ACCOUNTING_REQUEST);
        attributes.add(0, Attribute.of(AttributeType.ACCT_STATUS_TYPE, AcctStatus.of(request)));
        Packet packet = new Packet(PacketCode.ACCOUNTING_REQUEST, attributes);
        CompletableFuture<HomeServerPool.Reply> stored = servers.send(packet, route, timeout);
        HomeSession session = sessions.get(request.get(Avps.SESSION_ID));
        if (session != null && session.belongsTo(request) && !stored.isCompletedExceptionally()) {
            sessions.update(session.updatedBy(packet));
        }
        return stored.thenApply(reply -> answer(request, ResultCode.SUCCESS, List.of()));
    }

    /** With names for the NAS and the session (RFC 5176 section 4), unless the request has its own. */
    private List<Attribute> attributesOf(Request request, PacketCode code) {
        List<Attribute> attributes = AvpsToAttributes.of(request, code, context.dictionary());
        Packet given = new Packet(code, attributes); // it lacks the AVPs that are empty
        if (!given.has(AttributeType.NAS_IDENTIFIER)) {
            attributes.add(Attribute.of(AttributeType.NAS_IDENTIFIER, request.get(Avps.ORIGIN_HOST)));
        }
        if (!given.has(AttributeType.ACCT_SESSION_ID)) {
            attributes.add(Attribute.of(
                    AttributeType.ACCT_SESSION_ID,
                    request.get(Avps.SESSION_ID)
                            + request.find(Avps.ACCOUNTING_SUB_SESSION_ID)
                                    .map(sub -> ";" + Long.toUnsignedString(sub))
                                    .orElse("")));
        }
        return attributes;
    }

    private void forget(Request request) {
        HomeSession session = sessions.get(request.get(Avps.SESSION_ID));
        if (session != null && session.belongsTo(request)) {
            sessions.remove(session.id());
        }
    }

    /** Under this node's name, so that the session's later requests find their way here. */
    private Answer answer(Request request, ResultCode result, List<Avp> avps) {
        return GatewayContext.answer(
                request, result, context.config().originHost(), request.get(Avps.DESTINATION_REALM), avps);
    }
}
