package org.diameterjca.applications.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.UnknownSessionException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.TerminationCause;

/**
 * A client session of a {@link SessionLayerFixture}'s node, whose peer is the server, with an application that notes
 * its events.
 */
final class ClientSessionFixture implements ClientSessionStateMachine.Events {
    final SessionLayerFixture fixture;
    final ClientSessionStateMachine session;
    final List<Object> events = new ArrayList<>();
    boolean complies = true;
    boolean makesLogins;

    ClientSessionFixture(String settings) throws IOException {
        fixture = new SessionLayerFixture(settings);
        session = fixture.sessions.client().create(fixture.accountingClient, this, fixture.simulated.simulation.loop());
    }

    CompletableFuture<Answer> login() {
        return session.login(AaRequest.builder()
                .destinationRealm("example")
                .userName("alice")
                .build());
    }

    void open(Avp... avps) {
        login();
        fixture.reply(fixture.peer.expect(265), 2001, avps);
        assertThat(session.isOpen()).isTrue();
    }

    /** Takes the STR, checks its cause, and answers it. */
    void expectStr(TerminationCause cause) {
        Request str = fixture.peer.expect(275);
        assertThat(str.get(Avps.TERMINATION_CAUSE)).isEqualTo(cause);
        assertThat(session.isOpen()).isFalse();
        fixture.reply(str, 2001);
    }

    void assertEnded(Object... expectedEvents) {
        assertThat(fixture.peer.drain()).isEmpty();
        assertThat(events).containsExactly(expectedEvents);
        assertThat(fixture.sessions.client().size()).isZero();
        assertThatThrownBy(this::login).isInstanceOf(UnknownSessionException.class);
    }

    @Override
    public void onEnd(SessionEnd.Cause cause) {
        events.add(cause);
    }

    @Override
    public boolean onAbort(Request request) {
        return complies;
    }

    @Override
    public boolean onReAuth(Request request) {
        return complies;
    }

    @Override
    public boolean onLoginDue(ReAuthRequestType type) {
        if (makesLogins) {
            events.add(type);
        }
        return makesLogins;
    }

    @Override
    public List<Avp> onInterimDue() {
        return List.of(Avps.ACCOUNTING_INPUT_OCTETS.of(42L));
    }
}
