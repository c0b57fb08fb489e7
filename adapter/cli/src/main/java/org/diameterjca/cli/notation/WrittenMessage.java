package org.diameterjca.cli.notation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * A message as somebody wrote it.
 *
 * @param header any of {@link #HEADER_NAMES}
 */
record WrittenMessage(String place, Map<String, String> header, List<WrittenAvp> avps) {
    static final String COMMAND = "command";
    static final String CODE = "code";
    static final String APPLICATION = "application";
    static final String FLAGS = "flags";
    static final String END_TO_END = "endtoend";
    static final Set<String> HEADER_NAMES = Set.of(COMMAND, CODE, APPLICATION, FLAGS, "hopbyhop", END_TO_END);

    static WrittenMessage empty(String place) {
        return new WrittenMessage(place, new HashMap<>(), new ArrayList<>());
    }

    static String normalized(String name) {
        return name.strip().replace("-", "").toLowerCase(Locale.ROOT);
    }

    void set(String name, String value, String at) throws NotationException {
        if (!HEADER_NAMES.contains(normalized(name))) {
            throw new NotationException(at, "'" + name + "' is not one of command, application, flags and avps");
        }
        if (header.put(normalized(name), value.strip()) != null) {
            throw new NotationException(at, "'" + name + "' is given twice");
        }
    }

    String get(String name) {
        return header.getOrDefault(name, "");
    }
}
