package org.diameterjca.api.dictionary;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Internal: reads dictionary files of any supported format. A file may refer to the vendors, applications and tables of
 * the files that were read before it.
 */
public final class DictionaryReader {
    private static final Pattern OWN_STATEMENT = Pattern.compile("(?im)^\\h*+(avp|command|application)\\h");
    private static final Pattern FOREIGN = Pattern.compile("(?im)\\A\\s*+<|^\\h*+ATTRIBUTE\\h");
    private static final Pattern NO_DICTIONARY = Pattern.compile("(?i)\\..*|.*(~|\\.dtd|\\.md|\\.bak)");
    private static final String MAIN_FILE = "dictionary.xml";

    private final Map<String, Long> vendors = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final OwnFormat ownFormat = new OwnFormat(vendors);
    private final Set<Path> opened = new HashSet<>();

    /** Creates a reader that already knows these vendors, given as a map from name to Vendor-Id. */
    public DictionaryReader(Map<String, Long> earlierVendors) {
        vendors.put("None", 0L);
        vendors.putAll(earlierVendors);
    }

    /** Returns the vendors read so far, as a map from name to Vendor-Id. */
    public Map<String, Long> vendors() {
        return Map.copyOf(vendors);
    }

    /**
     * Returns true for a readable file in the {@code .dict} format, whose comments and vendors resemble FreeRADIUS's.
     */
    public static boolean isOwnFormat(Path file) {
        try {
            String text = new SourceText().read(file);
            return OWN_STATEMENT.matcher(text).find() && !FOREIGN.matcher(text).find();
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Reads text in the {@code .dict} format. */
    public DictionaryModel readText(String name, String text) throws IOException {
        return ownFormat.read(name, name, text);
    }

    /** Reads a file, and detects its format from its content. */
    public DictionaryModel read(Path file) throws IOException {
        String name = String.valueOf(file.getFileName());
        if (isOwnFormat(file)) {
            return ownFormat.read(name, file.toString(), new SourceText().read(file));
        }
        int vendorsBefore = vendors.size();
        XmlElement root = XmlElement.read(file, opened);
        DictionaryModel model = root.holds("diameter")
                ? new GoDiameterFormat(vendors).read(name, root)
                : new WiresharkFormat(vendors, root).read(name);
        if (model.avps().isEmpty() && model.commands().isEmpty() && vendors.size() == vendorsBefore) {
            throw root.fault(
                    "it defines no AVP, command or vendor; a dictionary is XML, like Wireshark's, or has lines like"
                            + " FreeRADIUS's, or statements such as 'avp' and 'command'");
        }
        return model;
    }

    /** Reads the files of a folder in order of name, skipping those that another file has already included. */
    public List<DictionaryModel> readFolder(Path folder) throws IOException {
        List<DictionaryModel> models = new ArrayList<>();
        for (Path file : filesOf(folder)) {
            if (!opened.contains(file.toRealPath())) {
                models.add(read(file));
            }
        }
        return models;
    }

    /** Lists the dictionary files of a folder. Wireshark's main file comes first, because it includes others. */
    public static List<Path> filesOf(Path folder) throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !NO_DICTIONARY
                            .matcher(String.valueOf(file.getFileName()))
                            .matches())
                    .sorted(Comparator.comparing((Path file) -> !file.endsWith(MAIN_FILE))
                            .thenComparing(Path::toString))
                    .toList();
        }
    }
}
