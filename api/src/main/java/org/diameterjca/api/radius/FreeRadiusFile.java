package org.diameterjca.api.radius;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one file in the format of FreeRADIUS 3's dictionaries, which its manual page dictionary(5) describes. */
final class FreeRadiusFile {
    private static final int MAX_INCLUDE_DEPTH = 16;
    private static final long MAX_UNSIGNED = 0xffffffffL;
    private static final Pattern NAME = Pattern.compile("[\\w./+-]{1,128}");
    private static final Pattern FORMAT = Pattern.compile("(?i)format=([124]),([012])(,c)?");
    private static final Pattern EXTENDED_FORMAT = Pattern.compile("(?i)format=Extended-Vendor-Specific-([1-6])");

    /** A VALUE may stand before its ATTRIBUTE, even in an earlier file. */
    private record PendingValue(String place, String attribute, String name, long number) {}

    /** What a file shares with those that it includes. */
    private record Shared(Declarations declared, DictionaryText text, List<PendingValue> values) {}

    private final Path file;
    private final int depth;
    private final Shared shared;
    private final Declarations declared;
    private final Deque<Position> openTlvs = new ArrayDeque<>();
    private long vendor;

    /** From 1 to 6 while the vendor's attributes lie in an Extended-Vendor-Specific attribute, and otherwise 0. */
    private int extendedSpace;

    private int lineNumber;

    private FreeRadiusFile(Path file, int depth, Shared shared) {
        this.file = file;
        this.depth = depth;
        this.shared = shared;
        this.declared = shared.declared;
    }

    static void read(Path fileOrFolder, Declarations declared) throws IOException {
        Shared shared = new Shared(declared, new DictionaryText(), new ArrayList<>());
        new FreeRadiusFile(DictionaryText.mainFile(fileOrFolder.toAbsolutePath()), 0, shared).readLines();
        for (PendingValue value : shared.values) {
            Declaration attribute = declared.byName.get(value.attribute);
            if (attribute == null) {
                throw new IOException(value.place + ": no ATTRIBUTE is named " + value.attribute
                        + "; load the file that has it first");
            }
            declared.values.add(new Declarations.Value(attribute.position(), value.name, value.number));
        }
    }

    private void readLines() throws IOException {
        for (String line : shared.text.linesOf(file)) {
            lineNumber++;
            int comment = line.indexOf('#');
            String statement = (comment < 0 ? line : line.substring(0, comment)).strip();
            try {
                if (!statement.isEmpty()) {
                    readStatement(List.of(statement.split("\\s+", -1)));
                }
            } catch (IllegalArgumentException e) {
                throw new IOException(place() + ": " + e.getMessage(), e);
            }
        }
    }

    private String place() {
        return file + " line " + lineNumber;
    }

    private void readStatement(List<String> words) throws IOException {
        switch (words.get(0).toUpperCase(Locale.ROOT)) {
            case "ATTRIBUTE" -> readAttribute(require(words, 4, 5, "NAME NUMBER TYPE [FLAGS]"));
            case "VALUE" -> {
                require(words, 4, 4, "ATTRIBUTE NAME NUMBER");
                shared.values.add(
                        new PendingValue(place(), name(words.get(1)), valueName(words.get(2)), signed(words.get(3))));
            }
            case "VENDOR" -> readVendor(require(words, 3, 4, "NAME NUMBER [format=T,L]"));
            case "BEGIN-VENDOR" -> beginVendor(require(words, 2, 3, "NAME [format=Extended-Vendor-Specific-N]"));
            case "END-VENDOR" -> endVendor(require(words, 2, 2, "NAME"));
            case "BEGIN-TLV" ->
                openTlvs.push(known(require(words, 2, 2, "NAME").get(1)).position());
            case "END-TLV" -> {
                if (!known(require(words, 2, 2, "NAME").get(1)).position().equals(openTlvs.poll())) {
                    throw new IllegalArgumentException("END-TLV doesn't match the last BEGIN-TLV");
                }
            }
            case "ALIAS" -> readAlias(require(words, 3, 3, "NAME ATTRIBUTE"));
            case "FLAGS" -> require(words, 2, 2, "internal"); // An attribute's number tells the same.
            case "$INCLUDE", "$INCLUDE-" -> include(require(words, 2, Integer.MAX_VALUE, "FILE"));
            default ->
                throw new IllegalArgumentException("a line must begin with ATTRIBUTE, VALUE, VENDOR, BEGIN-VENDOR, "
                        + "END-VENDOR, BEGIN-TLV, END-TLV, ALIAS or $INCLUDE, as in FreeRADIUS 3");
        }
    }

    private static List<String> require(List<String> words, int fewest, int most, String form) {
        if (words.size() < fewest || words.size() > most) {
            throw new IllegalArgumentException("expected " + words.get(0) + " " + form);
        }
        return words;
    }

    private void include(List<String> words) throws IOException {
        String name = String.join(" ", words.subList(1, words.size())).replace("\"", "");
        Path included = file.resolveSibling(name).normalize();
        if (depth >= MAX_INCLUDE_DEPTH) {
            throw new IllegalArgumentException(
                    "$INCLUDE nests over " + MAX_INCLUDE_DEPTH + " deep; does a file include itself?");
        }
        if (Files.isRegularFile(included)) {
            new FreeRadiusFile(included, depth + 1, shared).readLines();
        } else if (!words.get(0).endsWith("-")) {
            throw new IllegalArgumentException("there is no file " + included);
        }
    }

