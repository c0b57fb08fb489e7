package org.diameterjca.core.pipeline;

import java.util.Map;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Session;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/** A session whose attributes a handler may change. */
public interface MutableSession extends Session {
    int MAX_ATTRIBUTE_CHARACTERS = 4096;
    /** For a Session-Id or a User-Name. */
    int MAX_NAME_CHARACTERS = 1024;

    /** Forgets those changes, before the request is delivered again. */
    void discardChanges();

    /** Why the session could not be kept after this answer, or null. It changes nothing, and doesn't block. */
    default @Nullable Objection objectionTo(Answer answer) {
        return null;
    }

    /** The handler's work stands, whatever the peer now gets. The answer is null if the handler gave none. */
    default void onCommitted(@Nullable Answer answer) {}

    /** Why a store would not take these attributes, or null. */
    static @Nullable Objection objectionTo(Map<String, String> attributes) {
        long characters = 0;
        for (Map.Entry<String, String> attribute : attributes.entrySet()) {
            boolean hasNull = attribute.getKey() == null || attribute.getValue() == null;
            characters += hasNull
                    ? MAX_ATTRIBUTE_CHARACTERS + 1
                    : attribute.getKey().length() + attribute.getValue().length();
        }
        return characters <= MAX_ATTRIBUTE_CHARACTERS
                ? null
                : new Objection(
                        ResultCode.UNABLE_TO_COMPLY,
                        "The application's session can't be stored",
                        "The session's attributes hold a null, or over " + MAX_ATTRIBUTE_CHARACTERS + " characters");
    }
}
