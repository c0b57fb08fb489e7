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

/** Reads dictionary files of any format. A file may use the vendors, applications and tables of earlier ones. */
public final class DictionaryReader {
    private static final Pattern OWN_STATEMENT = Pattern.compile("(?im)^\\h*+(avp|command|application)\\h");
    private static final Pattern FOREIGN = Pattern.compile("(?im)\\A\\s*+<|^\\h*+ATTRIBUTE\\h");
    private static final Pattern NO_DICTIONARY = Pattern.compile("(?i)\\..*|.*(~|\\.dtd|\\.md|\\.bak)");
    private static final String MAIN_FILE = "dictionary.xml";

    private final Map<String, Long> vendors = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final OwnFormat ownFormat = new OwnFormat(vendors);
    private final Set<Path> opened = new HashSet<>();

    /** With the ids, by label, of the vendors that are known already. */
    public DictionaryReader(Map<String, Long> earlierVendors) {
        vendors.put("None", 0L);
        vendors.putAll(earlierVendors);
    }

    /** The ids of the vendors so far, by label. */
    public Map<String, Long> vendors() {
        return Map.copyOf(vendors);
    }

    /** Whether it is a readable file in our own format, whose comments and vendors look like FreeRADIUS's. */
    public static boolean isOwnFormat(Path file) {
        try {
            String text = new SourceText().read(file);
            return OWN_STATEMENT.matcher(text).find() && !FOREIGN.matcher(text).find();
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Reads a text in our own format. */
    public DictionaryModel readText(String name, String text) throws IOException {
        return ownFormat.read(name, name, text);
    }

    /** Reads a file, whose content tells its format. */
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

    /** Reads a folder's files in the order of their names, but for those that another one has included. */
    public List<DictionaryModel> readFolder(Path folder) throws IOException {
        List<DictionaryModel> models = new ArrayList<>();
        for (Path file : filesOf(folder)) {
            if (!opened.contains(file.toRealPath())) {
                models.add(read(file));
            }
        }
        return models;
    }

    /** The files of a folder that count as dictionaries. Wireshark's main file is the first, as it includes others. */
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
