package org.diameterjca.runtime.embedded;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.config.source.LiveConfig;
import org.diameterjca.runtime.Environment;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.StandardPlugins;
import org.diameterjca.runtime.activation.ActivationProperties;
import org.diameterjca.runtime.client.AbstractConnection;
import org.diameterjca.runtime.dispatch.HandlerDeployment;
import org.diameterjca.runtime.dispatch.HandlerSelection;
import org.diameterjca.runtime.dispatch.InlineHandlers;
import org.diameterjca.runtime.dispatch.TracedEndpoint;
import org.jspecify.annotations.Nullable;

/** One node with no container. It is set up on one thread, started once, and then any thread may use it. */
public final class EmbeddedRuntime implements DiameterConnectionFactory, AutoCloseable {
    private record Handler(Object bean, Map<String, String> properties, boolean inline) {}

    private final List<Consumer<ConfigSource>> layers = new CopyOnWriteArrayList<>();
    private final List<Handler> handlers = new ArrayList<>();
    private final List<HandlerDeployment> deployments = new CopyOnWriteArrayList<>();
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable NodeRuntime runtime;
    private boolean started;

    /** A later layer overrides an earlier one. */
    public void configure(Consumer<ConfigSource> layer) {
        checkNotStarted();
        layers.add(layer);
    }

    /** The properties override those of the bean's {@code @MessageDriven}. */
    public void addHandler(Object bean, Map<String, String> properties, boolean inline) {
        checkNotStarted();
        if (bean instanceof Class<?> type) {
            throw new IllegalArgumentException(
                    "A handler is an object, and not a class: new " + type.getSimpleName() + "()");
        }
        handlers.add(new Handler(Objects.requireNonNull(bean, "handler"), Map.copyOf(properties), inline));
    }

    private void checkNotStarted() {
        if (started) {
            throw new IllegalStateException("This builder has started its node. Another node needs another builder");
        }
    }

    /** Throws an {@link IllegalArgumentException} that names every wrong setting. */
    public LiveConfig readSettings() {
        try {
            return new LiveConfig(() -> {
                ConfigSource source = StandardPlugins.settings();
                layers.forEach(layer -> layer.accept(source));
                return source;
            });
        } catch (ConfigException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** If this throws, nothing is left running. */
    public void start(Environment environment) throws IOException {
        checkNotStarted();
        started = true;
        LiveConfig settings = readSettings();
        try {
            NodeRuntime running = NodeRuntime.start(
                    settings.initial(), environment.withDeployer(this::deploy), NodeRuntime.Host.EMBEDDED, List.of());
            running.node().follow(settings);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    private void deploy(NodeRuntime starting) {
        runtime = starting;
        for (Handler handler : handlers) {
            HandlerSelection selection = selectionOf(handler);
            injectInto(handler.bean());
            if (handler.inline()) {
                Node node = starting.node();
                node.handlers()
                        .bind(InlineHandlers.of(
                                handler.bean(), selection, node.local().rules()));
            } else {
                deployments.add(HandlerDeployment.start(
                        starting,
                        TracedEndpoint.factory(
                                new ObjectEndpoint(handler.bean()),
                                starting.config().dictionary()),
                        selection));
            }
        }
    }

    private static HandlerSelection selectionOf(Handler handler) {
        Map<String, String> properties =
                ActivationProperties.declaredBy(handler.bean().getClass());
        properties.putAll(handler.properties());
        try {
            return ActivationProperties.parse(properties);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(handler.bean().getClass().getName() + ": " + e.getMessage(), e);
        }
    }

    /** Fills the fields that a server would fill for {@code @Resource}. */
    private void injectInto(Object bean) {
        for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getType() == DiameterConnectionFactory.class
                        && (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0) {
                    inject(bean, field);
                }
            }
        }
    }

    /** A handler may go from one node to the next, as it does from test to test. */
    private void inject(Object bean, Field field) {
        try {
            field.setAccessible(true);
            Object current = field.get(bean);
            if (current == null || (current instanceof EmbeddedRuntime earlier && earlier.closed.get())) {
                field.set(bean, this);
            }
        } catch (IllegalAccessException | InaccessibleObjectException e) {
            throw new IllegalArgumentException(field + " can't be set: " + e.getMessage(), e);
        }
    }

    /** Throws a {@link NoRouteException} unless the node is running. */
    public NodeRuntime runtime() {
        NodeRuntime current = runtime;
        if (current == null) {
            throw new NoRouteException("The Diameter node is not running");
        }
        return current;
    }

    @Override
    public DiameterConnection connect() {
        return new Handle();
    }

    /** The handlers stop first, so that they can still send while they finish. */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        deployments.forEach(HandlerDeployment::stop);
        NodeRuntime stopping = runtime;
        runtime = null;
        if (stopping != null) {
            stopping.close();
        }
    }

    private final class Handle extends AbstractConnection {
        private volatile boolean open = true;

        @Override
        protected NodeRuntime runtime() {
            if (!open) {
                throw new IllegalStateException("This DiameterConnection is closed");
            }
            return EmbeddedRuntime.this.runtime();
        }

        @Override
        public void close() {
            open = false;
        }
    }
}
