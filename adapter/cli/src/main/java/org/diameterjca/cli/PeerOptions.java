package org.diameterjca.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.runtime.StandardPlugins;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Whom a client command talks to, and as whom. An option overrides {@code --config}, and that the defaults. */
final class PeerOptions {
    private static final String DEFAULT_HOST = "cli.example.net";

    @Parameters(
            index = "0",
            paramLabel = "URI",
            description = "The peer, like host:3868, 'aaa://host;transport=sctp' or, for TLS, aaas://host:5868.")
    private String uri = "";

    @Option(
            names = "--application",
            paramLabel = "ID",
            description = "The application, like 4 or, with its vendor, 10415:16777251.")
    private @Nullable String application;

    @Option(
            names = "--origin-host",
            paramLabel = "HOST",
            description = "The Origin-Host to send (default: " + DEFAULT_HOST + ").")
    private @Nullable String originHost;

    @Option(
            names = "--origin-realm",
            paramLabel = "REALM",
            description = "The Origin-Realm to send (default: the domain of --origin-host).")
    private @Nullable String originRealm;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long to wait for the peer, like 500ms (default: 10s).")
    private @Nullable String timeout;

    @Option(
            names = "--tls-certificate",
            paramLabel = "FILE",
            description = "The client certificate, which must name --origin-host.")
    private @Nullable String certificate;

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            description = "The certificate's private key, if it is in a separate file.")
    private @Nullable String key;

    @Option(names = "--tls-trust", paramLabel = "FILE", description = "The CA certificates to verify the peer with.")
    private @Nullable String trust;

    @Option(names = "--config", paramLabel = "FILE", description = "A file with more settings, such as tlsPassword.")
    private @Nullable Path config;

    Optional<Application> application() {
        return Optional.ofNullable(application).map(Application::parse);
    }

    /** The caller may add to these, and then {@link #parse} them. */
    ConfigSource settings() {
        String host = Objects.requireNonNullElse(originHost, DEFAULT_HOST);
        ConfigSource source = StandardPlugins.settings()
                .addInline("overloadControl=false duplicateCacheSize=0 ioThreads=1 shutdownTimeout=1s", "default")
                .set("originHost", host, "default")
                .set("originRealm", host.substring(host.indexOf('.') + 1), "--origin-host");
        if (config != null) {
            source.addFile(config);
        }
        set(source, "originHost", originHost, "--origin-host");
        set(source, "originRealm", originRealm, "--origin-realm");
        set(source, "requestTimeout", timeout, "--timeout");
        set(source, "capabilitiesTimeout", timeout, "--timeout");
        set(source, "tlsCertificate", certificate, "--tls-certificate");
        set(source, "tlsKey", key, "--tls-key");
        set(source, "tlsTrust", trust, "--tls-trust");
        return source;
    }

    private static void set(ConfigSource source, String setting, @Nullable String value, String option) {
        if (value != null) {
            source.set(setting, value, option);
        }
    }

    NodeConfig parse(ConfigSource source) throws ConfigException {
        return source.parseForTool(uri.contains("://") ? uri : "aaa://" + uri);
    }
}
