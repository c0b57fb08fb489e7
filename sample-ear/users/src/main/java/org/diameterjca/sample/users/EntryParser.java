package org.diameterjca.sample.users;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.diameterjca.api.Dictionary;
import org.diameterjca.sample.users.UsersSyntax.PlacedItem;
import org.diameterjca.sample.users.UsersSyntax.RawEntry;

/**
 * Gives the items of a file's entries their meaning. An item that isn't supported might be a restriction, so its entry
 * rejects everyone whom the supported check items match. Most users have the same few items, which they then share.
 */
final class EntryParser {
    private static final int MAX_SHARED = 10_000;
    private static final List<Consumer<Profile>> REJECT_UNSUPPORTED =
            List.of(profile -> profile.refuse("an entry has an item that is not supported; see the log"));

    // Estimates of memory, in octets
    private static final int ENTRY_SIZE = 170;
    private static final int ITEM_SIZE = 64;
    private static final int CHECK_SIZE = 200;
    private static final int PATTERN_SIZE = 1500;

    private final Dictionary dictionary;
    private final Consumer<String> warnings;
    private final Map<String, AttributeName> names = new HashMap<>();
    private final Map<Item, Predicate<Profile>> sharedChecks = new HashMap<>();
    private final Map<Item, ReplyItem> sharedReplies = new HashMap<>();
    private final Map<List<ReplyItem>, List<ReplyItem>> sharedReplyLists = new HashMap<>();
    private int entries;
    private long octets;

    EntryParser(Dictionary dictionary, Consumer<String> warnings) {
        this.dictionary = dictionary;
        this.warnings = warnings;
    }

    /** About how much memory the entries so far take. */
    long octets() {
        return octets;
    }

    Entry parse(RawEntry raw) {
        octets += ENTRY_SIZE
                + raw.name().length()
                + (long) Integer.BYTES * raw.replies().size();
        return new Draft(raw).build();
    }

    private static <K, V> V shared(Map<K, V> known, K key, Function<K, V> maker) {
        if (known.size() >= MAX_SHARED) {
            known.clear();
        }
        return known.computeIfAbsent(key, maker);
    }

    /** An entry while its items are read. */
    private final class Draft {
        private final RawEntry raw;
        private final List<Predicate<Profile>> checks = new ArrayList<>();
        private final List<Consumer<Profile>> controls = new ArrayList<>();
        private final List<ReplyItem> replies = new ArrayList<>();
        private boolean fallsThrough;
        private boolean unsupported;

        Draft(RawEntry raw) {
            this.raw = raw;
        }

        Entry build() {
            raw.checks().forEach(placed -> read(placed, this::readCheck));
            raw.replies().forEach(placed -> read(placed, this::readReply));
            if (unsupported) {
                return new Entry(entries++, List.copyOf(checks), REJECT_UNSUPPORTED, List.of(), false);
            }
            List<ReplyItem> shared = shared(sharedReplyLists, List.copyOf(replies), first -> first);
            return new Entry(entries++, List.copyOf(checks), List.copyOf(controls), shared, fallsThrough);
        }

        private void read(PlacedItem placed, Consumer<PlacedItem> reader) {
            try {
                if (placed.item().kind() == Item.Kind.COMMAND) {
                    throw new IllegalArgumentException("no program is run");
                }
                reader.accept(placed);
            } catch (IllegalArgumentException e) {
                unsupported = true;
                warn(placed, placed.item() + " is not supported (" + e.getMessage() + "), so its entry rejects");
            }
        }

        private void warn(PlacedItem placed, String problem) {
            warnings.accept(raw.file() + " line " + placed.line() + ": " + problem);
        }

        private void readCheck(PlacedItem placed) {
            Item item = placed.item();
            Optional<Consumer<Profile>> control = Controls.of(item, dictionary);
            if (control.isPresent()) {
                octets += ITEM_SIZE + item.value().length();
                // Of two such items in an entry, FreeRADIUS uses the first.
                if (raw.checks().stream()
                        .filter(other -> other.item().is(item.name()))
                        .findFirst()
                        .orElseThrow()
                        .equals(placed)) {
                    controls.add(control.get());
                }
            } else if (item.is("Hint") || item.is("Huntgroup-Name")) {
                // FreeRADIUS's stock file has these. Only its files hints and huntgroups can set them.
                warn(placed, item.name() + " is never set here, so its entry applies only if it rejects");
                if (raw.checks().stream().noneMatch(other -> Controls.rejects(other.item()))) {
                    checks.add(profile -> false);
                }
            } else if (!Controls.isHarmless(item, dictionary)
                    || !(Controls.sets(item) || item.operator().equals("="))) {
                readComparison(placed);
            }
        }

        private void readComparison(PlacedItem placed) {
            Item item = placed.item();
            if (Controls.sets(item)) {
                nameOf(item).parse(item.value());
                warn(placed, item + " always matches, as in FreeRADIUS; to compare, use ==");
                return;
            }
            checks.add(shared(sharedChecks, item, first -> {
                octets += (item.operator().endsWith("~") ? PATTERN_SIZE : CHECK_SIZE)
                        + item.value().length();
                if (item.is("Group") || item.is("Group-Name")) {
                    warn(placed, "the members of a Group come from /etc/group and /etc/passwd alone");
                }
                return Checks.of(item, dictionary);
            }));
        }

        private void readReply(PlacedItem placed) {
            Item item = placed.item();
            if (item.is("Fall-Through")) {
                fallsThrough = switch (item.value().toLowerCase(Locale.ROOT)) {
                    case "yes", "1" -> true;
                    case "no", "0" -> false;
                    default -> throw new IllegalArgumentException("its value is Yes or No");
                };
            } else if (!Controls.isHarmless(item, dictionary)) {
                replies.add(shared(sharedReplies, item, first -> {
                    octets += (item.kind() == Item.Kind.TEMPLATE ? PATTERN_SIZE : ITEM_SIZE)
                            + item.value().length();
                    return ReplyItem.of(item, nameOf(item), dictionary);
                }));
            }
        }

        private AttributeName nameOf(Item item) {
            return shared(names, item.name(), name -> AttributeName.of(name, dictionary));
        }
    }
}
