package org.diameterjca.connector;

import jakarta.resource.NotSupportedException;
import jakarta.resource.ResourceException;
import jakarta.resource.spi.ActivationSpec;
import jakarta.resource.spi.BootstrapContext;
import jakarta.resource.spi.ResourceAdapter;
import jakarta.resource.spi.ResourceAdapterInternalException;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import javax.transaction.xa.XAResource;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.support.Log;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.activation.ActivationProperties;
import org.diameterjca.runtime.dispatch.Endpoint;
import org.diameterjca.runtime.dispatch.HandlerDeployment;
import org.diameterjca.runtime.dispatch.HandlerSelection;
import org.diameterjca.runtime.dispatch.TracedEndpoint;
import org.jspecify.annotations.Nullable;

/** Makes an application server a Diameter node. */
public final class DiameterResourceAdapter extends AdapterProperties implements ResourceAdapter {
    private static final Log LOG = new Log("connector");

    private final Map<ActivationSpec, HandlerDeployment> activations =
            Collections.synchronizedMap(new IdentityHashMap<>());
    private volatile @Nullable NodeRuntime runtime;
    private volatile @Nullable BootstrapContext container;

    @Override
    public void start(BootstrapContext context) throws ResourceAdapterInternalException {
        try {
            container = context;
            runtime = NodeRuntime.start(
                    parse(), new WorkManagerExecutor(context.getWorkManager()), NodeRuntime.Host.CONTAINER, List.of());
        } catch (ConfigException | IOException | RejectedExecutionException | SessionStoreException e) {
            throw new ResourceAdapterInternalException(e.getMessage(), e);
        }
    }

    @Override
    public void stop() {
        NodeRuntime stopping = runtime;
        List<ActivationSpec> left;
        synchronized (activations) {
            left = List.copyOf(activations.keySet());
        }
        left.forEach(this::deactivate);
        runtime = null;
        if (stopping != null) {
            stopping.close();
        }
        JdkRecordCacheCleaner.release();
    }

    @Override
    public void endpointActivation(MessageEndpointFactory endpoints, ActivationSpec spec) throws ResourceException {
        NodeRuntime current = runtime;
        if (current == null) {
            throw new ResourceException(
                    "The Diameter adapter is not running; see the server's log for why it did not start");
        }
        checkHasBeanClass(endpoints.getEndpointClass());
        checkSharesApi(endpoints.getEndpointClass());
        // Only a warning, so that an application which has deployed before still does.
        ActivationProperties.misspeltIn(endpoints.getEndpointClass())
                .forEach(problem -> LOG.warning(endpoints.getEndpointClass().getName() + ": " + problem));
        HandlerSelection selection = ((DiameterActivationSpec) spec).parse();
        Endpoint.Factory bean = TracedEndpoint.factory(
                ContainerEndpoint.factory(endpoints, Objects.requireNonNull(container)),
                current.config().dictionary());
        try {
            activations.put(spec, HandlerDeployment.start(current, bean, selection));
        } catch (IllegalArgumentException | RejectedExecutionException e) {
            throw new ResourceException(e.getMessage(), e);
        }
    }

    /**
     * Containers that are made for listeners with fixed methods, as Spring's is, name no class or only the interface.
     */
    static void checkHasBeanClass(@Nullable Class<?> bean) throws ResourceException {
        if (bean == null || bean.isInterface()) {
            throw new NotSupportedException("The container names no bean class. " + ContainerEndpoint.UNREACHABLE);
        }
    }

    /** With two copies of the API, none of the bean's annotations would be recognized. */
    static void checkSharesApi(Class<?> bean) throws ResourceException {
        try {
            if (!Class.forName(OnRequest.class.getName(), false, bean.getClassLoader())
                    .equals(OnRequest.class)) {
                throw new ResourceException(bean.getName() + " sees another copy of diameter-api than its adapter. "
                        + "Leave the jar out of the application; for two adapters, make it a library of the server");
            }
        } catch (ClassNotFoundException e) {
            throw new ResourceException(bean.getName() + " can't see diameter-api, which is in the adapter", e);
        }
    }

    @Override
    public void endpointDeactivation(MessageEndpointFactory endpoints, ActivationSpec spec) {
        deactivate(spec);
    }

    private void deactivate(ActivationSpec spec) {
        HandlerDeployment activation = activations.remove(spec);
        if (activation != null) {
            activation.stop();
        }
    }

    /** None: the network takes no part in transactions, so there is nothing to recover. */
    @Override
    public XAResource[] getXAResources(ActivationSpec[] specs) {
        return new XAResource[0];
    }

    NodeRuntime runtime() {
        NodeRuntime current = runtime;
        if (current == null) {
            throw new NoRouteException("The Diameter adapter is not running");
        }
        return current;
    }

    // The specification asks for both methods. Two adapters are two nodes, even with equal properties.

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}
