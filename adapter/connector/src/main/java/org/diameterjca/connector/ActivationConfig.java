package org.diameterjca.connector;

import java.util.List;
import org.diameterjca.stack.config.value.Application;

/**
 * A bean's checked activation properties. An empty list leaves the choice to the handlers' types, or for realms to the
 * node's own.
 */
record ActivationConfig(
        List<Application> applications, List<Integer> commands, List<String> realms, int concurrency, int queueSize) {}
