package org.diameterjca.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.diameterjca.cli.notation.Json;
import org.diameterjca.cli.notation.Quoting;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.config.value.HostPattern;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.routing.table.RouteSettings;
import org.diameterjca.core.tls.TlsConfig;
import org.diameterjca.core.transport.TransportSettings;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.runtime.StandardPlugins;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "check-config",
        description = "Reads a configuration as the adapter does, with the dictionaries, keys and certificates that it"
                + " names, and lists every mistake. It opens no connection.",
        exitCodeListHeading = Exit.HEADING,
        exitCodeList = {"0:The configuration is valid", "1:It has mistakes, or can't be read", "2:Wrong arguments"},
        footer = {
            "%nExamples:",
            "  diameter-cli check-config node.properties",
            "  diameter-cli check-config peers.properties --set originHost=aaa.example.com \\",
            "      --set originRealm=example.com"
        })
final class CheckConfigCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "The configuration file, as the setting configFile would name it.")
    private Path file = Path.of("");

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "A setting that the deployment descriptor supplies. Repeatable.")
    private List<String> descriptor = new ArrayList<>();

    @Mixin
    private Output output = new Output();

    @Override
    public Integer call() {
        ConfigSource source = StandardPlugins.settings();
        descriptor.forEach(setting -> source.addInline(setting, "--set"));
        try {
            NodeConfig config = source.addFile(file).parse();
            for (Plugin plugin : StandardPlugins.ALL) {
                plugin.checkFiles(config);
            }
            print(summary(config));
            return Exit.OK;
        } catch (ConfigException e) {
            return refuse(e.problems());
        } catch (IOException e) {
            return refuse(List.of(String.valueOf(e.getMessage())));
        }
    }

    private static Map<String, Object> summary(NodeConfig config) {
        return Json.object(
                "originHost", config.originHost(),
                "originRealm", config.originRealm(),
                "listen", config.get(TransportSettings.LISTEN),
                "acceptPeers",
                        config.get(PeerSettings.ACCEPT_PEERS).stream()
                                .map(HostPattern::text)
                                .toList(),
                "peers",
                        config.get(PeerSettings.PEERS).values().stream()
                                .map(peer -> peer.host() + (peer.uris().isEmpty() ? "" : " at " + peer.uris()))
                                .toList(),
                "routes",
                        config.get(RouteSettings.ROUTES).stream()
                                .map(CheckConfigCommand::describe)
                                .toList(),
                "radius", config.get(RadiusSettings.RADIUS).ports(),
                "tls", config.get(TlsConfig.TLS).isPresent());
    }

    private static String describe(RouteConfig route) {
        return route.name() + ": " + route.action().name().toLowerCase(Locale.ROOT) + " "
                + route.realms().stream().map(HostPattern::text).toList();
    }

    private void print(Map<String, Object> summary) {
        StringBuilder text = new StringBuilder("The configuration is right.");
        summary.forEach((name, value) -> (value instanceof List<?> items ? items : List.of(value))
                .forEach(item -> text.append("\n  %-12s %s".formatted(name, item))));
        Map<String, Object> json = Json.object("valid", true);
        json.putAll(summary);
        output.result(text::toString, () -> json);
    }

    private int refuse(List<String> problems) {
        output.result(
                () -> problems.stream().map(Quoting::printable).collect(Collectors.joining("\n")),
                () -> Json.object("valid", false, "problems", problems));
        return Exit.FAULT;
    }
}
