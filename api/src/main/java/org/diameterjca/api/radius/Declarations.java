package org.diameterjca.api.radius;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All that dictionaries have declared so far. Of two attributes or values with one number, the later names it. */
final class Declarations {
    /** A name for one of an attribute's values. */
    record Value(Position position, String name, long number) {}

    final List<Declaration> attributes = new ArrayList<>();
    final List<Value> values = new ArrayList<>();
    final Map<String, Declaration> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final Map<String, Long> vendorIds = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final Map<Long, VendorFormat> vendorFormats = new HashMap<>();

    void add(Declaration attribute) {
        attributes.add(attribute);
        byName.put(attribute.name(), attribute);
    }

    Declarations copy() {
        Declarations copy = new Declarations();
        copy.attributes.addAll(attributes);
        copy.values.addAll(values);
        copy.byName.putAll(byName);
        copy.vendorIds.putAll(vendorIds);
        copy.vendorFormats.putAll(vendorFormats);
        return copy;
    }
}
