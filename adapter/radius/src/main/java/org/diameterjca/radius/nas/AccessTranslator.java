package org.diameterjca.radius.nas;

import java.net.Inet4Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.Group;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.ServiceType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.support.Log;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.GatewaySessionTable;
import org.diameterjca.radius.gateway.RadiusTransaction;
import org.diameterjca.radius.translation.AttributesToAvps;
import org.diameterjca.radius.translation.AvpsToAttributes;
import org.diameterjca.radius.translation.RepairedPacket;
import org.diameterjca.radius.translation.SessionIdentification;
import org.jspecify.annotations.Nullable;

/**
 * Translates Access-Requests to AA-Requests and Diameter-EAP-Requests, and their answers back (RFC 4005 section 9.1,
 * RFC 4072 section 6.1).
 */
public final class AccessTranslator {
    private static final Log LOG = new Log("radius");
    private static final byte EAP_FAILURE = 4;

    private static final int MAX_SERVERS = 1000;

    private final GatewayContext context;
    private final RadiusClientTable clients;
    private final NasSessions sessions;

    /** A million sessions share a few servers. */
    private final Map<NasSession.Server, NasSession.Server> servers = new LruMap<>(MAX_SERVERS);

    public AccessTranslator(GatewayContext context, RadiusClientTable clients, NasSessions sessions) {
        this.context = context;
        this.clients = clients;
        this.sessions = sessions;
    }

    void serve(RadiusTransaction exchange, RepairedPacket login, Nas nas) {
        try {
            Packet packet = login.packet();
            // Only the State shows that an Authorize-Only request belongs to a session (RFC 5176 section 3.2).
            NasSession open =
                    packet.has(AttributeType.STATE) || requestTypeOf(packet).equals(AuthRequestType.AUTHORIZE_ONLY)
                            ? null
                            : new SessionMatcher(sessions).ofLogin(login.received(), nas);
            Request request = toRequest(exchange, login, nas, open);
            exchange.then(nas.send(context, request), answer -> {
                if (open != null && ResultPolicy.has(answer, ResultCode.UNKNOWN_SESSION_ID)) {
                    // The server is ending that session, so this login begins another.
                    sessions.remove(open.id());
                    serve(exchange, login, nas);
                } else {
                    conclude(exchange, nas, request, answer);
                }
            });
        } catch (InvalidMessageException fault) {
            refuse(exchange, nas, fault);
        } catch (IllegalArgumentException wrongValue) {
            refuse(exchange, nas, AttributesToAvps.withoutForm(wrongValue));
        }
    }

    private Request toRequest(RadiusTransaction exchange, RepairedPacket login, Nas nas, @Nullable NasSession open) {
        Packet packet = login.packet();
        Command command = packet.has(AttributeType.EAP_MESSAGE) ? DiameterEapRequest.COMMAND : AaRequest.COMMAND;
        StateAttribute routingState = StateAttribute.in(packet);
        Request.Builder request = nas.request(
                        command.applicationId(),
                        command.code(),
                        routingState != null
                                ? routingState.sessionId()
                                : open != null
                                        ? open.id()
                                        : context.local().identifiers().nextSessionId(),
                        routingState == null ? clients.realmOf(packet, nas) : routingState.realm())
                .add(Avps.AUTH_REQUEST_TYPE, requestTypeOf(packet))
                .add(Avps.ORIGIN_STATE_ID, clients.originStateOf(nas));
        if (nas.client().stateless()) {
            request.add(Avps.AUTH_SESSION_STATE, AuthSessionState.NO_STATE_MAINTAINED);
        }
        login.toAvps().forEach(request::add);
        int addressType =
                nas.source() instanceof Inet4Address ? AttributeType.NAS_IP_ADDRESS : AttributeType.NAS_IPV6_ADDRESS;
        if (!packet.has(addressType)) {
            // Policies select by the NAS's address, and FreeRADIUS gives them the sender's too.
            request.add(AttributesToAvps.sameAs(addressType, nas.source().getAddress()));
        }
        if (packet.has(AttributeType.CHAP_PASSWORD) && !packet.has(AttributeType.CHAP_CHALLENGE)) {
            request.add(Avps.CHAP_CHALLENGE, exchange.authenticator()); // RFC 2865 section 2.2
        }
        if (routingState != null) {
            request.remove(Avps.STATE);
            if (!routingState.host().isEmpty()) {
                request.add(Avps.DESTINATION_HOST, routingState.host());
            }
            Optional.ofNullable(routingState.serversState()).ifPresent(request::add);
        }
        return request.build();
    }

