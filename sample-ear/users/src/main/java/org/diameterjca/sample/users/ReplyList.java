package org.diameterjca.sample.users;

import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Command;

/** The reply attributes of one login, which each matching entry changes as FreeRADIUS 3 does. */
final class ReplyList {
    /** An attribute with its value. */
    static final class Pair {
        final AttributeName name;
        final byte[] value;

        Pair(AttributeName name, byte[] value) {
            this.name = name;
            this.value = value;
        }
    }

    private final List<Pair> pairs = new ArrayList<>();

    /** The first entry's items while they are all there is, and are constants. Most logins never go beyond that. */
    private List<ReplyItem> unapplied = List.of();

    private final Profile profile;

    ReplyList(Profile profile) {
        this.profile = profile;
    }

    List<Avp> toAvps(Command command, ReplyCache cache) {
        return unapplied.isEmpty()
                ? ReplyAvps.of(pairs, command)
                : cache.avpsOf(unapplied, command, () -> ReplyAvps.of(pairs(), command));
    }

    private List<Pair> pairs() {
        List<ReplyItem> entry = unapplied;
        unapplied = List.of();
        applyNow(entry);
        return pairs;
    }

    List<byte[]> valuesOf(AttributeName name) {
        return pairs().stream()
                .filter(pair -> pair.name.isSameAs(name))
                .map(pair -> pair.value)
                .toList();
    }

    void clear() {
        unapplied = List.of();
        pairs.clear();
    }

    void apply(List<ReplyItem> entry) {
        if (pairs.isEmpty() && unapplied.isEmpty() && areConstants(entry)) {
            unapplied = entry;
        } else if (!entry.isEmpty()) {
            pairs();
            applyNow(entry);
        }
    }

    private static boolean areConstants(List<ReplyItem> entry) {
        for (int i = 0; i < entry.size(); i++) {
            if (!(entry.get(i).value() instanceof Checks.Constant)) {
                return false;
            }
        }
        return true;
    }

    /** An item sees only what earlier entries have added, and what no other item of its entry has replaced. */
    private void applyNow(List<ReplyItem> entry) {
        List<Pair> given = entry.stream()
                .map(item -> new Pair(item.name(), item.value().apply(profile)))
                .toList();
        List<Pair> earlier = new ArrayList<>(pairs);
        for (int i = 0; i < entry.size(); i++) {
            Pair pair = given.get(i);
            List<Pair> same = earlier.isEmpty()
                    ? List.of()
                    : earlier.stream()
                            .filter(old -> old.name.isSameAs(pair.name))
                            .toList();
            String operator = entry.get(i).operator();
            if (operator.equals("^=")) {
                pairs.add(0, pair);
            } else if (operator.equals("+=")
                    || (same.isEmpty() && List.of("=", ":=", "<=", ">=").contains(operator))) {
                pairs.add(pair);
            } else {
                for (Pair old : operator.equals(":=") ? same.subList(0, 1) : same) {
                    if (edit(old, operator, pair)) {
                        earlier.remove(old);
                    }
                }
            }
        }
    }

    /** Returns whether the old pair has been replaced or removed. */
    private boolean edit(Pair old, String operator, Pair pair) {
        int order = operator.equals("!*") ? 0 : pair.name.compare(old.value, pair.value);
        boolean replaces =
                operator.equals(":=") || (operator.equals("<=") && order > 0) || (operator.equals(">=") && order < 0);
        boolean removes =
                operator.equals("==") ? order != 0 : List.of("-=", "!=", "!*").contains(operator) && order == 0;
        if (replaces) {
            pairs.set(pairs.indexOf(old), pair);
        } else if (removes) {
            pairs.remove(old);
        }
        return replaces || removes;
    }
}
