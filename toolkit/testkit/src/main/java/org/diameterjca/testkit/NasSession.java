package org.diameterjca.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.TerminationCause;
import org.jspecify.annotations.Nullable;

/**
 * One user's session at a {@link TestNas}. Its requests echo the State and Class AVPs that the server sent. If the test
 * passes an AVP that the kit would also add, the test's AVP replaces the kit's.
 *
 * <p>While the session is open, the NAS immediately answers the server's requests for it, and queues them for
 * {@link #awaitDisconnect} and {@link #awaitChange}. The NAS never sends a request by itself: the test must send the
 * new login after a RAR, and the STR after an ASR.
 */
public final class NasSession {
    final String ownId;
    final String userName;
    private final NasProtocol protocol;
    private final Transport transport;
    private final BlockingQueue<TestMessage> disconnects = new LinkedBlockingQueue<>();
    private final BlockingQueue<TestMessage> changes = new LinkedBlockingQueue<>();
    private final AtomicBoolean refusesNext = new AtomicBoolean();
    private volatile boolean open;
    private @Nullable TestMessage answer;
    private long records;

    NasSession(NasProtocol protocol, Transport transport, String userName) {
        this.protocol = protocol;
        this.transport = transport;
        this.userName = userName;
        this.ownId = protocol.newSessionId();
    }

    /** Returns the Session-Id under which the server knows this session. This works for RADIUS too. */
    public String id() {
        return protocol.idAtServer(this);
    }

    /**
     * Returns true if the last login was accepted, and the session has not been ended or disconnected since. The NAS
     * has no timers, so Session-Timeout does not change this.
     */
    public boolean isOpen() {
        return open;
    }

    /** Returns the answer to the last login. */
    public TestMessage answer() {
        return Objects.requireNonNull(answer);
    }

    /** Fails the test unless {@link #isOpen} is true. For a rejected login, the failure message shows the answer. */
    public NasSession assertOpen() {
        answer().assertSuccess();
        if (!open) {
            throw new AssertionError("The session of " + userName + " has ended");
        }
        return this;
    }

    /** Sends another PAP login in this session: the response to a challenge, or a re-authentication. */
    public TestMessage login(String password, Avp... avps) {
        List<Avp> all = new ArrayList<>(List.of(avps));
        all.add(Avps.USER_PASSWORD.ofData(password.getBytes(UTF_8)));
        return login(all);
    }

    /** Sends another login with other credentials, or with none, as for {@code AUTHORIZE_ONLY}. */
    public TestMessage login(List<Avp> avps) {
        // The server may send a request for the session before the test has read this answer.
        open = true;

        answer = protocol.login(this, avps);
        if (!answer.isSuccess()) {
            markEnded();
        }
        return answer;
    }

    /** Sends the accounting Start record, and returns the answer. */
    public TestMessage start(Avp... avps) {
        return record(AccountingRecordType.START_RECORD, avps);
    }

    /** Sends an interim accounting record, and returns the answer. */
    public TestMessage interim(Avp... avps) {
        return record(AccountingRecordType.INTERIM_RECORD, avps);
    }

    /** Sends the accounting Stop record, and returns the answer. In RADIUS, this ends the session. */
    public TestMessage stop(Avp... avps) {
        return record(AccountingRecordType.STOP_RECORD, avps);
    }

    private TestMessage record(AccountingRecordType type, Avp... avps) {
        return protocol.record(this, type, records++, List.of(avps));
    }

    /**
     * Sends a Session-Termination-Request (STR), and returns the answer.
     *
     * @throws IllegalStateException for a RADIUS NAS, because RADIUS has no such request
     */
    public TestMessage terminate(TerminationCause cause) {
        TestMessage result = protocol.terminate(this, cause);
        open = false;
        return result;
    }

    /** Returns the server's next ASR or Disconnect-Request for this session, waiting for it if necessary. */
    public TestMessage awaitDisconnect() {
        return transport.take(disconnects, () -> "No ASR or Disconnect-Request came for " + userName);
    }

    /** Returns the server's next RAR or CoA-Request for this session, waiting for it if necessary. */
    public TestMessage awaitChange() {
        return transport.take(changes, () -> "No RAR or CoA-Request came for " + userName);
    }

    /** Makes the NAS reject the server's next request for this session, with Result-Code 5012 or a RADIUS NAK. */
    public void refuseNext() {
        refusesNext.set(true);
    }

    /** The reply is sent before the test hears of the request, so the test's next request follows it. */
    void onRequest(boolean disconnect, TestMessage request, Consumer<Boolean> reply) {
        boolean complies = !refusesNext.getAndSet(false);
        if (disconnect && complies) {
            markEnded();
        }
        reply.accept(complies);
        (disconnect ? disconnects : changes).add(request);
    }

    void markEnded() {
        open = false;
    }

    List<Avp> toRepeat(AvpDefinition<?> kind) {
        return answer == null
                ? List.of()
                : answer.avps().avps().stream().filter(avp -> avp.is(kind)).toList();
    }

    /** Returns the user name and the answer to the last login. */
    @Override
    public String toString() {
        return "The session of " + userName + ": " + answer;
    }
}
