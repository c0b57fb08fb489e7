package org.diameterjca.sample.users;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Validator;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.api.radius.RadiusAttribute;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.sample.users.AttributeName.Diameter;
import org.diameterjca.sample.users.AttributeName.Radius;
import org.diameterjca.sample.users.ReplyList.Pair;

/**
 * Reply attributes as the AVPs of an answer (RFC 4005 section 9.2). What Diameter's grammar has no place for goes into
 * {@link RadiusAttributes#original}, so that a RADIUS NAS still gets it.
 */
final class ReplyAvps {
    private static final Validator VALIDATOR = Validator.of(Dictionary.standard());
    private static final AaRequest ANY_LOGIN =
            AaRequest.builder().sessionId("check").build();
    private static final int MAX_VALUE = 253;
    private static final int VENDOR_ID = 4;
    private static final long WHOLE_VENDOR_SPECIFIC = 0xffffffffL;
    private static final byte[] RADIUS_REQUEST = {0, 0, 0, 1};

    private final Command command;
    private final List<Avp> avps = new ArrayList<>();
    private final TunnelAvps tunnels = new TunnelAvps();

    /** The standard attributes, each as its number and octets. */
    private final List<Avp> standard = new ArrayList<>();

    private ReplyAvps(Command command) {
        this.command = command;
    }

    static List<Avp> of(List<Pair> pairs, Command command) {
        ReplyAvps reply = new ReplyAvps(command);
        pairs.forEach(reply::add);
        reply.addOriginals();
        reply.addLifetime();
        reply.avps.addAll(reply.tunnels.avps());
        return reply.avps;
    }

