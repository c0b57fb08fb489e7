package com.example;

import io.quarkus.runtime.Startup;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import org.diameterjca.embedded.DiameterNode;
import org.eclipse.microprofile.config.Config;

public class Diameter {
    private static final String PREFIX = "diameter.";

    /** Other beans can have it injected as a DiameterConnectionFactory. */
    @Produces
    @Singleton
    @Startup
    DiameterNode start(Config config) throws IOException {
        DiameterNode.Builder node = DiameterNode.builder().handler(new Doorkeeper());
        for (String name : config.getPropertyNames()) {
            if (name.startsWith(PREFIX)) {
                node.set(name.substring(PREFIX.length()), config.getValue(name, String.class));
            }
        }
        return node.start();
    }

    void stop(@Disposes DiameterNode node) {
        node.close();
    }
}