    private void readVendor(List<String> words) {
        long id = unsigned(words.get(2));
        if (id == 0) {
            throw new IllegalArgumentException("a vendor's number can't be 0");
        }
        declared.vendorIds.put(name(words.get(1)), id);
        if (words.size() == 4) {
            Matcher format = FORMAT.matcher(words.get(3));
            if (!format.matches() || (format.group(3) != null && !words.get(3).contains("=1,1"))) {
                throw new IllegalArgumentException(
                        "a format must be like format=2,1, with a type of 1, 2 or 4 octets and a "
                                + "length of 0, 1 or 2, or it is format=1,1,c");
            }
            declared.vendorFormats.put(
                    id,
                    new VendorFormat(
                            Integer.parseInt(format.group(1)),
                            Integer.parseInt(format.group(2)),
                            format.group(3) != null));
        }
    }

    private void beginVendor(List<String> words) {
        vendor = vendorId(words.get(1));
        extendedSpace = 0;
        if (words.size() == 3) {
            Matcher format = EXTENDED_FORMAT.matcher(words.get(2));
            if (!format.matches()) {
                throw new IllegalArgumentException("the format here is Extended-Vendor-Specific-1 to -6");
            }
            extendedSpace = Integer.parseInt(format.group(1));
        }
    }

    private void endVendor(List<String> words) {
        if (vendorId(words.get(1)) != vendor) {
            throw new IllegalArgumentException("END-VENDOR doesn't match the last BEGIN-VENDOR");
        }
        vendor = 0;
        extendedSpace = 0;
    }

    private long vendorId(String name) {
        Long id = declared.vendorIds.get(name(name));
        if (id == null) {
            throw new IllegalArgumentException("no VENDOR line has named " + name);
        }
        return id;
    }

    private void readAttribute(List<String> words) {
        String name = name(words.get(1));
        String options = words.size() == 5 ? words.get(4) : "";
        // Older files name the vendor after each attribute, in place of BEGIN-VENDOR.
        Long ownVendor = declared.vendorIds.get(options);
        Position position = position(words.get(2), ownVendor == null ? vendor : ownVendor);
        Declaration earlier = declared.byName.get(name);
        if (earlier != null && !earlier.position().equals(position) && !isBuiltIn(earlier)) {
            throw new IllegalArgumentException("an earlier ATTRIBUTE with another number is named " + name + " too");
        }
        declared.add(AttributeOptions.declare(name, position, words.get(3), ownVendor == null ? options : ""));
    }

    private static boolean isBuiltIn(Declaration attribute) {
        return RadiusDictionary.standard()
                .attribute(attribute.name())
                .filter(builtIn -> builtIn.position().equals(attribute.position()))
                .isPresent();
    }

    private void readAlias(List<String> words) {
        Declaration real = known(words.get(2));
        declared.add(new Declaration(
                name(words.get(1)),
                real.position(),
                real.type(),
                real.container(),
                real.hasTag(),
                real.encryption(),
                real.secret()));
        declared.add(real);
    }

    private Position position(String dotted, long vendorId) {
        Position position = openTlvs.peek();
        for (String part : dotted.split("\\.", -1)) {
            position = position == null ? topLevel(unsigned(part), vendorId) : position.member(unsigned(part));
        }
        return Objects.requireNonNull(position);
    }

    private Position topLevel(long number, long vendorId) {
        if (extendedSpace != 0) {
            return Position.ofExtendedVendor(extendedSpace, vendorId, number);
        }
        long highest = declared.vendorFormats
                .getOrDefault(vendorId, VendorFormat.STANDARD)
                .maxType();
        if (vendorId != 0 && number > highest) {
            throw new IllegalArgumentException("this vendor's format has numbers up to " + highest + ", not " + number);
        }
        return Position.of(vendorId, number);
    }

    private Declaration known(String name) {
        Declaration attribute = declared.byName.get(name(name));
        if (attribute == null) {
            throw new IllegalArgumentException("no ATTRIBUTE is named " + name);
        }
        return attribute;
    }

    private static String name(String word) {
        if (!NAME.matcher(word).matches()) {
            throw new IllegalArgumentException("a name may have up to 128 letters, digits and characters of -_./+");
        }
        return word;
    }

    private static String valueName(String word) {
        if (!word.matches("\\p{Graph}{1,128}")) {
            throw new IllegalArgumentException("a value's name may have up to 128 printable ASCII characters");
        }
        return word;
    }

    private static long signed(String word) {
        return word.startsWith("-") ? -unsigned(word.substring(1)) : unsigned(word);
    }

    private static long unsigned(String word) {
        long number = word.matches("[0-9]{1,10}")
                ? Long.parseLong(word)
                : word.matches("0[xX]\\p{XDigit}{1,10}") ? Long.parseLong(word.substring(2), 16) : -1;
        if (number < 0 || number > MAX_UNSIGNED) {
            throw new IllegalArgumentException("expected a number of up to 32 bits, in decimal or after 0x");
        }
        return number;
    }
}
