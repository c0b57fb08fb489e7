package org.diameterjca.sample.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.radius.RadiusText;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one users file into entries: a name and check items on one line, and reply items on the indented lines after it,
 * of which all but the last end in a comma.
 */
final class UsersSyntax {
    record PlacedItem(Item item, int line) {}

    record RawEntry(String name, String file, List<PlacedItem> checks, List<PlacedItem> replies) {}

    /** Takes what a file holds, in order. */
    interface Listener {
        void onEntry(RawEntry entry) throws UsersFileException;

        /** {@code place} names the line for a message. A file that is {@code optional} may be absent. */
        void onInclude(String name, boolean optional, String place) throws UsersFileException;
    }

    static final String OPERATORS = ":=|==|\\+=|-=|\\^=|!=|>=|<=|=~|!~|=\\*|!\\*|=|>|<";

    private static final int MAX_ITEMS = 1000;
    private static final String QUOTED = "\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+'|`[^`]*+`";
    private static final Pattern NAME = Pattern.compile(QUOTED + "|[^\\s\"'#]++");
    private static final Pattern ITEM = Pattern.compile("\\s*+&?([\\w./-]++(?::[0-9]{1,9}+)?)\\s*+" + "(" + OPERATORS
            + ")\\s*+(" + QUOTED + "|[^\\s,\"'`]++)\\s*+(,|$|(?=#))");
    private static final Pattern END = Pattern.compile("\\s*+(?:#.*)?", Pattern.DOTALL);
    private static final Pattern ESCAPE = Pattern.compile("\\\\([0-3][0-7]{2}|.)");
    private static final Pattern INCLUDE =
            Pattern.compile("(?i)\\$INCLUDE(-?)\\s++(?:\"([^\"]++)\"|([^\\s#]++))\\s*+(?:#.*)?");

    /** The first line of an entry, commented out. */
    private static final Pattern DISABLED_ENTRY =
            Pattern.compile("#++\\s*+(?:(DEFAULT)(?:\\s*+|\\s++[\\w-]++\\s*+[:=!<>].*)|(" + QUOTED
                    + "|[^\\s\"']++)\\s.*(?i:Password|Auth-Type)\\s*+[:=]?=.*)");

    private final String fileName;
    private final Listener listener;
    private int number;
    private @Nullable RawEntry open;

    /** Why an indented line can't belong to the open entry, or null if it can. */
    private @Nullable String ended;

    UsersSyntax(String fileName, Listener listener) {
        this.fileName = fileName;
        this.listener = listener;
    }

    void parse(InputStream in) throws IOException, UsersFileException {
        UsersText text = new UsersText(in);
        for (String line = text.nextLine(); line != null; line = text.nextLine()) {
            number++;
            if (END.matcher(line).matches()) {
                readComment(line);
            } else if (Character.isWhitespace(line.charAt(0))) {
                readReplies(line);
            } else {
                closeEntry();
                readFirstLine(line);
            }
        }
        closeEntry();
    }

    private void closeEntry() throws UsersFileException {
        if (open != null) {
            listener.onEntry(open);
        }
        open = null;
        ended = null;
    }

    /** The reply items of a user whose first line is commented out must not go to the user above. */
    private void readComment(String line) {
        Matcher disabled = DISABLED_ENTRY.matcher(line);
        if (open != null && disabled.matches()) {
            String name = Objects.requireNonNullElse(disabled.group(1), disabled.group(2))
                    .replace("\"", "");
            if (!name.equals(open.name()) || !open.replies().isEmpty()) {
                ended = "the first line of its entry is commented out in line " + number
                        + "; comment out its reply items too";
            }
        }
    }

    private void readReplies(String line) throws UsersFileException {
        RawEntry entry = open;
        if (entry == null) {
            throw error("a user's name must start in the first column");
        }
        if (ended != null) {
            throw error("this indented line belongs to no entry: " + ended);
        }
        if (!readItems(line, 0, entry.replies())) {
            ended = "line " + number + " ended the previous entry, because it has no trailing comma";
        }
    }

