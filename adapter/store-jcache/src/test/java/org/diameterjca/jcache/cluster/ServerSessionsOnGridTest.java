package org.diameterjca.jcache.cluster;

import java.util.HashMap;
import java.util.function.Function;
import org.diameterjca.applications.auth.ServerSessionsTest;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;

/** A cluster keeps the same rules. */
class ServerSessionsOnGridTest extends ServerSessionsTest {
    @Override
    protected Function<NodeContext, SessionLayer> layer() {
        return SimulatedMember.memberOf(new MapGrid(new HashMap<>()));
    }
}
