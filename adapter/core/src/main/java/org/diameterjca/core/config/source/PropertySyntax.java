package org.diameterjca.core.config.source;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.core.config.SettingEntry;
import org.jspecify.annotations.Nullable;

/** Cuts one layer of settings, a file or a connector property, into names and values. */
final class PropertySyntax {
    private static final Pattern LINE = Pattern.compile("([^\\s=:]+)\\s*[=:](.*)");
    private static final Pattern COMMENT = Pattern.compile("^\\s*!.*|(?:^|\\s)#.*");
    private static final Pattern INLINE_SEPARATOR = Pattern.compile("[\\s,]+(?=[\\w.-]+\\s*=)");

    private static final String SECRET_NAME = "[\\w.-]+(?:\\.secret|password)";
    private static final Pattern SECRET_LINE = Pattern.compile("(?is)\\s*(" + SECRET_NAME + ")\\s*[=:](.*)");
    private static final Pattern INLINE_QUOTED_SECRET =
            Pattern.compile("(?i)(?<![\\w.-])" + SECRET_NAME + "\\s*=\\s*(\"[^\"]*\"|'[^']*')(?![^\\s,])");

    /** In quotes, or bare if nothing in it could be a quote, a comment or a joint of lines. */
    private static final Pattern SECRET =
            Pattern.compile("(?:\"([^\"]*)\"|'([^']*)')(?:\\s+#.*)?|((?![\"'#])\\S*(?<!\\\\))");

    private final Consumer<SettingEntry> entries;
    private final List<String> problems;
    private final Map<String, String> seen = new HashMap<>();
    private @Nullable String bareSecret;

    PropertySyntax(Consumer<SettingEntry> entries, List<String> problems) {
        this.entries = entries;
        this.problems = problems;
    }

    void readInline(String text, String place) {
        String rest = INLINE_QUOTED_SECRET.matcher(text).replaceAll(secret -> {
            addLine(secret.group(), place);
            return "";
        });
        for (String pair : INLINE_SEPARATOR.split(rest.equals(text) ? text : rest.replaceFirst("[\\s,]+$", ""), -1)) {
            addLine(pair.replaceAll("\\s+", " "), place);
            Matcher secret = SECRET_LINE.matcher(pair);
            bareSecret = secret.matches() ? secret.group(1) : bareSecret;
        }
    }

    /** A backslash joins lines at a line's end, and is itself anywhere else. */
    void readLines(List<String> lines, String fileName) {
        for (int i = 0; i < lines.size(); i++) {
            String place = fileName + " line " + (i + 1);
            if (SECRET_LINE.matcher(lines.get(i)).matches()) {
                addLine(lines.get(i), place);
                continue;
            }
            StringBuilder line = new StringBuilder(withoutComment(lines.get(i)));
            while (!line.isEmpty() && line.charAt(line.length() - 1) == '\\' && i + 1 < lines.size()) {
                line.setLength(line.length() - 1);
                if (SECRET_LINE.matcher(lines.get(i + 1)).matches()) {
                    break; // it would become a part of this value, which a message may show
                }
                line.append(withoutComment(lines.get(++i)));
            }
            addLine(line.toString(), place);
        }
    }

    private static String withoutComment(String line) {
        return COMMENT.matcher(line).replaceFirst("").strip();
    }

    private void addLine(String line, String place) {
        Matcher pair = LINE.matcher(line.strip());
        if (line.indexOf('\uFFFD') >= 0) {
            problems.add(place + ": the text is neither UTF-8 nor UTF-16; save it as UTF-8");
        } else if (pair.matches()) {
            String earlier = seen.put(pair.group(1).toLowerCase(Locale.ROOT), place);
            if (earlier != null) {
                problems.add(place + ": " + pair.group(1) + " is already set in " + earlier);
            }
            if (SECRET_LINE.matcher(line).matches()) {
                addSecret(pair.group(1), pair.group(2).strip(), place);
            } else {
                String value = pair.group(2).strip().replaceFirst("^\"(.*)\"$", "$1");
                entries.accept(new SettingEntry(pair.group(1), value.strip(), place, bareSecret));
            }
        } else if (!line.isBlank()) {
            problems.add(place + ": expected name = value");
        }
    }

    private void addSecret(String key, String text, String place) {
        Matcher secret = SECRET.matcher(text);
        String value = text;
        if (secret.matches()) {
            value = Stream.of(secret.group(1), secret.group(2), secret.group(3))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow();
        } else {
            problems.add(place + ": " + key + ": it is not clear where the secret begins and ends; put it in quotes");
        }
        entries.accept(new SettingEntry(key, value, place, null));
    }
}
