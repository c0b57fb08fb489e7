package org.diameterjca.api.dictionary;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/**
 * An element of a dictionary file. Its name and those of its attributes are in lower case.
 *
 * @param place the file and line
 */
record XmlElement(String name, Map<String, String> attributes, List<XmlElement> children, String place) {
    private static final int MAX_ELEMENTS = 500_000;
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_./+&'-]{1,200}");

    /** An element that holds the file's root. */
    static XmlElement read(Path fileOrFolder, Set<Path> opened) throws IOException {
        XmlFiles files = new XmlFiles(fileOrFolder, opened);
        Reader reader = new Reader(files);
        try {
            XmlFiles.newParser().parse(files.main(), reader);
        } catch (SAXException e) {
            String place = e instanceof SAXParseException at
                    ? reader.place(at.getPublicId(), at.getLineNumber())
                    : files.file().toString();
            String problem = String.valueOf(e.getMessage());
            throw new IOException(
                    place + ": "
                            + (problem.contains(XmlFiles.WRAPPER)
                                    ? "an end tag has no start tag"
                                    : SourceText.escape(problem)),
                    e);
        }
        return reader.open.getLast();
    }

    /** Empty if it is absent. */
    String optional(String attribute) {
        return attributes.getOrDefault(attribute, "");
    }

    String required(String attribute) throws IOException {
        String value = optional(attribute);
        if (value.isEmpty()) {
            throw fault("<" + name + "> needs the attribute " + attribute);
        }
        if (value.indexOf('\uFFFD') >= 0) {
            throw fault("the text is neither UTF-8 nor in a declared encoding; save it as UTF-8");
        }
        return value;
    }

    long number(String attribute, long min, long max) throws IOException {
        String text = required(attribute);
        if (!text.matches("-?[0-9]{1,18}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
            throw fault(attribute + " '" + text + "' is not a number from " + min + " to " + max);
        }
        return Long.parseLong(text);
    }

    /** The attribute as one word, so that it can stand in a request file. */
    String word(String attribute) throws IOException {
        String word = required(attribute).replaceAll("[\\s()]+", " ").strip().replace(' ', '-');
        if (!NAME.matcher(word).matches()) {
            throw fault("'" + word + "' is not a name like CC-Request-Type");
        }
        return word;
    }

    /** Whether an element with this name is anywhere inside this one. */
    boolean holds(String other) {
        return children.stream().anyMatch(child -> child.name.equals(other) || child.holds(other));
    }

    IOException fault(String problem) {
        return SourceText.fault(place, problem);
    }

    private static final class Reader extends DefaultHandler2 {
        private final XmlFiles files;
        private final Deque<XmlElement> open = new ArrayDeque<>();
        private @Nullable Locator locator;
        private int elements;

        Reader(XmlFiles files) {
            this.files = files;
            open.push(new XmlElement(
                    XmlFiles.WRAPPER, Map.of(), new ArrayList<>(), files.file().toString()));
        }

        String place(@Nullable String file, int line) {
            return file == null ? files.file().toString() : file + " line " + line;
        }

        @Override
        public void setDocumentLocator(Locator value) {
            locator = value;
        }

        @Override
        public InputSource resolveEntity(String name, String publicId, String baseUri, String systemId)
                throws SAXException {
            try {
                return files.included(systemId);
            } catch (IOException e) {
                throw new SAXParseException(e.getMessage(), locator);
            }
        }

        @Override
        public void skippedEntity(String name) throws SAXException {
            throw new SAXParseException("the entity &" + name + "; is not declared", locator);
        }

        @Override
        public void startElement(String uri, String localName, String name, Attributes given) throws SAXException {
            if (++elements > MAX_ELEMENTS) {
                throw new SAXParseException("a dictionary may have at most " + MAX_ELEMENTS + " elements", locator);
            }
            Map<String, String> attributes = new HashMap<>();
            for (int i = 0; i < given.getLength(); i++) {
                attributes.put(
                        given.getQName(i).toLowerCase(Locale.ROOT),
                        given.getValue(i).strip());
            }
            Locator at = Objects.requireNonNull(locator);
            XmlElement element = new XmlElement(
                    name.toLowerCase(Locale.ROOT),
                    attributes,
                    new ArrayList<>(),
                    place(at.getPublicId(), at.getLineNumber()));
            open.element().children().add(element);
            open.push(element);
        }

        @Override
        public void endElement(String uri, String localName, String name) {
            open.pop();
        }
    }
}
