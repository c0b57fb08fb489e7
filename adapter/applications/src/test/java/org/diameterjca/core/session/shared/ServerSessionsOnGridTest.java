package org.diameterjca.core.session.shared;

import java.util.HashMap;
import java.util.function.Function;
import org.diameterjca.applications.auth.SessionStoreContract;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;

/** A cluster keeps the same rules. */
class ServerSessionsOnGridTest extends SessionStoreContract {
    @Override
    protected Function<NodeContext, SessionLayer> layer() {
        return SimulatedMember.memberOf(new MapGrid(new HashMap<>()));
    }
}
