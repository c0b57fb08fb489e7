package org.diameterjca.core;

import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.Request;
import org.diameterjca.core.duplicate.DuplicateDetector;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.local.RequestSource;
import org.diameterjca.core.overload.DoicReportingNode;
import org.diameterjca.core.pipeline.AdmissionStage;
import org.diameterjca.core.pipeline.AnswerDelayStage;
import org.diameterjca.core.pipeline.AuthorizationStage;
import org.diameterjca.core.pipeline.HandlerStage;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.LargeRequestStage;
import org.diameterjca.core.pipeline.RateLimitStage;
import org.diameterjca.core.pipeline.RequestFingerprint;
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.pipeline.ValidationStage;
import org.diameterjca.core.routing.inbound.InboundRouter;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.support.MemoryBudget;

/** The way of an inbound request. The answer passes the same stages in reverse. */
final class InboundPipeline {
    private final LocalNode local;
    private final List<Stage> stages;

    InboundPipeline(
            LocalNode local,
            RequestFingerprint hashing,
            List<Stage> extensions,
            DoicReportingNode overloadReports,
            InboundRouter router,
            DuplicateDetector duplicates,
            SessionLayer sessions) {
        List<Stage> all = new ArrayList<>();
        all.add(new RateLimitStage(local.monitor()));
        all.add(new AuthorizationStage());
        all.addAll(extensions);
        all.add(overloadReports);
        // A request that is relayed, redirected or undeliverable goes no further than this.
        all.add(router);
        all.add(new ValidationStage(local, hashing));
        all.add(new LargeRequestStage(MemoryBudget.forLargeMessages(), local.monitor()));
        all.add(duplicates);
        all.add(new AnswerDelayStage());
        // The stages after this one run on the handler's thread, and those before it on the event loop.
        all.add(new AdmissionStage());
        all.add(sessions);
        all.add(new HandlerStage());
        this.local = local;
        this.stages = List.copyOf(all);
    }

    /** Runs on the source's loop, by whose clock the arrival is. */
    void receive(RequestSource source, Request request, long arrival) {
        new InboundTransaction(stages, local, source, request, arrival).proceed();
    }
}
