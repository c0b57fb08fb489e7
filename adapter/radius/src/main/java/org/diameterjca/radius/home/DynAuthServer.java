package org.diameterjca.radius.home;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.nasreq.ReAuthRequest;
import org.diameterjca.api.value.OriginAaaProtocol;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ServiceType;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.ErrorCause;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.GatewaySessionTable;
import org.diameterjca.radius.gateway.RadiusListener;
import org.diameterjca.radius.gateway.RadiusTransaction;
import org.diameterjca.radius.translation.AttributesToAvps;
import org.diameterjca.radius.translation.SessionIdentification;

/**
 * The Dynamic Authorization Server of RFC 5176. It translates a RADIUS server's Disconnect-Requests and CoA-Requests to
 * ASRs and RARs (RFC 4005 section 9.1.1).
 */
public record DynAuthServer(GatewayContext context, HomeServerPool servers, GatewaySessionTable<HomeSession> sessions)
        implements RadiusListener.Service {
    /** Against replays (RFC 5176 section 6.3). */
    private static final long WINDOW_SECONDS = 300;

    @Override
    public List<PacketCodec> codecsFor(InetAddress source) throws PacketDroppedException {
        List<PacketCodec> codecs =
                servers.at(source).stream().map(servers::codecOf).toList();
        if (codecs.isEmpty()) {
            throw new PacketDroppedException(RadiusDropCause.UNKNOWN_CLIENT, "no radiusServer has that address");
        }
        return codecs;
    }

    @Override
    public void serve(RadiusTransaction exchange, InetAddress source, PacketCodec codec) throws PacketDroppedException {
        serve(exchange, session -> isSentByItsServer(session, source, codec));
    }

    /** For a server that TLS has identified. */
    public void serve(RadiusTransaction exchange, RadiusConfig.Server sender) throws PacketDroppedException {
        serve(
                exchange,
                session -> session.servers().stream()
                        .anyMatch(own -> own.certificateName().equals(sender.certificateName())));
    }

    private void serve(RadiusTransaction exchange, Predicate<HomeSession> isTheSenders) throws PacketDroppedException {
        Packet packet = exchange.request();
        long now = context.clock().instant().getEpochSecond();
        if (Math.abs(packet.number(AttributeType.EVENT_TIMESTAMP, now) - now) > WINDOW_SECONDS) {
            throw new PacketDroppedException(
                    RadiusDropCause.UNEXPECTED, "its Event-Timestamp is over " + WINDOW_SECONDS + "s from this clock");
        }
        Attribute key = packet.has(AttributeType.ACCT_SESSION_ID)
                ? packet.first(AttributeType.ACCT_SESSION_ID)
                : packet.first(AttributeType.USER_NAME);
        if (packet.code() == PacketCode.COA_REQUEST
                ? !isAuthorizeOnly(packet)
                : packet.has(AttributeType.SERVICE_TYPE)) {
            refuse(exchange, ErrorCause.UNSUPPORTED_SERVICE);
        } else if (key == null) {
            refuse(exchange, ErrorCause.MISSING_ATTRIBUTE);
        } else {
            List<HomeSession> found = sessions.withKey(SessionIdentification.key(key)).stream()
                    .filter(session -> isTheSenders.test(session) && matches(session, packet))
                    .toList();
            if (found.size() == 1) {
                pass(exchange, found.get(0));
            } else {
                refuse(exchange, found.isEmpty() ? ErrorCause.SESSION_NOT_FOUND : ErrorCause.MULTIPLE_SESSIONS);
            }
        }
    }

    private boolean isSentByItsServer(HomeSession session, InetAddress source, PacketCodec codec) {
        return servers.at(source).stream()
                .filter(sender -> servers.codecOf(sender).equals(codec))
                .anyMatch(sender -> session.servers().stream()
                        .anyMatch(own -> own.address().getAddress().equals(source)
                                && (own.name().equals(sender.name())
                                        || own.secret().equals(sender.secret()))));
    }

    /** Nothing that the packet says may contradict what is known. */
    private static boolean matches(HomeSession session, Packet packet) {
        return session.identification().attributes().stream()
                .allMatch(
                        known -> !packet.has(known.type) || packet.attributes().contains(known));
    }

    private static boolean isAuthorizeOnly(Packet packet) {
        return packet.number(AttributeType.SERVICE_TYPE, 0) == ServiceType.AUTHORIZE_ONLY.code();
    }

    private void pass(RadiusTransaction exchange, HomeSession session) {
        boolean abort = exchange.request().code() == PacketCode.DISCONNECT_REQUEST;
        Request.Builder request = Request.builder(
                        session.applicationId(), (abort ? AbortSessionRequest.COMMAND : ReAuthRequest.COMMAND).code())
                .add(Avps.SESSION_ID, session.id())
                .add(Avps.ORIGIN_REALM, session.realm())
                .add(Avps.DESTINATION_HOST, session.nasHost())
                .add(Avps.DESTINATION_REALM, session.nasRealm())
                .add(Avps.ORIGIN_AAA_PROTOCOL, OriginAaaProtocol.RADIUS);
        if (!abort) {
            request.add(Avps.RE_AUTH_REQUEST_TYPE, ReAuthRequestType.AUTHORIZE_ONLY);
        }
        AttributesToAvps.of(exchange.request()).stream()
                .filter(avp -> !avp.is(Avps.SERVICE_TYPE) && !avp.is(Avps.TERMINATION_CAUSE))
                .forEach(request::add);
        exchange.then(context.inject(request.build(), "a RADIUS server"), answer -> {
            if (abort && answer.isSuccess()) {
                exchange.reply(PacketCode.DISCONNECT_ACK, List.of());
            } else {
                refuse(exchange, ErrorCause.of(answer));
            }
        });
    }

    /** Even a CoA that has worked gets a NAK, since the change comes with the next login (RFC 5176 section 3.2). */
    private static void refuse(RadiusTransaction exchange, ErrorCause cause) {
        Packet packet = exchange.request();
        boolean coa = packet.code() == PacketCode.COA_REQUEST;
        List<Attribute> attributes = new ArrayList<>(List.of(cause.attribute()));
        packet.attributes().stream()
                .filter(attribute -> coa
                        && (attribute.is(AttributeType.STATE)
                                || (attribute.is(AttributeType.SERVICE_TYPE) && isAuthorizeOnly(packet))))
                .forEach(attributes::add);
        exchange.reply(coa ? PacketCode.COA_NAK : PacketCode.DISCONNECT_NAK, attributes);
    }
}