    private static AuthRequestType requestTypeOf(Packet packet) {
        long service = packet.number(AttributeType.SERVICE_TYPE, 0);
        if (service == ServiceType.AUTHORIZE_ONLY.code()) {
            return AuthRequestType.AUTHORIZE_ONLY;
        }
        return service == ServiceType.AUTHENTICATE_ONLY.code()
                ? AuthRequestType.AUTHENTICATE_ONLY
                : AuthRequestType.AUTHORIZE_AUTHENTICATE;
    }

    private void conclude(RadiusTransaction exchange, Nas nas, Request request, Answer answer) {
        try {
            ResultCode result = answer.find(Avps.RESULT_CODE).orElse(ResultCode.UNABLE_TO_COMPLY);
            boolean failed = ResultPolicy.has(answer, ResultCode.UNABLE_TO_COMPLY);
            if (context.local().rules().resultPolicy(request).actionFor(answer).isTemporary()
                    || (failed && nas.client().silentOnFailure())) {
                // Silence makes the NAS try again, or elsewhere. A reject would turn the user away.
                exchange.drop(new PacketDroppedException(
                        RadiusDropCause.NOT_SERVED,
                        "the login was answered with "
                                + (answer.has(Avps.RESULT_CODE) ? result : answer.resultNumber())));
            } else if (result.equals(ResultCode.MULTI_ROUND_AUTH)) {
                exchange.reply(
                        PacketCode.ACCESS_CHALLENGE,
                        withState(attributesOf(answer, PacketCode.ACCESS_CHALLENGE), request, answer));
            } else if (answer.isSuccess()) {
                accept(exchange, nas, request, answer);
            } else {
                endedByRejection(request.get(Avps.SESSION_ID), nas);
                reject(exchange, attributesOf(answer, PacketCode.ACCESS_REJECT));
            }
        } catch (InvalidMessageException fault) {
            refuse(exchange, nas, fault);
        }
    }

    private void endedByRejection(String id, Nas nas) {
        NasSession session = sessions.get(id);
        if (session != null && session.nas().host().equals(nas.host())) {
            sessions.remove(id);
        }
    }

    private void accept(RadiusTransaction exchange, Nas nas, Request request, Answer answer) {
        String id = request.get(Avps.SESSION_ID);
        boolean stateless = AuthSessionState.NO_STATE_MAINTAINED.equals(
                answer.find(Avps.AUTH_SESSION_STATE).orElse(null));
        NasSession session = stateless ? null : sessionOf(id, exchange.request(), nas, request, answer);
        try {
            List<Attribute> attributes = attributesOf(answer, PacketCode.ACCESS_ACCEPT);
            StateAttribute.addClass(id, attributes);
            if (request.commandCode() == DiameterEapRequest.COMMAND.code() && !answer.has(Avps.USER_NAME)) {
                // RFC 3579 section 3
                Optional.ofNullable(exchange.request().first(AttributeType.USER_NAME))
                        .ifPresent(attributes::add);
            }
            boolean comesBack = answer.has(Avps.STATE) || answer.has(Avps.AUTHORIZATION_LIFETIME);
            exchange.reply(PacketCode.ACCESS_ACCEPT, comesBack ? withState(attributes, request, answer) : attributes);
        } catch (InvalidMessageException fault) {
            if (session != null) {
                sessions.remove(id);
                context.inject(session.termination(TerminationCause.SERVICE_NOT_PROVIDED), nas.host());
            }
            throw fault;
        }
        if (session != null) {
            sessions.put(session, GatewaySessionTable.lifetimeOf(answer));
        }
    }

