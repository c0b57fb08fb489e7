package org.diameterjca.api.dictionary;

import static org.diameterjca.api.dictionary.DictionaryModel.UNBOUNDED;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.diameterjca.api.dictionary.DictionaryModel.Rule;
import org.diameterjca.api.dictionary.DictionaryModel.Rules;

/** Collects the rules of a message or group of an XML file. No XML format can say {@code *[ AVP ]}, so all have it. */
final class XmlRules {
    /** Each agent may add one (RFC 6733 sections 6.7.1 and 6.7.2), whatever a file says. */
    private static final Set<String> ALWAYS_REPEATED = Set.of("route-record", "proxy-info");

    private final Map<String, Rule> rules = new LinkedHashMap<>();

    /** Of two rules for one AVP, the first counts. */
    void add(XmlElement element, String name, int min, int max) throws IOException {

        String key = name.toLowerCase(Locale.ROOT);
        if (min > max) {
            throw element.fault("the minimum of " + name + " is above its maximum");
        }
        if (!key.equals("avp")) {
            rules.putIfAbsent(
                    key,
                    new Rule(
                            name,
                            min,
                            max > 0 && ALWAYS_REPEATED.contains(key) ? UNBOUNDED : max,
                            false,
                            element.place()));
        }
    }

    Rules build() {
        return new Rules(List.copyOf(rules.values()), true);
    }
}
