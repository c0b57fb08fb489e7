package org.diameterjca.core.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.bytes;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.transport.Link;

/** The far end of a virtual link, which does only what the test says. Each step lets the node react. */
public final class ScriptedPeer implements Link.Listener {
    public static final int ANY_SIZE = 1 << 24;

    private final VirtualLoop loop;
    private final VirtualLink link;
    private final Deque<Message> inbox = new ArrayDeque<>();
    private boolean closed;

    public ScriptedPeer(VirtualLoop loop, VirtualLink link) {
        this.loop = loop;
        this.link = link;
        link.setListener(this);
    }

    public VirtualLink link() {
        return link;
    }

    public ScriptedPeer send(String octets) {
        link.write(bytes(octets));
        loop.settle();
        return this;
    }

    /** Sends a request, to which exactly one answer must come. */
    public Answer ask(String request) {
        return (Answer) send(request).only();
    }

    /** Takes what has come since the last look. */
    public List<Message> drain() {
        loop.settle();
        List<Message> messages = List.copyOf(inbox);
        inbox.clear();
        return messages;
    }

    public Message only() {
        List<Message> messages = drain();
        assertThat(messages).hasSize(1);
        return messages.get(0);
    }

    /** Takes the one request that must have come. */
    public Request expect(int commandCode) {
        Request request = (Request) only();
        assertThat(request.commandCode()).isEqualTo(commandCode);
        return request;
    }

    public void close() {
        link.close();
        loop.settle();
    }

    public void reset() {
        link.abort();
        loop.settle();
    }

    /** Whether the node has ended the connection. */
    public boolean isClosed() {
        loop.settle();
        return closed;
    }

    @Override
    public void onMessage(Message message) {
        inbox.add(message);
    }

    @Override
    public void onMalformed(InvalidMessageException fault) {
        throw new AssertionError("The node sent a malformed message", fault);
    }

    @Override
    public void onClosed(String reason) {
        closed = true;
    }
}
