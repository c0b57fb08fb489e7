package org.diameterjca.core.config;

import java.util.List;

/** Everything that is wrong with a configuration, a line each. */
public final class ConfigException extends Exception {
    private static final long serialVersionUID = 1;

    private final String[] problems;

    public ConfigException(List<String> problems) {
        super("The Diameter configuration is wrong:\n  " + String.join("\n  ", problems));
        this.problems = problems.toArray(String[]::new);
    }

    public List<String> problems() {
        return List.of(problems);
    }
}