    private NasSession sessionOf(String id, Packet login, Nas nas, Request request, Answer answer) {
        NasSession before = sessions.get(id);
        long now = context.clock().instant().getEpochSecond();
        NasSession.Server server = servers.computeIfAbsent(
                new NasSession.Server(nameIn(answer, Avps.ORIGIN_HOST), nameIn(answer, Avps.ORIGIN_REALM)),
                first -> first);
        String realm = request.get(Avps.DESTINATION_REALM);
        return new NasSession(
                id,
                nas,
                request.applicationId(),
                realm.equals(server.realm()) ? server.realm() : realm,
                server,
                (before == null ? SessionIdentification.NONE : before.identification())
                        .updatedBy(login, nas.client().identifyBy())
                        .updatedBy(grantedAddress(answer), Set.of()),
                new NasSession.LoginTimes(
                        before == null ? now : before.logins().first(),
                        now,
                        answer.find(Avps.USER_NAME).orElse("").hashCode(),
                        true));
    }

    private static Packet grantedAddress(Answer answer) {
        return new Packet(
                PacketCode.ACCESS_ACCEPT,
                answer.find(Avps.FRAMED_IP_ADDRESS)
                        .map(address -> List.of(Attribute.of(AttributeType.FRAMED_IP_ADDRESS, address.getAddress())))
                        .orElse(List.of()));
    }

    private static String nameIn(Answer answer, AvpDefinition<String> identity) {
        return answer.find(identity)
                .orElseThrow(() ->
                        new InvalidMessageException(ResultCode.MISSING_AVP, "The answer has no " + identity.name()));
    }

    private List<Attribute> attributesOf(Answer answer, PacketCode code) {
        List<Attribute> attributes = AvpsToAttributes.of(answer, code, context.dictionary());
        if (answer.has(Avps.EAP_PAYLOAD) || answer.has(Avps.EAP_REISSUED_PAYLOAD)) {
            attributes.removeIf(attribute -> attribute.is(AttributeType.REPLY_MESSAGE)); // RFC 3579 section 2.6.5
        }
        return attributes;
    }

    /** The realm is the one that led to the server, which may serve several. */
    private static List<Attribute> withState(List<Attribute> attributes, Request request, Answer answer) {
        attributes.removeIf(attribute -> attribute.is(AttributeType.STATE));
        attributes.add(new StateAttribute(
                        nameIn(answer, Avps.ORIGIN_HOST),
                        request.get(Avps.DESTINATION_REALM),
                        request.get(Avps.SESSION_ID),
                        answer.find(Avps.STATE).map(Avps.STATE::of).orElse(null))
                .toState());
        return attributes;
    }

    private void refuse(RadiusTransaction exchange, Nas nas, InvalidMessageException fault) {
        LOG.warning(
                "A login from " + nas.host() + " is rejected, because it can't be translated. " + fault.getMessage());
        Group cause = Group.of(Avps.REPLY_MESSAGE.of(String.valueOf(fault.getMessage())));
        reject(
                exchange,
                exchange.request().has(AttributeType.EAP_MESSAGE)
                        ? List.of()
                        : AvpsToAttributes.of(cause, PacketCode.ACCESS_REJECT, context.dictionary()));
    }

    /** It grants nothing (RFC 2865 section 5.44), and ends EAP with a Failure (RFC 3579 section 2.6.3). */
    private static void reject(RadiusTransaction exchange, List<Attribute> offered) {
        List<Attribute> attributes = new ArrayList<>(offered);
        attributes.removeIf(attribute -> attribute.vendor == 0
                && !attribute.is(AttributeType.REPLY_MESSAGE)
                && !attribute.is(AttributeType.EAP_MESSAGE)
                && !attribute.is(AttributeType.PASSWORD_RETRY)
                && !attribute.is(AttributeType.ERROR_CAUSE));
        byte[] eap = exchange.request().joined(AttributeType.EAP_MESSAGE);
        if (eap.length > 1 && attributes.stream().noneMatch(attribute -> attribute.is(AttributeType.EAP_MESSAGE))) {
            attributes.removeIf(attribute -> attribute.is(AttributeType.REPLY_MESSAGE));
            attributes.add(Attribute.of(AttributeType.EAP_MESSAGE, new byte[] {EAP_FAILURE, eap[1], 0, 4}));
        }
        exchange.reply(PacketCode.ACCESS_REJECT, attributes);
    }
}
