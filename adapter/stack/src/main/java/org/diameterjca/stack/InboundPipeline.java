package org.diameterjca.stack;

import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.Request;
import org.diameterjca.stack.duplicate.DuplicateDetector;
import org.diameterjca.stack.local.LocalNode;
import org.diameterjca.stack.local.RequestSource;
import org.diameterjca.stack.overload.DoicReportingNode;
import org.diameterjca.stack.pipeline.AdmissionStage;
import org.diameterjca.stack.pipeline.AuthorizationStage;
import org.diameterjca.stack.pipeline.HandlerStage;
import org.diameterjca.stack.pipeline.InboundTransaction;
import org.diameterjca.stack.pipeline.LargeRequestStage;
import org.diameterjca.stack.pipeline.Stage;
import org.diameterjca.stack.pipeline.ValidationStage;
import org.diameterjca.stack.routing.inbound.InboundRouter;
import org.diameterjca.stack.session.SessionLayer;
import org.diameterjca.stack.support.MemoryBudget;

/** The way of an inbound request. The answer passes the same stages in reverse. */
final class InboundPipeline {
    private final LocalNode local;
    private final List<Stage> stages;

    InboundPipeline(
            LocalNode local,
            List<Stage> extensions,
            DoicReportingNode overloadReports,
            InboundRouter router,
            DuplicateDetector duplicates,
            SessionLayer sessions) {
        List<Stage> all = new ArrayList<>();
        all.add(new AuthorizationStage());
        all.addAll(extensions);
        all.add(overloadReports);
        // A request that is relayed, redirected or undeliverable goes no further than this.
        all.add(router);
        all.add(new ValidationStage(local));
        all.add(new LargeRequestStage(MemoryBudget.forLargeMessages(), local.monitor()));
        all.add(duplicates);
        // The stages after this one run on the handler's thread, and those before it on the event loop.
        all.add(new AdmissionStage());
        all.add(sessions);
        all.add(new HandlerStage());
        this.local = local;
        this.stages = List.copyOf(all);
    }

    /** Runs on the source's loop, by whose clock the arrival is. */
    void receive(RequestSource source, Request request, long arrival) {
        new InboundTransaction(stages, local, source, request, arrival).run();
    }
}
