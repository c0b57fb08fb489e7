package org.diameterjca.connector;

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
import java.util.concurrent.RejectedExecutionException;
import javax.transaction.xa.XAResource;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.stack.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** Makes an application server a Diameter node. */
public final class DiameterResourceAdapter extends AdapterProperties implements ResourceAdapter {
    private final Map<ActivationSpec, Activation> activations = Collections.synchronizedMap(new IdentityHashMap<>());
    private volatile @Nullable AdapterRuntime runtime;

    @Override
    public void start(BootstrapContext context) throws ResourceAdapterInternalException {
        try {
            runtime = AdapterRuntime.start(parse(), context);
        } catch (ConfigException | IOException | RejectedExecutionException | SessionStoreException e) {
            throw new ResourceAdapterInternalException(e.getMessage(), e);
        }
    }

    @Override
    public void stop() {
        AdapterRuntime stopping = runtime;
        List<ActivationSpec> left;
        synchronized (activations) {
            left = List.copyOf(activations.keySet());
        }
        left.forEach(this::deactivate);
        runtime = null;
        if (stopping != null) {
            stopping.stop();
        }
        JdkRecordCacheCleaner.release();
    }

    @Override
    public void endpointActivation(MessageEndpointFactory endpoints, ActivationSpec spec) throws ResourceException {
        AdapterRuntime current = runtime;
        if (current == null) {
            throw new ResourceException("The Diameter adapter is not running; the log of its start says why");
        }
        BeanMethods.checkSharesApi(endpoints.getEndpointClass());
        activations.put(spec, Activation.start(current, endpoints, ((DiameterActivationSpec) spec).parse()));
    }

    @Override
    public void endpointDeactivation(MessageEndpointFactory endpoints, ActivationSpec spec) {
        deactivate(spec);
    }

    private void deactivate(ActivationSpec spec) {
        Activation activation = activations.remove(spec);
        if (activation != null) {
            activation.stop();
        }
    }

    /** None: the network takes no part in transactions, so there is nothing to recover. */
    @Override
    public XAResource[] getXAResources(ActivationSpec[] specs) {
        return new XAResource[0];
    }

    AdapterRuntime runtime() {
        AdapterRuntime current = runtime;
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
