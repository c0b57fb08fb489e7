package org.diameterjca.core.pipeline;

import org.diameterjca.api.Session;

/** A session whose attributes a handler may change. */
public interface MutableSession extends Session {
    /** Forgets those changes, before the request is delivered again. */
    void discardChanges();
}
