package org.diameterjca.api.dictionary;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** A dictionary's XML file and those that it includes. Nothing outside its folder is opened. */
final class XmlFiles {
    /** The element put around a file with no DOCTYPE: Wireshark's vendor files have any number of roots. */
    static final String WRAPPER = "dictionary-file";

    private static final int MAX_EXPANSIONS = 10_000;
    private static final int MAX_DEPTH = 32;

    private static final Pattern PROLOG_ITEM = Pattern.compile("(?s)\\s*+(?:<!--.*?-->|<\\?.*?\\?>)");
    private static final Pattern DOCTYPE = Pattern.compile("\\s*+<!DOCTYPE");

    private final Path file;
    private final SourceText texts = new SourceText();
    /** Gets the real path of each file that is read. */
    private final Set<Path> opened;

    XmlFiles(Path fileOrFolder, Set<Path> opened) {
        this.opened = opened;
        Path absolute = fileOrFolder.toAbsolutePath();
        file = Files.isDirectory(absolute) ? absolute.resolve("dictionary.xml") : absolute;
    }

    Path file() {
        return file;
    }

    /** The JDK's own, whatever the server brings. Each limit is set, because the defaults differ between JDKs. */
    static SAXParser newParser() throws SAXException {
        SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
        SAXParser parser;
        try {
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            parser = factory.newSAXParser();
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
        parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        parser.setProperty("jdk.xml.entityExpansionLimit", Integer.toString(MAX_EXPANSIONS));
        parser.setProperty("jdk.xml.maxElementDepth", Integer.toString(MAX_DEPTH));
        for (String limit : List.of("totalEntitySizeLimit", "maxGeneralEntitySizeLimit", "entityReplacementLimit")) {
            parser.setProperty("jdk.xml." + limit, Integer.toString(SourceText.MAX_OCTETS));
        }
        return parser;
    }

    InputSource main() throws IOException {
        String text = read(file);
        return source(file, hasDoctype(text) ? text : "<" + WRAPPER + ">" + text + "</" + WRAPPER + ">");
    }

    InputSource included(String name) throws IOException {
        Path folder = Objects.requireNonNull(file.getParent()).toRealPath();
        IOException outside = new IOException("'" + name + "' is not a file in the dictionary's folder");
        Path included;
        try {
            included = folder.resolve(name.strip().replace('\\', '/')).normalize();
        } catch (InvalidPathException e) {
            throw outside;
        }
        if (name.contains(":")
                || !included.startsWith(folder)
                || (Files.exists(included) && !included.toRealPath().startsWith(folder))) {
            throw outside;
        }
        return source(included, read(included));
    }

    /** The parser hands the public id back unchanged, so it carries the name for messages. */
    private static InputSource source(Path path, String text) {
        InputSource source = new InputSource(new StringReader(text));
        source.setSystemId(path.toUri().toString());
        source.setPublicId(path.toString());
        return source;
    }

    private static boolean hasDoctype(String text) {
        Matcher item = PROLOG_ITEM.matcher(text);
        int at = 0;
        while (item.region(at, text.length()).lookingAt()) {
            at = item.end();
        }
        return DOCTYPE.matcher(text).region(at, text.length()).lookingAt();
    }

    /** Without the XML declaration, which editors leave as it is when they change the encoding. */
    private String read(Path path) throws IOException {
        String text = texts.read(path);
        opened.add(path.toRealPath());
        Matcher declaration = SourceText.DECLARATION.matcher(text);
        return declaration.lookingAt()
                ? declaration.group().replaceAll("[^\r\n]", "") + text.substring(declaration.end())
                : text;
    }
}
