package com.example;

import java.io.IOException;
import org.diameterjca.embedded.DiameterNode;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

@SpringBootApplication
@Import(Doorkeeper.class)
public class Application {
    public static void main(String[] arguments) {
        SpringApplication.run(Application.class, arguments);
    }

    /** Spring closes it before the handler. Other beans can have it injected as a DiameterConnectionFactory. */
    @Bean
    DiameterNode diameter(Environment environment, Doorkeeper doorkeeper) throws IOException {
        DiameterNode.Builder node = DiameterNode.builder().handler(doorkeeper);
        Binder.get(environment)
                .bindOrCreate("diameter", Bindable.mapOf(String.class, String.class))
                .forEach(node::set);
        return node.start();
    }
}
