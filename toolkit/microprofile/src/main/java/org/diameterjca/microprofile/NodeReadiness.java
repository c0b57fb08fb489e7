package org.diameterjca.microprofile;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.diameterjca.api.status.PeerStatus;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/**
 * Internal: the readiness check "diameter" of /health/ready. It does not require an open peer, because a server must be
 * ready before the first NAS connects.
 */
@Readiness
@ApplicationScoped
public class NodeReadiness implements HealthCheck {
    @Inject
    private ApplicationNode node;

    @Override
    public HealthCheckResponse call() {
        NodeView view = node.view();
        HealthCheckResponseBuilder response = HealthCheckResponse.named("diameter")
                .status(view.isReady())
                .withData("openPeers", view.peersIn(PeerStatus.State.OPEN));
        if (!view.missingBeans().isEmpty()) {
            response.withData("missingBeans", String.join(" ", view.missingBeans()));
        }
        return response.build();
    }
}
