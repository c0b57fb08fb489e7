package org.diameterjca.cli;

import java.io.PrintWriter;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.diameterjca.cli.notation.Json;
import org.diameterjca.cli.notation.Quoting;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Results go to standard output, as text or JSON; all else goes to standard error. */
final class Output {
    static final String JSON = "--json";

    @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
    private CommandLine.Model.CommandSpec spec;

    @Option(names = JSON, description = "Print JSON, one object per line.")
    private boolean json;

    /** Whether somebody still reads: not after {@code | head} has had enough. */
    boolean result(Supplier<String> text, Supplier<Map<String, Object>> object) {
        PrintWriter out = spec.commandLine().getOut();
        out.println(json ? Json.write(object.get()) : text.get());
        return !out.checkError();
    }

    void note(String line) {
        spec.commandLine().getErr().println(line);
    }

    /** Returns the exit code. */
    int failure(int exitCode, String text) {
        return failure(spec.commandLine(), json, exitCode, text);
    }

    static int failure(CommandLine command, boolean json, int exitCode, String text) {
        command.getErr().println(text.lines().map(Quoting::printable).collect(Collectors.joining("\n")));
        if (json) {
            command.getOut().println(Json.write(Json.object("error", text)));
        }
        return exitCode;
    }
}
