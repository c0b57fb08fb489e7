package org.diameterjca.core.support;

import java.util.Arrays;
import java.util.Locale;
import java.util.random.RandomGenerator;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Message;
import org.diameterjca.api.WireAccess;
import org.jspecify.annotations.Nullable;

/**
 * Interns DiameterIdentities by their octets, so that the few names in a node's traffic are checked, decoded and put in
 * lower case once. Any thread may use it: its entries are immutable, and a lost one is only made again.
 */
public final class IdentityCache {
    private static final int SLOT_BITS = 12;

    /** A host or realm. */
    public static final class Identity {
        /** The AVP from its flags on, with its padding. */
        private final int[] words;

        private final String name;
        private final long hash;

        private Identity(int[] words, String name, long hash) {
            this.words = words;
            this.name = name;
            this.hash = hash;
        }

        /** In lower case. */
        public String name() {
            return name;
        }

        /** Keyed, so that no peer can choose it. */
        public long hash() {
            return hash;
        }
    }

    private static final Identity ABSENT = new Identity(new int[0], "", 0);

    private final @Nullable Identity[] slots = new Identity[1 << SLOT_BITS];
    private final long secret;

    public IdentityCache(RandomGenerator random) {
        this.secret = random.nextLong();
    }

    /** Its name is empty if the AVP is absent. Throws an {@link InvalidMessageException} if it is no identity. */
    public Identity of(Message message, AvpDefinition<String> definition) {
        int offset = WireAccess.offsetOf(message, definition);
        if (offset < 0) {
            return ABSENT;
        }
        int start = offset + Integer.BYTES;
        int count = ((WireAccess.intAt(message, start) & 0xffffff) - 1) / Integer.BYTES;
        long hash = secret;
        for (int i = 0; i < count; i++) {
            hash = Long.rotateLeft(
                    (hash ^ WireAccess.intAt(message, start + i * Integer.BYTES)) * 0x9e3779b97f4a7c15L, 29);
        }
        int slot = (int) ((hash * 0x9e3779b97f4a7c15L) >>> -SLOT_BITS);
        Identity known = slots[slot];
        if (known == null || !matches(known.words, message, start, count)) {
            String name = message.get(definition).toLowerCase(Locale.ROOT);
            int[] words = new int[count];
            Arrays.setAll(words, i -> WireAccess.intAt(message, start + i * Integer.BYTES));
            known = new Identity(words, name, hash);
            slots[slot] = known;
        }
        return known;
    }

    private static boolean matches(int[] words, Message message, int start, int count) {
        int difference = words.length ^ count;
        for (int i = 0; i < count && difference == 0; i++) {
            difference = words[i] ^ WireAccess.intAt(message, start + i * Integer.BYTES);
        }
        return difference == 0;
    }
}
