package org.diameterjca.core.peer;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Message;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.jspecify.annotations.Nullable;

/** Tells an open peer of changes to this node's applications, by CUR (RFC 6737). It runs on the connection's loop. */
public final class CapabilitiesUpdate {
    static final long APPLICATION = 10;
    static final int COMMAND = 328;

    private static final Log LOG = new Log("peer");

    private final CapabilitiesExchange exchange;
    private final Link link;
    private final Consumer<List<Avp>> sendRequest;

    /** What the peer was last told. */
    private List<Application> told;

    /** It runs while a CUR is unanswered. A second one waits, since SCTP could let it overtake the first. */
    private EventLoop.@Nullable Timer unanswered;

    CapabilitiesUpdate(
            CapabilitiesExchange exchange, Link link, List<Application> told, Consumer<List<Avp>> sendRequest) {
        this.exchange = exchange;
        this.link = link;
        this.told = told;
        this.sendRequest = sendRequest;
    }

    /** The RFC doesn't say which Application-Id the header has. We send its own, and others may send 0. */
    static boolean isPartOf(Message message) {
        return message.commandCode() == COMMAND
                && (message.applicationId() == APPLICATION || message.applicationId() == Application.BASE);
    }

    /** A node with no application tells nobody, because every peer would disconnect (section 4). */
    void sendIfChanged() {
        List<Application> current = exchange.applications();
        if (unanswered == null && !current.isEmpty() && !Set.copyOf(current).equals(Set.copyOf(told))) {
            told = current;
            unanswered = link.loop().schedule(exchange.local().config().get(Timers.REQUEST_TIMEOUT), this::sendNext);
            sendRequest.accept(exchange.capabilities(link, false));
        }
    }

    void onAnswer(Answer cua, String host) {
        if (cua.resultNumber() / 1000 != 2) {
            LOG.warning("Peer " + host + " answered " + cua.resultNumber() + " to the update of our applications");
        }
        if (unanswered != null) {
            sendNext();
        }
    }

    private void sendNext() {
        stop();
        sendIfChanged();
    }

    void stop() {
        if (unanswered != null) {
            unanswered.cancel();
            unanswered = null;
        }
    }
}