    private void readFirstLine(String line) throws UsersFileException {
        Matcher include = INCLUDE.matcher(line);
        if (include.matches()) {
            String name = Objects.requireNonNullElse(include.group(2), include.group(3));
            listener.onInclude(name, !include.group(1).isEmpty(), place());
            return;
        }
        Matcher name = NAME.matcher(line);
        if (line.startsWith("$")) {
            throw error("expected $INCLUDE and a file; a user's name that starts with $ must be quoted");
        }
        if (!name.lookingAt()) {
            throw error("the name's closing quote is missing");
        }
        if (ITEM.matcher(line).lookingAt()) {
            throw error("a reply item must be indented, and a name with = in it quoted");
        }
        RawEntry entry = new RawEntry(unquote(name.group()), fileName, new ArrayList<>(), new ArrayList<>());
        if (readItems(line, name.end(), entry.checks())) {
            ended = "line " + number + " ends in a comma, but check items stand on an entry's first line alone";
        }
        open = entry;
    }

    /** Returns whether the line ends in a comma. */
    private boolean readItems(String line, int start, List<PlacedItem> items) throws UsersFileException {
        Matcher item = ITEM.matcher(line);
        Matcher end = END.matcher(line);
        boolean comma = false;
        for (int at = start; !end.region(at, line.length()).matches(); at = item.end()) {
            if (!item.region(at, line.length()).lookingAt()) {
                throw error("expected Name = value, with commas between items, at column " + (at + 1)
                        + (start == 0 ? "; a user's name must start in the first column" : ""));
            }
            if (items.size() >= MAX_ITEMS) {
                throw error("an entry has at most " + MAX_ITEMS + " check items, and as many reply items");
            }
            String value = item.group(3);
            items.add(new PlacedItem(new Item(item.group(1), item.group(2), unquote(value), kindOf(value)), number));
            comma = item.group(4).equals(",");
        }
        return comma;
    }

    /** FreeRADIUS looks at a value's first percent sign alone. */
    private static Item.Kind kindOf(String value) {
        if (value.startsWith("`")) {
            return Item.Kind.COMMAND;
        }
        return value.startsWith("\"") && value.startsWith("%{", value.indexOf('%'))
                ? Item.Kind.TEMPLATE
                : Item.Kind.LITERAL;
    }

    private String unquote(String word) throws UsersFileException {
        if (word.indexOf('\uFFFD') >= 0) {
            throw error("the text is neither UTF-8 nor UTF-16; save the file as UTF-8");
        }
        char quote = word.charAt(0);
        if (quote == '\u201c' || quote == '\u2018') {
            throw error("a value is in typographic quotes; use \" instead");
        }
        if (quote != '"' && quote != '\'') {
            return word;
        }
        String text = word.substring(1, word.length() - 1);
        return text.indexOf('\\') < 0 ? text : unescape(text, quote);
    }

    /** An octal escape stands for an octet, so a character of UTF-8 may take several. */
    static String unescape(String text, char quote) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        Matcher escape = ESCAPE.matcher(text);
        int from = 0;
        while (escape.find()) {
            octets.writeBytes(text.substring(from, escape.start()).getBytes(UTF_8));
            if (quote == '"' && escape.group(1).length() == 3) {
                octets.write(Integer.parseInt(escape.group(1), 8));
            } else {
                octets.writeBytes(meaningOf(escape.group(1), quote).getBytes(UTF_8));
            }
            from = escape.end();
        }
        octets.writeBytes(text.substring(from).getBytes(UTF_8));
        return RadiusText.of(octets.toByteArray());
    }

    /** An unknown escape stays as it is, which regular expressions rely on. */
    private static String meaningOf(String escaped, char quote) {
        if (escaped.equals("\\") || escaped.charAt(0) == quote) {
            return escaped;
        }
        return switch (quote == '"' ? escaped : "") {
            case "n" -> "\n";
            case "r" -> "\r";
            case "t" -> "\t";
            default -> "\\" + escaped;
        };
    }

    private String place() {
        return fileName + " line " + number;
    }

    private UsersFileException error(String problem) {
        return new UsersFileException(place(), problem);
    }
}
