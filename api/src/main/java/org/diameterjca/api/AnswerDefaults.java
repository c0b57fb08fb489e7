package org.diameterjca.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The AVPs that an answer gets when it is built, unless the builder has one of the same kind. The adapter gives a
 * handler's request its own, such as Origin-Host, so that the answer is encoded only once.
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
