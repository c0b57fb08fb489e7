package org.diameterjca.auth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * One EAP conversation, outside a tunnel or inside: the identity, the choice of a method by Nak, and that method's
 * rounds (RFC 3748 sections 2 and 5.3). Its {@link Step.Ask} has a whole EAP-Request. One thread uses it at a time.
 */
final class EapConversation {
    /** Makes a method for an identity. */
    interface Factory {
        EapMethod create(Method method, String identity);
    }

    private final List<Method> offered;
    private final Factory factory;
    private final boolean outer;
    private final Set<Method> proposed = EnumSet.noneOf(Method.class);

    private String identity = "";
    private @Nullable EapPacket last;
    private @Nullable Method method;
    private @Nullable EapMethod running;

    EapConversation(List<Method> offered, Factory factory, boolean outer) {
        this.offered = offered;
        this.factory = factory;
        this.outer = outer;
    }

    /** Goes on from a request of a conversation that had no other state. */
    void restore(String name, EapPacket request, Set<Method> earlier) {
        identity = name;
        last = request;
        proposed.addAll(earlier);
        method = offered.stream()
                .filter(each -> each.eapType() == request.type())
                .findFirst()
                .orElse(null);
        running = method == null ? null : factory.create(method, name);
    }

    String identity() {
        return identity;
    }

    @Nullable
    EapPacket lastRequest() {
        return last;
    }

    @Nullable
    Method method() {
        return method;
    }

    Set<Method> proposed() {
        return proposed;
    }

    boolean hasState() {
        return running != null && running.hasState();
    }

    /** The first response may answer a request that the NAS has made up. */
    boolean expects(EapPacket packet) {
        return packet.code() == EapPacket.RESPONSE && (last == null || packet.id() == last.id());
    }

    Step.Ask askIdentity(int id) {
        return ask(id, EapPacket.IDENTITY, new Step.Ask(new byte[0]));
    }

    /** Proposes the first method. An unknown user is challenged like a known one, unless that one has a token. */
    Step begin(String name, int id, Verifier verifier) {
        identity = name;
        boolean hasToken = offered.contains(Method.EAP_OTP)
                && verifier.tokenChallenge(name).isPresent();
        return propose(each -> (each == Method.EAP_OTP) == hasToken, id, verifier);
    }

    Step next(EapPacket response, Verifier verifier) throws MalformedException {
        int nextId = response.id() + 1;
        if (response.type() == EapPacket.IDENTITY && (last == null || last.type() == EapPacket.IDENTITY)) {
            if (response.data().length > Verifier.MAX_NAME) {
                throw new MalformedException("the identity is longer than " + Verifier.MAX_NAME + " octets");
            }
            return begin(RadiusText.of(response.data()), nextId, verifier);
        }
        if (last == null || method == null || running == null) {
            throw new MalformedException("the client did not send its identity");
        }
        // Once the client has answered a method, it can't ask for another (section 2.1).
        if (response.type() == EapPacket.NAK && !running.hasState()) {
            String wanted = new String(response.data(), ISO_8859_1);
            return propose(each -> each != Method.EAP_OTP && wanted.indexOf(each.eapType()) >= 0, nextId, verifier);
        }
        if (response.type() != last.type()) {
            throw new MalformedException(
                    "a request of type " + last.type() + " has a response of type " + response.type());
        }
        if (outer) {
            verifier.setOuterMethod(method);
        }
        Step step = running.next(last, response, verifier);
        return step instanceof Step.Ask ask ? ask(nextId, method.eapType(), ask) : step;
    }

    /** No method is proposed twice, so the negotiation ends. */
    private Step propose(Predicate<Method> acceptable, int id, Verifier verifier) {
        Method chosen = offered.stream()
                .filter(acceptable)
                .filter(each -> !proposed.contains(each))
                .findFirst()
                .orElse(null);
        method = chosen;
        if (chosen == null) {
            return new Step.Failure(identity, Reason.NO_COMMON_METHOD, "the client declined " + proposed);
        }
        proposed.add(chosen);
        running = factory.create(chosen, identity);
        return ask(id, chosen.eapType(), new Step.Ask(running.start(id, verifier)));
    }

    private Step.Ask ask(int id, int type, Step.Ask data) {
        last = new EapPacket(EapPacket.REQUEST, id, type, data.data);
        return new Step.Ask(last.encode(), data.delay);
    }
}
