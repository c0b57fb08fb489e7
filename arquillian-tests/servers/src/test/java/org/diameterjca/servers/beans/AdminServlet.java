package org.diameterjca.servers.beans;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import java.util.stream.Collectors;

/** Runs the asadmin command in the body, a word a line: Payara Micro has no administration port. */
@WebServlet("/admin")
public class AdminServlet extends HttpServlet {
    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        List<String> words = request.getReader().lines().toList();
        response.getWriter()
                .print(
                        switch (words.get(0)) {
                            case "threads" ->
                                Thread.getAllStackTraces().values().stream()
                                        .map(Arrays::toString)
                                        .collect(Collectors.joining("\n"));
                            case "hold" -> System.setProperty("test.released", "false");
                            case "release" -> System.setProperty("test.released", "true");
                            case "outcome" -> System.getProperty("test.outcome", "none");
                            case "time" -> System.currentTimeMillis();
                            default -> runWithLog(words);
                        });
    }

    /** Payara's report of a failed deployment only points to its log. */
    private static String runWithLog(List<String> words) throws IOException {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        Handler handler = new StreamHandler(log, new SimpleFormatter());
        Logger.getLogger("").addHandler(handler);
        try {
            String report = run(words);
            handler.flush();
            return report + log.toString(UTF_8);
        } finally {
            Logger.getLogger("").removeHandler(handler);
        }
    }

    private static String run(List<String> words) throws IOException {
        try {
            Class<?> runnerType = Class.forName("org.glassfish.embeddable.CommandRunner");
            Class<?> resultType = Class.forName("org.glassfish.embeddable.CommandResult");
            Object runner = Class.forName("org.glassfish.internal.api.Globals")
                    .getMethod("get", Class.class)
                    .invoke(null, runnerType);
            Object result = runnerType
                    .getMethod("run", String.class, String[].class)
                    .invoke(runner, words.get(0), words.stream().skip(1).toArray(String[]::new));
            return resultType.getMethod("getExitStatus").invoke(result) + " "
                    + resultType.getMethod("getOutput").invoke(result);
        } catch (ReflectiveOperationException e) {
            throw new IOException(e);
        }
    }
}
