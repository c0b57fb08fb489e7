package org.diameterjca.api.radius;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A set of RADIUS attribute definitions. {@link org.diameterjca.api.Dictionary#radius} returns the one that a node
 * uses. It is immutable.
 */
public final class RadiusDictionary {
    /** It is read at its first use, which a node without RADIUS attributes may never come to. */
    private static final class Standard {
        static final RadiusDictionary INSTANCE = new RadiusDictionary(BuiltInAttributes.read());
    }

    private final Declarations declarations;
    private final Map<String, RadiusAttribute> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<Long, RadiusAttribute> topLevel = new HashMap<>();
    private final Map<Long, List<RadiusAttribute>> members = new HashMap<>();

    private RadiusDictionary(Declarations declarations) {
        this.declarations = declarations;
        Map<Position, Map<String, Long>> values = new HashMap<>();
        Map<Position, Map<Long, String>> names = new HashMap<>();
        for (Declarations.Value value : declarations.values) {
            values.computeIfAbsent(value.position(), first -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER))
                    .put(value.name(), value.number());
            names.computeIfAbsent(value.position(), first -> new HashMap<>()).put(value.number(), value.name());
        }
        Map<Position, RadiusAttribute> byPosition = new LinkedHashMap<>();
        for (Declaration declaration : declarations.attributes) {
            Position position = declaration.position();
            RadiusAttribute attribute = new RadiusAttribute(
                    declaration, values.getOrDefault(position, Map.of()), names.getOrDefault(position, Map.of()));
            byName.put(attribute.name(), attribute);
            byPosition.put(position, attribute);
        }
        byPosition.values().forEach(this::index);
    }

    private void index(RadiusAttribute attribute) {
        long key = key(attribute.code(), attribute.vendorId());
        if (!attribute.isNested()) {
            if (!attribute.isInternal()) {
                topLevel.put(key, attribute);
            }
        } else if (!attribute.isContainer()) {
            members.computeIfAbsent(key, first -> new ArrayList<>()).add(attribute);
        }
    }

    private static long key(long code, long vendorId) {
        return vendorId << Integer.SIZE | code;
    }

    /**
     * Returns the built-in attributes: the IETF's, and the common ones of Microsoft, Cisco, MikroTik, Juniper and
     * WISPr.
     */
    public static RadiusDictionary standard() {
        return Standard.INSTANCE;
    }

    /**
     * Returns a copy with the attributes of a FreeRADIUS dictionary file and of all files that it includes. For a
     * folder, its file {@code dictionary} is read. If an attribute has several names, all of them can be looked up, and
     * the last one is used for printing.
     *
     * @throws IOException if the file is unreadable or invalid; the message gives the cause, the file and the line
     */
    public RadiusDictionary withFile(Path file) throws IOException {
        Declarations more = declarations.copy();
        FreeRadiusFile.read(file, more);
        return new RadiusDictionary(more);
    }

    /** Internal: detects the FreeRADIUS format from the start of a file, or from the files in a folder. */
    public static boolean isFreeRadiusFormat(Path file) {
        return DictionaryText.isFreeRadiusFormat(file);
    }

    /** Finds the attribute with this name, ignoring letter case. */
    public Optional<RadiusAttribute> attribute(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    /**
     * Returns the attribute for a numeric name, such as {@code Attr-200}, {@code Attr-26.9.1}, {@code Vendor-9-Attr-1}
     * or {@code Attr-241.1}, or empty for a name of any other form. Its values are raw octets, including any tag.
     *
     * @throws IllegalArgumentException if a number in the name is out of range
     */
    public Optional<RadiusAttribute> rawAttribute(String name) {
        String dotted = name.toLowerCase(Locale.ROOT).replaceFirst("^vendor-([0-9]+)-attr-", "attr-26.$1.");
        if (!dotted.matches("attr-[0-9]{1,10}(\\.[0-9]{1,10}){0,6}")) {
            return Optional.empty();
        }
        Position position = Position.ofDotted(
                Stream.of(dotted.substring("attr-".length()).split("\\.", -1))
                        .map(Long::valueOf)
                        .toList(),
                this::formatOf);
        Declaration raw = new Declaration(
                name, position, RadiusType.OCTETS, false, false, RadiusAttribute.Encryption.NONE, false);
        return Optional.of(new RadiusAttribute(raw, Map.of(), Map.of()));
    }

    /** Finds the top-level attribute with this type number and vendor. Use a {@code vendorId} of 0 for the IETF. */
    public Optional<RadiusAttribute> attribute(long code, long vendorId) {
        return Optional.ofNullable(topLevel.get(key(code, vendorId)));
    }

    /**
     * Returns the extended attributes and TLVs within this top-level attribute, except for those that only contain
     * others.
     */
    public List<RadiusAttribute> members(long code, long vendorId) {
        return List.copyOf(members.getOrDefault(key(code, vendorId), List.of()));
    }

    /** Returns the format of this vendor's attributes, which is {@link VendorFormat#STANDARD} for an unknown vendor. */
    public VendorFormat formatOf(long vendorId) {
        return declarations.vendorFormats.getOrDefault(vendorId, VendorFormat.STANDARD);
    }
}
