package org.diameterjca.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.cli.notation.NotationException;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.sample.users.UsersFileException;
import picocli.CommandLine;

/** The entry point. */
@CommandLine.Command(
        name = "diameter-cli",
        description = "Runs, queries and loads Diameter nodes, and decodes their traffic.",
        footer = "%nEach command's --help has its options, exit codes and examples.",
        mixinStandardHelpOptions = true,
        version = "diameter-cli 1.0",
        scope = CommandLine.ScopeType.INHERIT,
        subcommands = {
            PingCommand.class,
            SendCommand.class,
            DecodeCommand.class,
            LoadCommand.class,
            CheckConfigCommand.class,
            VerifyCommand.class,
            ServeCommand.class
        })
public final class DiameterCli {
    /** Held, because a logger that is collected forgets its level. */
    private static final Logger STACK_LOG = Logger.getLogger("org.diameterjca");

    private DiameterCli() {}

    public static void main(String[] args) {
        System.setProperty("java.util.logging.SimpleFormatter.format", "%1$tT %4$s %5$s%6$s%n");
        if (args.length == 0 || !args[0].equals("serve")) {
            STACK_LOG.setLevel(Level.WARNING);
        }
        // Request files are read as UTF-8, and System.out would hide that a pipe has closed.
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8);
        System.exit(commandLine().setOut(out).execute(args));
    }

    public static CommandLine commandLine() {
        return new CommandLine(new DiameterCli())
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(DiameterCli::onWrongArguments)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof ConfigException
                            || failure instanceof UsersFileException
                            || failure instanceof NotationException
                            || failure instanceof IOException
                            || failure instanceof IllegalArgumentException
                            || failure instanceof InvalidMessageException)) {
                        throw failure;
                    }
                    boolean json = parsed.originalArgs().contains(Output.JSON);
                    return Output.failure(command, json, Exit.USAGE, String.valueOf(failure.getMessage()));
                });
    }

    private static int onWrongArguments(CommandLine.ParameterException failure, String[] arguments) {
        CommandLine command = failure.getCommandLine();
        Output.failure(
                command, List.of(arguments).contains(Output.JSON), Exit.USAGE, String.valueOf(failure.getMessage()));
        if (!CommandLine.UnmatchedArgumentException.printSuggestions(failure, command.getErr())) {
            command.usage(command.getErr());
        }
        return Exit.USAGE;
    }

    /** Names the option in what the parser throws. */
    static <T> T option(String name, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }

    static Executor daemonThreads() {
        return task -> {
            Thread thread = new Thread(task, "diameter");
            thread.setDaemon(true);
            thread.start();
        };
    }
}
