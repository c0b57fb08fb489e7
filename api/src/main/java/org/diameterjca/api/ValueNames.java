package org.diameterjca.api;

import java.util.List;
import java.util.Map;

/** The names that a dictionary file gives to the values of a 32-bit AVP. */
record ValueNames(Map<Integer, String> byCode) {
    private static final int MAX_LISTED = 30;

    /** Like a standard enumeration: "INITIAL_REQUEST (1)". */
    String format(int code, String number) {
        String name = byCode.get(code);
        return name == null ? number : name + " (" + number + ")";
    }

    int code(String name) {
        String wanted = Notation.lettersAndDigits(name);
        List<Integer> codes = byCode.entrySet().stream()
                .filter(value -> Notation.lettersAndDigits(value.getValue()).equalsIgnoreCase(wanted))
                .map(Map.Entry::getKey)
                .toList();
        if (codes.size() > 1) {
            throw new IllegalArgumentException("'" + name + "' matches each of " + codes + "; give the number");
        }
        if (codes.isEmpty()) {
            throw new IllegalArgumentException("'" + name + "' is not one of "
                    + (byCode.size() > MAX_LISTED ? "its " + byCode.size() + " names" : byCode.values()));
        }
        return codes.get(0);
    }
}
