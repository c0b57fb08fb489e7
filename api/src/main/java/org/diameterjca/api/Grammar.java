package org.diameterjca.api;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rules for which AVPs a command or a Grouped AVP may contain, and how often (RFC 6733 sections 3.2 and 4.4). It is
 * meant for generated classes.
 */
public final class Grammar {
    /** The rule for one AVP. A {@code fixed} AVP must come first. A {@code max} of 0 forbids the AVP. */
    public record Rule(AvpDefinition<?> avp, int min, int max, boolean fixed) {}

    /** Whether it ends in {@code *[ AVP ]}. */
    final boolean extensible;

    final Rule[] rules;

    /** Indexes into {@link #rules}. */
    final int[] required;

    private final AvpTable<Integer> indexes = new AvpTable<>();

    /** Creates a grammar from its rules. An extensible grammar ends in {@code *[ AVP ]}, so it allows other AVPs. */
    public Grammar(boolean extensible, Rule... rules) {
        this.extensible = extensible;
        this.rules = rules.clone();
        this.required =
                IntStream.range(0, rules.length).filter(i -> rules[i].min() > 0).toArray();
        for (int i = 0; i < rules.length; i++) {
            indexes.put(rules[i].avp().key(), i);
        }
    }

    /** The index of the AVP's rule, or -1. */
    int indexOf(long key) {
        Integer index = indexes.get(key);
        return index == null ? -1 : index;
    }

    boolean names(AvpDefinition<?> avp) {
        int index = indexOf(avp.key());
        return index >= 0 && rules[index].max() > 0;
    }

    boolean requires(AvpDefinition<?> avp) {
        int index = indexOf(avp.key());
        return index >= 0 && rules[index].min() > 0;
    }

    /** This grammar, with that AVP no longer required. */
    Grammar withOptional(AvpDefinition<?> avp) {
        return new Grammar(
                extensible,
                Stream.of(rules)
                        .map(rule -> rule.avp().key() == avp.key()
                                ? new Rule(rule.avp(), 0, rule.max(), rule.fixed())
                                : rule)
                        .toArray(Rule[]::new));
    }

    int maxOf(AvpDefinition<?> avp) {
        int index = indexOf(avp.key());
        if (index >= 0) {
            return rules[index].max();
        }
        return extensible ? Integer.MAX_VALUE : 0;
    }
}
