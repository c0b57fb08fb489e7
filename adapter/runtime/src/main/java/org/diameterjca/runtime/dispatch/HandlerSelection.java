package org.diameterjca.runtime.dispatch;

import java.util.List;
import org.diameterjca.core.config.value.Application;

/**
 * Which requests a bean takes, and how many at once. An empty list leaves the choice to the handlers' types, or for
 * realms to the node's own.
 */
public record HandlerSelection(
        List<Application> applications,
        List<Integer> commands,
        List<String> realms,
        int concurrency,
        int queueSize,
        int batchSize) {}
