package org.diameterjca.api.monitoring;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.diameterjca.api.status.NodeStatus;
import org.jspecify.annotations.Nullable;

/**
 * Where the running nodes and the monitoring libraries find each other, with no connection factory. An application sees
 * the nodes of the adapters whose copy of this API it has. Any thread may use it.
 */
public final class Monitoring {
    private record Traced(ClassLoader application, RequestTracer tracer) {}

    private static final List<Supplier<NodeStatus>> NODES = new CopyOnWriteArrayList<>();
    private static final List<Traced> TRACERS = new CopyOnWriteArrayList<>();

    /** What was added. It must be closed, or its application stays in memory. */
    public interface Registration extends AutoCloseable {
        /** Takes it away again. */
        @Override
        void close();
    }

    private Monitoring() {}

    /** The running nodes as they are now, in the order of their start. It may block, as a session store may. */
    public static List<NodeStatus> nodes() {
        return NODES.stream().map(Supplier::get).toList();
    }

    /** Traces the application that has this class loader, with the other modules of its archive. */
    public static Registration addTracer(ClassLoader application, RequestTracer tracer) {
        Traced traced = new Traced(Objects.requireNonNull(application), Objects.requireNonNull(tracer));
        TRACERS.add(traced);
        return () -> TRACERS.remove(traced);
    }

    /** For the adapter: shows a node. */
    public static Registration addNode(Supplier<NodeStatus> status) {
        NODES.add(Objects.requireNonNull(status));
        return () -> NODES.remove(status);
    }

    /** For the adapter: the tracer of the code that has this class loader, or null. */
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
