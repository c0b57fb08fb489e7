package org.diameterjca.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Internal: the AVPs, such as Origin-Host, that are added to an answer when it is built, unless the builder already has
 * one with the same code and vendor. The adapter attaches them to the request that it passes to a handler, so that the
 * answer is encoded only once.
 *
 * @param ofSuccess for an answer with a 2xxx result
 * @param ofOthers for any other answer
 */
public record AnswerDefaults(List<Avp> ofSuccess, List<Avp> ofOthers) {
    /** Copies both lists. */
    public AnswerDefaults {
        ofSuccess = List.copyOf(ofSuccess);
        ofOthers = List.copyOf(ofOthers);
    }

    boolean includes(@Nullable Avp avp) {
        return avp != null && (ofSuccess.contains(avp) || ofOthers.contains(avp));
    }
}
