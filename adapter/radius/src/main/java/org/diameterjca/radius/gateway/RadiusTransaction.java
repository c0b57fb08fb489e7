package org.diameterjca.radius.gateway;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.core.support.Futures;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;

/** A verified RADIUS request that awaits its reply. It ends with one call of {@link #reply} or {@link #drop}. */
public interface RadiusTransaction {
    Packet request();

    byte[] authenticator();

    /** Throws an {@link InvalidMessageException}, and sends nothing, if RADIUS can't carry the reply. */
    void reply(PacketCode code, List<Attribute> attributes);

    void drop(PacketDroppedException reason);

    /** Goes on when the answer is there. A failure of the step drops the request. */
    default void then(CompletableFuture<Answer> answer, Consumer<Answer> step) {
        answer.thenAccept(step).exceptionally(failure -> {
            drop(new PacketDroppedException(
                    RadiusDropCause.NOT_SERVED, "no reply could be made: " + Futures.cause(failure)));
            return null;
        });
    }
}
