package org.diameterjca.stack.cluster;

import java.util.HashMap;
import java.util.function.Function;
import org.diameterjca.stack.auth.ServerSessionsTest;
import org.diameterjca.stack.extension.NodeContext;
import org.diameterjca.stack.session.SessionLayer;

/** A cluster keeps the same rules. */
class ServerSessionsOnGridTest extends ServerSessionsTest {
    @Override
    protected Function<NodeContext, SessionLayer> layer() {
        return SimulatedMember.memberOf(new MapGrid(new HashMap<>()));
    }
}
