package org.diameterjca.api.dictionary;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * A statement of our own format, as words. A rule or a {@code NAME = VALUE} is one word, without its spaces.
 *
 * @param description the {@code ##} comment above it
 */
record Statement(List<Word> words, String description) {
    static final List<String> KEYWORDS = List.of(
            "vendor",
            "application",
            "avp",
            "table",
            "command",
            "request",
            "answer",
            "echo",
            "opens",
            "continues",
            "ends",
            "shares");

    private static final Pattern WORD =
            Pattern.compile("(?:\\d{0,9}\\h?\\*\\h?\\d{0,9}\\h*+)?[<{\\[]\\h*+[^\\s<>{}\\[\\]]++\\h*+[>}\\]]"
                    + "|[^\\s=]++\\h*+=\\h*+\\S++|\\S++");
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w.-]{0,199}");

    /** A word, with its file and line. */
    record Word(String text, String place) {
        IOException fault(String problem) {
            return SourceText.fault(place, problem);
        }

        boolean is(String other) {
            return text.equalsIgnoreCase(other);
        }

        /** A part of this word. */
        Word part(String part) {
            return new Word(part, place);
        }

        String name() throws IOException {
            if (!NAME.matcher(text).matches()) {
                throw fault("'" + text + "' is not a name like CC-Request-Type");
            }
            return text;
        }

        long number(long min, long max) throws IOException {
            if (!text.matches("-?[0-9]{1,18}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
                throw fault("'" + text + "' is not a number from " + min + " to " + max);
            }
            return Long.parseLong(text);
        }
    }

    static List<Statement> allOf(String file, String text) throws IOException {
        List<Statement> statements = new ArrayList<>();
        StringJoiner description = new StringJoiner(" ");
        int number = 0;
        for (String line : text.lines().toList()) {
            String place = file + " line " + ++number;
            List<Word> words = WORD.matcher(line.replaceFirst("#.*", ""))
                    .results()
                    .map(match -> new Word(match.group().replaceAll("\\h", ""), place))
                    .toList();
            if (line.strip().startsWith("##")) {
                description.add(line.replaceFirst("^\\s*#+", "").strip());
            } else if (!words.isEmpty()) {
                if (begins(line, words.get(0)) || statements.isEmpty()) {
                    statements.add(new Statement(
                            new ArrayList<>(), description.toString().strip()));
                }
                statements.get(statements.size() - 1).words.addAll(words);
                description = new StringJoiner(" ");
            }
        }
        for (Statement statement : statements) {
            if (!KEYWORDS.contains(statement.keyword())) {
                Word first = statement.words.get(0);
                throw first.fault(
                        "'" + first.text() + "' begins no statement; these do: " + String.join(", ", KEYWORDS));
            }
        }
        return statements;
    }

    /** Rules and values go on with their statement even if they have lost their indentation. */
    private static boolean begins(String line, Word first) {
        return KEYWORDS.contains(first.text().toLowerCase(Locale.ROOT))
                || (Character.isLetter(line.charAt(0)) && !first.text().contains("="));
    }

    String keyword() {
        return words.get(0).text().toLowerCase(Locale.ROOT);
    }

    String place() {
        return words.get(0).place();
    }

    /** Throws unless it has a word for each word of the form that is not in brackets. */
    void require(String form) throws IOException {
        if (words.size() < form.replaceFirst(" \\[.*", "").split(" ", -1).length) {
            throw words.get(0).fault("the statement is '" + form + "'");
        }
    }

    Word word(int index) {
        return words.get(index);
    }

    List<Word> from(int index) {
        return new ArrayList<>(words.subList(index, words.size()));
    }
}
