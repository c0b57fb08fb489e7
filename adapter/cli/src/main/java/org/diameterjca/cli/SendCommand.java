package org.diameterjca.cli;

import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Callable;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.cli.notation.MessageWriter;
import org.diameterjca.cli.notation.NotationException;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.transport.NettyNetwork;
import org.diameterjca.runtime.Environment;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.client.ToolPeer;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "send",
        description = "Sends requests one after another, and prints each with its answer. Origin and Session-Id are"
                + " filled in, and so is Destination-Realm: that of User-Name, or else the peer's.",
        exitCodeListHeading = Exit.HEADING,
        exitCodeList = {
            "0:Every answer is a success",
            "1:At least one answer is not a success",
            "2:Wrong arguments or request",
            "3:No usable answer"
        },
        footer = {
            "%nExamples:",
            "  diameter-cli send 127.0.0.1:3868 AAR \\",
            "      User-Name=alice@example.com User-Password=wonderland",
            "  diameter-cli send 'aaa://ocs;transport=sctp' --file ccr.txt \\",
            "      --dictionary /usr/share/wireshark/diameter CC-Request-Number=1"
        })
final class SendCommand implements Callable<Integer> {
    @Mixin
    private RequestOptions options = new RequestOptions();

    @Mixin
    private Output output = new Output();

    @Option(names = "--show-secrets", description = "Print passwords and keys.")
    private boolean showSecrets;

    @Override
    public Integer call() throws ConfigException, IOException, NotationException {
        RequestOptions.Job job = options.read();
        MessageWriter writer = new MessageWriter(job.config().dictionary(), showSecrets);
        int exitCode = Exit.OK;
        try (NodeRuntime runtime = start(job.config())) {
            Node node = runtime.node();
            for (Request written : job.requests()) {
                Request request = node.originator().complete(ToolPeer.withRealm(node, written));
                print(request, writer);
                Answer answer = ask(node, request);
                print(answer, writer);
                exitCode = answer.isSuccess() ? exitCode : Exit.FAULT;
            }
        } catch (DiameterException e) {
            if (e.getCause() instanceof InvalidMessageException fault) {
                fault.faultyMessage().ifPresent(answer -> print(answer, writer));
            }
            return output.failure(
                    e instanceof InvalidMessageException ? Exit.USAGE : Exit.NO_ANSWER, String.valueOf(e.getMessage()));
        }
        return exitCode;
    }

    /**
     * A new Origin-State-Id would make the server end the sessions of earlier runs, or those of a NAS whose name the
     * tool uses. The value 0 allows no such conclusion (RFC 6733 section 8.16).
     */
    private static NodeRuntime start(NodeConfig config) throws IOException {
        Environment environment = new Environment(
                DiameterCli.daemonThreads(),
                NettyNetwork::new,
                Clock.systemUTC(),
                null,
                runtime -> runtime.node().local().identifiers().replaceOriginStateId(0));
        return NodeRuntime.start(config, environment, NodeRuntime.Host.CLIENT_TOOL, List.of());
    }

    /** An answer with the E bit is an answer like any other here. */
    static Answer ask(Node node, Request complete) {
        try {
            return Futures.await(node.originator().send(complete, node.config().get(Timers.REQUEST_TIMEOUT)));
        } catch (ErrorAnswerException e) {
            return e.answer();
        }
    }

    private void print(Message message, MessageWriter writer) {
        output.result(() -> writer.text(message), () -> writer.json(message));
    }
}
