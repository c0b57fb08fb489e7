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
 * One user's session at a {@link TestNas}. Its requests repeat the State and Class that the server gave. An AVP that
 * the test passes takes the place of the kit's own of that kind.
 *
 * <p>While it is open, the NAS at once answers the server's requests for it, and keeps them for the test. It sends
 * nothing by itself: the new login after a RAR, and the STR after an ASR, are the test's to send.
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

    /** The Session-Id by which the server knows it, also for RADIUS. */
    public String id() {
        return protocol.idAtServer(this);
    }

    /** Whether its last login was accepted, and it has not been ended or disconnected since. It has no timers. */
    public boolean isOpen() {
        return open;
    }

    /** The answer to its last login. */
    public TestMessage answer() {
        return Objects.requireNonNull(answer);
    }

    /** Fails the test, and prints the login's answer, unless {@link #isOpen}. */
    public NasSession assertOpen() {
        answer().assertSuccess();
        if (!open) {
            throw new AssertionError("The session of " + userName + " has ended");
        }
        return this;
    }

    /** Logs in again with PAP: the response to a challenge, or a re-authentication. */
    public TestMessage login(String password, Avp... avps) {
        List<Avp> all = new ArrayList<>(List.of(avps));
        all.add(Avps.USER_PASSWORD.ofData(password.getBytes(UTF_8)));
        return login(all);
    }

    /** Logs in again with other credentials or none, such as for {@code AUTHORIZE_ONLY}. */
    public TestMessage login(List<Avp> avps) {
        // The server may send a request for the session before the test has read this answer.
        open = true;

        answer = protocol.login(this, avps);
        if (!answer.isSuccess()) {
            markEnded();
        }
        return answer;
    }

    /** Sends the start record. */
    public TestMessage start(Avp... avps) {
        return record(AccountingRecordType.START_RECORD, avps);
    }

    /** Sends an interim record. */
    public TestMessage interim(Avp... avps) {
        return record(AccountingRecordType.INTERIM_RECORD, avps);
    }

    /** Sends the stop record. In RADIUS, that ends the session. */
    public TestMessage stop(Avp... avps) {
        return record(AccountingRecordType.STOP_RECORD, avps);
    }

    private TestMessage record(AccountingRecordType type, Avp... avps) {
        return protocol.record(this, type, records++, List.of(avps));
    }

    /**
     * Sends a Session-Termination-Request.
     *
     * @throws IllegalStateException for RADIUS, which has none
     */
    public TestMessage terminate(TerminationCause cause) {
        TestMessage result = protocol.terminate(this, cause);
        open = false;
        return result;
    }

    /** The server's next ASR or Disconnect-Request for this session. It waits for one, if none has come yet. */
    public TestMessage awaitDisconnect() {
        return transport.take(disconnects, () -> "No ASR or Disconnect-Request came for " + userName);
    }

    /** The server's next RAR or CoA-Request for this session. It waits for one, if none has come yet. */
    public TestMessage awaitChange() {
        return transport.take(changes, () -> "No RAR or CoA-Request came for " + userName);
    }

    /** Makes the NAS refuse the server's next request for this session, with 5012 or a NAK. */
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

    /** The user, and the answer to the last login. */
    @Override
    public String toString() {
        return "The session of " + userName + ": " + answer;
    }
}
