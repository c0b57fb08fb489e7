package org.diameterjca.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.cli.notation.Json;
import org.diameterjca.cli.notation.MessageWriter;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.peer.DiagnosticConnection;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "ping",
        description = "Connects to a peer, prints its capabilities, and times watchdog requests. Without --application"
                + " it advertises the relay application, which every peer shares.",
        exitCodeListHeading = Exit.HEADING,
        exitCodeList = {
            "0:Every answer is a success",
            "1:The peer refused",
            "2:Wrong arguments",
            "3:No connection, or no usable answer"
        },
        footer = {
            "%nExamples:",
            "  diameter-cli ping 127.0.0.1:3868",
            "  diameter-cli ping aaas://aaa.example.com --origin-host nas.example.net \\",
            "      --tls-certificate nas.pem --tls-key nas.key --tls-trust ca.pem"
        })
final class PingCommand implements Callable<Integer> {
    @Mixin
    private PeerOptions peer = new PeerOptions();

    @Mixin
    private Output output = new Output();

    @Option(
            names = {"-c", "--count"},
            paramLabel = "N",
            description = "The number of watchdog requests (default: 3).")
    private String count = "3";

    @Option(names = "--interval", paramLabel = "TIME", description = "The pause between requests (default: 200ms).")
    private String interval = "200ms";

    @Override
    public Integer call() throws ConfigException, IOException, InterruptedException {
        int requests = DiameterCli.option("--count", () -> ValueParsers.integer(count, 0, Integer.MAX_VALUE));
        Duration pause = DiameterCli.option("--interval", () -> ValueParsers.duration(interval, Duration.ZERO));
        NodeConfig config = peer.parse(peer.settings());
        Application advertised = peer.application().orElse(Application.relay());
        MessageWriter writer = new MessageWriter(config.dictionary(), false);
        try (DiagnosticConnection probe = new DiagnosticConnection(config, advertised, DiameterCli.daemonThreads())) {
            try {
                Answer cea = probe.connect();
                output.result(() -> writer.text(cea), () -> writer.json(cea));
                return ping(probe, requests, pause);
            } catch (ErrorAnswerException e) {
                output.result(() -> writer.text(e.answer()), () -> writer.json(e.answer()));
                return Exit.FAULT;
            } catch (DiameterException e) {
                return output.failure(Exit.NO_ANSWER, String.valueOf(e.getMessage()));
            }
        }
    }

    private int ping(DiagnosticConnection probe, int requests, Duration pause) throws InterruptedException {
        DoubleSummaryStatistics times = new DoubleSummaryStatistics();
        for (int i = 0; i < requests; i++) {
            probe.idle(i == 0 ? Duration.ZERO : pause);
            long start = System.nanoTime();
            String host = probe.watchdog().get(Avps.ORIGIN_HOST);
            double millis = Math.round((System.nanoTime() - start) / 1e3) / 1e3;
            times.accept(millis);
            output.result(
                    () -> String.format(
                            Locale.ROOT, "Watchdog %d: %s answered in %.3f ms", times.getCount(), host, millis),
                    () -> Json.object("watchdog", times.getCount(), "host", host, "ms", millis));
        }
        if (requests > 0) {
            double mean = Math.round(times.getAverage() * 1e3) / 1e3;
            output.result(
                    () -> String.format(
                            Locale.ROOT,
                            "%d answered: min %.3f, mean %.3f, max %.3f ms",
                            requests,
                            times.getMin(),
                            mean,
                            times.getMax()),
                    () -> Json.object(
                            "answered", requests, "minMs", times.getMin(), "meanMs", mean, "maxMs", times.getMax()));
        }
        return Exit.OK;
    }
}
