package org.diameterjca.connector;

import jakarta.resource.spi.ActivationSpec;
import jakarta.resource.spi.InvalidPropertyException;
import jakarta.resource.spi.ResourceAdapter;
import java.util.HashMap;
import java.util.Map;
import org.diameterjca.runtime.activation.ActivationProperties;
import org.diameterjca.runtime.dispatch.HandlerSelection;
import org.jspecify.annotations.Nullable;

/** A message-driven bean's activation properties. */
public final class DiameterActivationSpec implements ActivationSpec {
    private @Nullable ResourceAdapter adapter;
    private final Map<String, String> values = new HashMap<>(ActivationProperties.DEFAULTS);

    @Override
    public void validate() throws InvalidPropertyException {
        parse();
    }

    public HandlerSelection parse() throws InvalidPropertyException {
        try {
            return ActivationProperties.parse(values);
        } catch (IllegalArgumentException e) {
            throw new InvalidPropertyException(e.getMessage());
        }
    }

    private String get(String name) {
        return values.getOrDefault(name, "");
    }

    @Override
    public @Nullable ResourceAdapter getResourceAdapter() {
        return adapter;
    }

    @Override
    public void setResourceAdapter(ResourceAdapter value) {
        adapter = value;
    }

    public String getApplication() {
        return get("application");
    }

    public void setApplication(String value) {
        values.put("application", value);
    }

    public String getCommand() {
        return get("command");
    }

    public void setCommand(String value) {
        values.put("command", value);
    }

    public String getRealm() {
        return get("realm");
    }

    public void setRealm(String value) {
        values.put("realm", value);
    }

    public String getConcurrency() {
        return get("concurrency");
    }

    public void setConcurrency(String value) {
        values.put("concurrency", value);
    }

    public String getQueueSize() {
        return get("queueSize");
    }

    public void setQueueSize(String value) {
        values.put("queueSize", value);
    }

    public String getBatchSize() {
        return get("batchSize");
    }

    public void setBatchSize(String value) {
        values.put("batchSize", value);
    }
}
