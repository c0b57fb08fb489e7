package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.auth.Reason;
import org.junit.jupiter.api.Test;

/** An operator searches the troubleshooting page for the words in the log, so the two must agree. */
class TroubleshootingTest {
    private static final Path PROJECT = Path.of("../..");
    private static final Pattern CODE_SPAN = Pattern.compile("`([^`]+)`");
    private static final Pattern STRING_LITERAL = Pattern.compile("\"(?:[^\"\\\\\n]|\\\\.)*+\"");
    private static final Pattern VARIABLE_PART = Pattern.compile("…");

    @Test
    void eachQuotedMessageIsInTheSource() throws IOException {
        List<String> sources = stringLiteralsByFile();

        assertThat(quotedUnder("Message"))
                .isNotEmpty()
                .filteredOn(message -> sources.stream().noneMatch(literals -> hasFixedParts(literals, message)))
                .as("messages that no source file has")
                .isEmpty();
    }

    @Test
    void eachQuotedReasonExists() throws IOException {
        assertThat(quotedUnder("Reason"))
                .isNotEmpty()
                .isSubsetOf(Stream.of(Reason.values()).map(Reason::name).toList());
    }

    private static boolean hasFixedParts(String literals, String message) {
        return VARIABLE_PART.splitAsStream(message).map(String::strip).allMatch(literals::contains);
    }

    /** The code spans in the first column of each table whose first heading is this one. */
    private static List<String> quotedUnder(String heading) throws IOException {
        List<String> quoted = new ArrayList<>();
        boolean inTable = false;
        for (String line : Files.readAllLines(PROJECT.resolve("docs/how-to/troubleshooting.md"))) {
            inTable = line.startsWith("| " + heading + " |") || (inTable && line.startsWith("|"));
            if (inTable) {
                String firstCell = line.substring(1, line.indexOf('|', 1));
                CODE_SPAN.matcher(firstCell).results().forEach(span -> quoted.add(span.group(1)));
            }
        }
        return quoted;
    }

    /** A literal that is continued with + counts as one. */
    private static List<String> stringLiteralsByFile() throws IOException {
        List<String> sources = new ArrayList<>();
        for (String folder : List.of("adapter", "sample-ear")) {
            try (Stream<Path> files = Files.find(PROJECT.resolve(folder), 20, (file, unused) -> isMainSource(file))) {
                for (Path file : files.toList()) {
                    String joined = Files.readString(file).replaceAll("\"\\s*\\+\\s*\"", "");
                    sources.add(STRING_LITERAL
                            .matcher(joined)
                            .results()
                            .map(literal -> literal.group())
                            .collect(Collectors.joining("\n")));
                }
            }
        }
        return sources;
    }

    private static boolean isMainSource(Path file) {
        String path = file.toString().replace('\\', '/');
        return path.contains("/src/main/java/") && path.endsWith(".java");
    }
}
