package org.diameterjca.core.config.source;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.core.support.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * Fills in {@code $env{NAME}}, {@code $property{name}} and {@code $file{path}}. The word comes before the brace because
 * servers expand <code>${…}</code> in descriptors themselves, each in its own way.
 */
final class Placeholders {
    private static final Pattern REFERENCE = Pattern.compile("(?i)\\$(\\$?)(env|property|file)\\{([^}]*)(}?)");
    private static final String DEFAULT_MARK = ":-";

    private final Consumer<Path> beforeReading;

    Placeholders(Consumer<Path> beforeReading) {
        this.beforeReading = beforeReading;
    }

    /** What is filled in is not searched again. The exception's text never holds a value. */
    String expand(String text) {
        return REFERENCE.matcher(text).replaceAll(reference -> Matcher.quoteReplacement(valueOf(reference)));
    }

    private String valueOf(MatchResult reference) {
        if (!reference.group(1).isEmpty()) {
            return reference.group().substring(1);
        }
        String kind = reference.group(2).toLowerCase(Locale.ROOT);
        if (reference.group(4).isEmpty()) {
            throw new IllegalArgumentException("$" + kind + "{ has no closing brace");
        }
        String inside = reference.group(3).strip();
        return switch (kind) {
            case "env" -> variable("the environment variable ", inside, System::getenv);
            case "property" -> variable("the system property ", inside, System::getProperty);
            default -> contentOf(Path.of(inside));
        };
    }

    private static String variable(String kind, String inside, Function<String, @Nullable String> lookUp) {
        String[] parts = inside.split(DEFAULT_MARK, 2);
        String name = parts[0].strip();
        String value = name.isEmpty() ? null : lookUp.apply(name);
        if (value != null && !value.isBlank()) {
            return value.strip();
        }
        if (parts.length == 1) {
            throw new IllegalArgumentException(kind + "'" + name + "' is not set, or empty");
        }
        return parts[1].strip();
    }

    private String contentOf(Path file) {
        beforeReading.accept(file);
        String content;
        try {
            content = TextFile.read(file).strip();
        } catch (IOException e) {
            throw new IllegalArgumentException(TextFile.whyUnreadable(file, e), e);
        }
        if (content.lines().count() != 1) {
            throw new IllegalArgumentException(file.toAbsolutePath() + " must hold one line, and has "
                    + content.lines().count());
        }
        if (content.indexOf('\uFFFD') >= 0) {
            throw new IllegalArgumentException(
                    file.toAbsolutePath() + " is neither UTF-8 nor UTF-16; save it as UTF-8");
        }
        return content;
    }
}
