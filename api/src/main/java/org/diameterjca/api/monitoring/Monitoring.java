package org.diameterjca.api.monitoring;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.diameterjca.api.status.NodeStatus;
import org.jspecify.annotations.Nullable;

/**
 * The registry through which monitoring libraries find the running nodes and install request tracers, without a
 * connection factory. An application sees the nodes of the adapters that share its copy of this API. It is thread-safe.
 */
public final class Monitoring {
    private record Traced(ClassLoader application, RequestTracer tracer) {}

    private static final List<Supplier<NodeStatus>> NODES = new CopyOnWriteArrayList<>();
    private static final List<Traced> TRACERS = new CopyOnWriteArrayList<>();

    /** The handle of a registered node or tracer. Close it on undeployment, or the application's classes will leak. */
    public interface Registration extends AutoCloseable {
        /** Removes the node or tracer from the registry. */
        @Override
        void close();
    }

    private Monitoring() {}

    /** Returns a snapshot of each running node, in order of startup. It may block on a shared session store. */
    public static List<NodeStatus> nodes() {
        return NODES.stream().map(Supplier::get).toList();
    }

    /** Registers a tracer for the application with this class loader, including the other modules of its archive. */
    public static Registration addTracer(ClassLoader application, RequestTracer tracer) {
        Traced traced = new Traced(Objects.requireNonNull(application), Objects.requireNonNull(tracer));
        TRACERS.add(traced);
        return () -> TRACERS.remove(traced);
    }

    /** Internal: registers a running node. */
    public static Registration addNode(Supplier<NodeStatus> status) {
        NODES.add(Objects.requireNonNull(status));
        return () -> NODES.remove(status);
    }

    /** Internal: returns the tracer for the code that has this class loader, or null if there is none. */
    public static @Nullable RequestTracer tracerOf(@Nullable ClassLoader code) {
        if (TRACERS.isEmpty() || code == null) {
            return null;
        }
        // A server gives a thread a child of its application's loader, and an EAR's beans have a parent of the WAR's.
        for (Traced traced : TRACERS) {
            if (descends(code, traced.application())) {
                return traced.tracer();
            }
        }
        for (Traced traced : TRACERS) {
            if (descends(traced.application(), code) && !isTheServers(code)) {
                return traced.tracer();
            }
        }
        return null;
    }

    /** An EAR that holds the adapter has this class in the loader of its beans; the server's loaders are above it. */
    private static boolean isTheServers(ClassLoader code) {
        ClassLoader api = Monitoring.class.getClassLoader();
        return api != null && descends(api.getParent(), code);
    }

    private static boolean descends(@Nullable ClassLoader child, ClassLoader ancestor) {
        for (ClassLoader each = child; each != null; each = each.getParent()) {
            if (each.equals(ancestor)) {
                return true;
            }
        }
        return false;
    }
}
