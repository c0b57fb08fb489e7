package org.diameterjca.draft14;

import java.time.Duration;
import java.util.function.Consumer;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.diameterjca.draft14.wire.DraftMessage;

/** A connection to a port that takes both wires, until its first octet tells which it is. */
final class WireFormatDetector implements Link.Listener {
    private final EventLoop.Timer timeout;

    private WireFormatDetector(Link link, Duration patience) {
        this.timeout = link.loop().schedule(patience, link::close);
    }

    /** Each acceptor gets the link before its first octet is read. */
    static void sort(Link link, Duration patience, Consumer<Link> draft, Consumer<Link> rfc) {
        WireFormatDetector waiting = new WireFormatDetector(link, patience);
        link.setListener(waiting);
        link.divert(input -> {
            waiting.timeout.cancel();
            link.divert(null);
            (input.get(input.position()) == DraftMessage.PACKET_COMPATIBILITY_CODE ? draft : rfc).accept(link);
        });
    }

    @Override
    public void onClosed(String reason) {
        timeout.cancel();
    }

    @Override
    public void onMessage(Message message) {
        throw new IllegalStateException("A diverted link decodes nothing");
    }

    @Override
    public void onMalformed(InvalidMessageException fault) {
        throw new IllegalStateException("A diverted link decodes nothing");
    }
}
