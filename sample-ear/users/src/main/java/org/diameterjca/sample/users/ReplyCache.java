package org.diameterjca.sample.users;

import java.util.List;
import java.util.function.Supplier;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Command;
import org.jspecify.annotations.Nullable;

/**
 * The AVPs of the reply lists that logins have used lately, for the lists that are the same for every login. Any thread
 * may use it: its entries are immutable, and a lost one is only made again.
 */
final class ReplyCache {
    private static final int SLOTS = 1 << 14;

    private record Cached(List<ReplyItem> items, Command command, List<Avp> avps) {}

    private final @Nullable Cached[] slots = new Cached[SLOTS];

    @SuppressWarnings("ReferenceEquality") // entries with the same items share one list
    List<Avp> avpsOf(List<ReplyItem> items, Command command, Supplier<List<Avp>> making) {
        int slot = (System.identityHashCode(items) + command.code()) & (SLOTS - 1);
        Cached cached = slots[slot];
        if (cached == null || cached.items != items || !cached.command.equals(command)) {
            cached = new Cached(items, command, List.copyOf(making.get()));
            slots[slot] = cached;
        }
        return cached.avps;
    }
}
