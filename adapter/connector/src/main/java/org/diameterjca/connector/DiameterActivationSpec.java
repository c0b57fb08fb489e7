package org.diameterjca.connector;

import jakarta.resource.spi.ActivationSpec;
import jakarta.resource.spi.InvalidPropertyException;
import jakarta.resource.spi.ResourceAdapter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.diameterjca.api.Dictionary;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.runtime.dispatch.HandlerSelection;
import org.jspecify.annotations.Nullable;

/** A message-driven bean's activation properties. */
public final class DiameterActivationSpec implements ActivationSpec {
    private @Nullable ResourceAdapter adapter;
    private String application = "";
    private String command = "";
    private String realm = "";
    private String concurrency = "16";
    private String queueSize = "4096";
    private String batchSize = "128";

    @Override
    public void validate() throws InvalidPropertyException {
        parse();
    }

    public HandlerSelection parse() throws InvalidPropertyException {
        List<String> problems = new ArrayList<>();
        HandlerSelection selection = new HandlerSelection(
                read("application", () -> ValueParsers.list(application, Application::parse), List.of(), problems),
                read(
                        "command",
                        () -> ValueParsers.list(command, DiameterActivationSpec::commandCode),
                        List.of(),
                        problems),
                read("realm", () -> ValueParsers.list(realm, ValueParsers::name), List.of(), problems),
                read("concurrency", () -> ValueParsers.integer(concurrency.strip(), 1, 10_000), 1, problems),
                read("queueSize", () -> ValueParsers.integer(queueSize.strip(), 1, 10_000_000), 1, problems),
                read("batchSize", () -> ValueParsers.integer(batchSize.strip(), 1, 10_000), 1, problems));
        if (!problems.isEmpty()) {
            throw new InvalidPropertyException("Wrong activation properties. " + String.join("; ", problems));
        }
        return selection;
    }

    private static <T> T read(String name, Supplier<T> parser, T standIn, List<String> problems) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            problems.add(name + ": " + e.getMessage());
            return standIn;
        }
    }

    private static int commandCode(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return ValueParsers.integer(text, 0, 0xffffff);
        }
        return Dictionary.standard()
                .command(text)
                .orElseThrow(
                        () -> new IllegalArgumentException("'" + text + "' is no command code, nor a name like AAR"))
                .code();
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
        return application;
    }

    public void setApplication(String value) {
        application = value;
    }

    public String getCommand() {
        return command;
    }

    public void setCommand(String value) {
        command = value;
    }

    public String getRealm() {
        return realm;
    }

    public void setRealm(String value) {
        realm = value;
    }

    public String getConcurrency() {
        return concurrency;
    }

    public void setConcurrency(String value) {
        concurrency = value;
    }

    public String getQueueSize() {
        return queueSize;
    }

    public void setQueueSize(String value) {
        queueSize = value;
    }

    public String getBatchSize() {
        return batchSize;
    }

    public void setBatchSize(String value) {
        batchSize = value;
    }
}
