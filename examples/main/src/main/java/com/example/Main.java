package com.example;

import java.io.IOException;
import org.diameterjca.embedded.DiameterNode;

/** Answers logins until Ctrl-C. The node's threads keep the JVM running. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) throws IOException {
        DiameterNode node = DiameterNode.builder()
                .set("originHost", "aaa.example.com")
                .set("originRealm", "example.com")
                .set("listen", "$env{DIAMETER_LISTEN:-tcp://127.0.0.1:3868}")
                .set("acceptPeers", "*.example.net")
                .handler(new Doorkeeper())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(node::close));
    }
}
