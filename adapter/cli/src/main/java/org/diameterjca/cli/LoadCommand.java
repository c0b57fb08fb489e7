package org.diameterjca.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.cli.notation.NotationException;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.client.ToolPeer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "load",
        description = "Sends requests repeatedly, each with a new Session-Id unless it has one. It shows"
                + " its progress each second on standard error. Ctrl-C stops it early and prints the"
                + " results so far.",
        exitCodeListHeading = Exit.HEADING,
        exitCodeList = {
            "0:Every answer is a success",
            "1:At least one answer is not a success",
            "2:Wrong arguments or request",
            "3:At least one request got no usable answer"
        },
        footer = {
            "%nExamples:",
            "  diameter-cli load 127.0.0.1:3868 AAR Auth-Session-State=1 \\",
            "      User-Name=alice@example.com User-Password=wonderland",
            "  diameter-cli load 127.0.0.1 --file login.txt --rate 5000 --duration 1m"
        })
final class LoadCommand implements Callable<Integer> {
    @Mixin
    private RequestOptions options = new RequestOptions();

    @Mixin
    private Output output = new Output();

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "How long to send after the warm-up (default: 10s, unless --count is given).")
    private @Nullable String duration;

    @Option(
            names = {"-c", "--count"},
            paramLabel = "N",
            description = "The total number of requests to send.")
    private @Nullable String count;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Requests per second. Latency is measured from each request's scheduled time"
                    + " (default: as fast as the peer answers).")
    private @Nullable String rate;

    @Option(
            names = "--window",
            paramLabel = "N",
            description = "The maximum number of unanswered requests (default: 64).")
    private String window = "64";

    @Option(
            names = "--connections",
            paramLabel = "N",
            description = "The number of connections. Each further one has its own Origin-Host, like"
                    + " cli-2.example.net (default: 1).")
    private String connections = "1";

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            description = "How long to send before timing begins (default: 0s).")
    private String warmUp = "0s";

    @Override
    public Integer call() throws ConfigException, IOException, NotationException, InterruptedException {
        LoadRun.Plan plan = plan();
        RequestOptions.Job job = options.read();
        List<NodeRuntime> nodes = new ArrayList<>();
        try {
            connect(job, plan, nodes);
            List<Request> requests = job.requests().stream()
                    .map(request -> ToolPeer.withRealm(nodes.get(0).node(), request))
                    .toList();
            LoadRun run =
                    new LoadRun(plan, nodes.stream().map(NodeRuntime::node).toList(), requests, output::note);
            return runUntilStopped(run);
        } catch (DiameterException e) {
            return output.failure(
                    e instanceof InvalidMessageException ? Exit.USAGE : Exit.NO_ANSWER, String.valueOf(e.getMessage()));
        } finally {
            nodes.forEach(each -> each.node().disconnect());
            nodes.forEach(NodeRuntime::close);
        }
    }

    private LoadRun.Plan plan() {
        String time = Objects.requireNonNullElse(duration, count == null ? "10s" : "8000h");
        return new LoadRun.Plan(
                DiameterCli.option("--warm-up", () -> ValueParsers.duration(warmUp, Duration.ZERO)),
                DiameterCli.option("--duration", () -> ValueParsers.duration(time, Duration.ofMillis(1))),
                count == null ? Long.MAX_VALUE : number("--count", count, Integer.MAX_VALUE),
                rate == null ? 0 : number("--rate", rate, 10_000_000),
                number("--window", window, 100_000));
    }

    private static int number(String option, String text, int max) {
        return DiameterCli.option(option, () -> ValueParsers.integer(text, 1, max));
    }

    private void connect(RequestOptions.Job job, LoadRun.Plan plan, List<NodeRuntime> nodes)
            throws ConfigException, IOException {
        long wanted = Math.min(plan.count(), number("--connections", connections, 256));
        job.source().set("maxPendingRequests", Integer.toString(2 * plan.window()), "--window");
        for (int i = 1; i <= wanted; i++) {
            String host = job.config().originHost().replaceFirst("^[^.]*", i == 1 ? "$0" : "$0-" + i);
            nodes.add(NodeRuntime.start(
                    options.peer.parse(job.source().set("originHost", host, "--connections")),
                    DiameterCli.daemonThreads(),
                    NodeRuntime.Host.CLIENT_TOOL,
                    List.of()));
        }
    }

    /** On Ctrl-C the JVM ends once its hooks have, so the hook waits for the figures. */
    private int runUntilStopped(LoadRun run) throws InterruptedException {
        CompletableFuture<Boolean> printed = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            run.stop();
            printed.join();
        }));
        try {
            LoadFigures figures = run.run();
            output.result(figures::text, figures::json);
            return figures.exitCode();
        } finally {
            printed.complete(true);
        }
    }
}