    /** Returns the value. Throws {@link IllegalArgumentException} if an answer can't carry it. */
    static byte[] checked(AttributeName name, byte[] value) {
        List<Avp> avps = of(List.of(new Pair(name, value)), AaRequest.COMMAND);
        try {
            if (name instanceof Radius) {
                avps.forEach(VALIDATOR::validate);
            } else {
                AaAnswer.Builder answer =
                        ANY_LOGIN.answer(ResultCode.SUCCESS).originHost("host").originRealm("realm");
                VALIDATOR.ignoringUnknownAvps().validate(answer.add(avps.get(0)).build());
            }
        } catch (InvalidMessageException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        return value;
    }

    private void add(Pair pair) {
        if (pair.name instanceof Diameter diameter) {
            AvpDefinition<?> definition = diameter.definition();
            if (command.maxInAnswer(definition)
                            > avps.stream().filter(avp -> avp.is(definition)).count()
                    || avps.isEmpty()) {
                avps.add(definition.ofData(pair.value));
            }
            return;
        }
        Radius name = (Radius) pair.name;
        RadiusAttribute attribute = name.attribute();
        byte[] tagged = attribute.withTag(name.tag(), pair.value);
        RadiusAttribute tunnel = RadiusTypes.tunnelAttribute(attribute).orElse(null);
        if (tunnel != null) {
            tunnels.add(tunnel.tagOf(tagged), standardAvp(name, tunnel.withoutTag(tagged)));
        } else if (name.is(RadiusTypes.VENDOR_SPECIFIC)) {
            addVendorSpecific(tagged);
        } else if (name.standardAvp().isPresent()) {
            addStandard(name, tagged);
        } else if (attribute.vendorId() == 0
                && Dictionary.standard().avp(attribute.code(), 0).isEmpty()
                && attribute.code() <= RadiusTypes.MESSAGE_AUTHENTICATOR) {
            addWithoutAvp(name, tagged);
        } else if (!appendsToLastTlv(attribute, tagged)) {
            avps.add(Avp.of(attribute.code(), attribute.vendorId(), false, attribute.wrap(tagged)));
        }
    }

    private static Avp standardAvp(Radius name, byte[] value) {
        AvpDefinition<?> definition = name.standardAvp().orElseThrow();
        if (definition.equals(Avps.FRAMED_IPV6_PREFIX)) {
            // Diameter's form has only the octets that the length needs.
            return definition.parse(RadiusDictionary.standard()
                    .attribute(definition.code(), 0)
                    .orElseThrow()
                    .format(value));
        }
        if (definition.equals(Avps.EVENT_TIMESTAMP)) {
            return Avps.EVENT_TIMESTAMP.of(Instant.ofEpochSecond(new BigInteger(1, value).longValue()));
        }
        return definition.type().equals(AvpType.UTF8_STRING)
                ? definition.parse(RadiusText.of(value))
                : definition.ofData(value);
    }

    private void addStandard(Radius name, byte[] value) {
        AvpDefinition<?> definition = name.standardAvp().orElseThrow();
        if (definition.isSecret() && command.maxInAnswer(definition) == 0) {
            throw new IllegalArgumentException("an answer must not have it");
        }
        if (name.is(RadiusTypes.PROXY_STATE)) {
            throw new IllegalArgumentException("it belongs to the proxy that has sent it");
        }
        if (countOf(definition.code()) < command.maxInAnswer(definition)) {
            avps.add(standardAvp(name, value));
        }
        standard.add(Avp.of(definition.code(), 0, false, value));
    }

    private long countOf(long type) {
        return standard.stream().filter(attribute -> attribute.code() == type).count();
    }

    /** Diameter forbids these numbers (RFC 4005 section 9.4). The gateway adds Message-Authenticator by itself. */
    private void addWithoutAvp(Radius name, byte[] value) {
        if (name.is(RadiusTypes.CHAP_PASSWORD) || name.is(RadiusTypes.EAP_MESSAGE)) {
            throw new IllegalArgumentException("an answer must not have it");
        }
        if (!name.is(RadiusTypes.MESSAGE_AUTHENTICATOR)) {
            standard.add(Avp.of(name.attribute().code(), 0, false, value));
        }
    }

    private void addVendorSpecific(byte[] value) {
        long vendor = value.length > VENDOR_ID
                ? Integer.toUnsignedLong(ByteBuffer.wrap(value).getInt())
                : 0;
        if (vendor == 0) {
            throw new IllegalArgumentException("its value begins with a vendor's number in four octets");
        }
        avps.add(Avp.of(WHOLE_VENDOR_SPECIFIC, vendor, false, Arrays.copyOfRange(value, VENDOR_ID, value.length)));
    }

    /** TLVs that follow each other share their parent, as far as it has room. */
    private boolean appendsToLastTlv(RadiusAttribute attribute, byte[] value) {
        Avp last = avps.isEmpty() ? null : avps.get(avps.size() - 1);
        if (last == null
                || last.code() != attribute.code()
                || last.vendorId() != attribute.vendorId()
                || last.length() + attribute.wrap(value).length > MAX_VALUE) {
            return false;
        }
        Optional<byte[]> longer = attribute.append(last.data(), value);
        longer.ifPresent(data -> avps.set(avps.size() - 1, Avp.of(last.code(), last.vendorId(), false, data)));
        return longer.isPresent();
    }

    private void addOriginals() {
        for (Avp attribute : standard) {
            long type = attribute.code();
            int max =
                    Dictionary.standard().avp(type, 0).map(command::maxInAnswer).orElse(0);
            // The gateway leaves out a Session-Timeout of 0, which is Diameter's "unlimited".
            boolean lost = countOf(type) > max || (type == RadiusTypes.SESSION_TIMEOUT && isZero(attribute));
            if (lost && !(type == RadiusTypes.TERMINATION_ACTION && lifetime().isPresent())) {
                avps.add(RadiusAttributes.original(attribute));
            }
        }
    }

    private static boolean isZero(Avp number) {
        return new BigInteger(1, number.data()).signum() == 0;
    }

    /** The Session-Timeout, if the NAS is to authenticate the user again then, and not to end the session. */
    private Optional<Avp> lifetime() {
        return first(RadiusTypes.TERMINATION_ACTION)
                .filter(action -> Arrays.equals(action.data(), RADIUS_REQUEST))
                .flatMap(action -> first(RadiusTypes.SESSION_TIMEOUT))
                .filter(timeout -> !isZero(timeout));
    }

    private Optional<Avp> first(long type) {
        return standard.stream().filter(attribute -> attribute.code() == type).findFirst();
    }

    private void addLifetime() {
        lifetime().ifPresent(timeout -> {
            avps.removeIf(avp -> avp.is(Avps.SESSION_TIMEOUT)
                    || avp.is(Avps.AUTHORIZATION_LIFETIME)
                    || avp.is(Avps.RE_AUTH_REQUEST_TYPE));
            avps.add(Avps.AUTHORIZATION_LIFETIME.ofData(timeout.data()));
            avps.add(Avps.RE_AUTH_REQUEST_TYPE.of(ReAuthRequestType.AUTHORIZE_AUTHENTICATE));
        });
    }
}
