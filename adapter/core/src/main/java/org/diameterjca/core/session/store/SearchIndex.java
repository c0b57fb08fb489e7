package org.diameterjca.core.session.store;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.core.support.SessionIndex;

/**
 * An n-gram index for an operator's search among all sessions. Each block of 64 sessions has a Bloom filter of their
 * substrings, and the latest start among them. A search reads only the blocks that may have its text, the newest first.
 *
 * <p>Logins do no work for it: each search first adds the sessions that have changed since the last one. It takes the
 * lock of the sessions for one block at a time, so no login waits long. It needs 32 octets for each session, from the
 * first search on.
 */
public final class SearchIndex<V extends SessionSummary> {
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
    private static final int LONGEST_GRAM = 4;
    private static final int FILTER_BITS = 14;

    /** A Bloom filter can't forget a session, so it is made anew when it has taken this many. */
    private static final int MOST_ADDED = 2 * SessionIndex.BLOCK_SIZE;

    private final SessionIndex<V> sessions;
    private final Object lock;
    private final List<Block> blocks = new ArrayList<>();

    private static final class Block {
        final BitSet grams = new BitSet(1 << FILTER_BITS);
        long latestStart = Long.MIN_VALUE;
        int added;

        void add(SessionSummary session) {
            textsOf(session).forEach(text -> forEachGram(text, grams::set));
            latestStart = Math.max(latestStart, session.started());
            added++;
        }
    }

    private record Candidate<V extends SessionSummary>(SearchIndex<V> index, int block, long latestStart) {}

    /** The lock is the monitor that guards the sessions. */
    public SearchIndex(SessionIndex<V> sessions, Object lock) {
        this.sessions = sessions;
        this.lock = lock;
    }

    /** Without accents and letter case. Upper case makes one of "ß" and "ss", and of both sigmas. */
    static String fold(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > Byte.MAX_VALUE) {
                return ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                        .replaceAll("")
                        .toUpperCase(Locale.ROOT);
            }
        }
        return text.toUpperCase(Locale.ROOT);
    }

    static Stream<String> textsOf(SessionSummary session) {
        return Stream.of(session.user(), session.id(), session.host()).map(SearchIndex::fold);
    }

    /** Gives the filter's bit for each substring of up to {@link #LONGEST_GRAM} characters. */
    private static void forEachGram(String text, IntConsumer bit) {
        for (int start = 0; start < text.length(); start++) {
            int hash = 0;
            for (int i = start; i < Math.min(start + LONGEST_GRAM, text.length()); i++) {
                hash = (Integer.rotateLeft(hash, 5) + text.charAt(i)) * 0x9e3779b9;
                bit.accept(hash >>> (Integer.SIZE - FILTER_BITS));
            }
        }
    }

    /** Searches the sessions of all these indexes as one. */
    public static <V extends SessionSummary> List<V> search(List<SearchIndex<V>> indexes, SessionQuery query) {
        BitSet grams = new BitSet();
        forEachGram(query.text(), grams::set);
        PriorityQueue<Candidate<V>> candidates = new PriorityQueue<>(
                Comparator.<Candidate<V>>comparingLong(Candidate::latestStart).reversed());
        indexes.forEach(
                index -> candidates.addAll(index.blocksWith(grams.stream().toArray())));

        PriorityQueue<V> kept = new PriorityQueue<>(query.order().reversed());
        for (Candidate<V> next = candidates.poll(); next != null; next = candidates.poll()) {
            V oldest = kept.peek();
            if (kept.size() == query.limit() && (oldest == null || next.latestStart() < oldest.started())) {
                break;
            }
            next.index().read(next.block()).forEach(session -> query.offer(session, kept));
        }
        return kept.stream().sorted(query.order()).toList();
    }

    private List<Candidate<V>> blocksWith(int[] grams) {
        List<Candidate<V>> found = new ArrayList<>();
        for (int number = 0; ; number++) {
            synchronized (lock) {
                if (number >= sessions.blocks()) {
                    return found;
                }
                Block block = upToDate(number);
                if (hasAll(block.grams, grams)) {
                    found.add(new Candidate<>(this, number, block.latestStart));
                }
            }
        }
    }

    private static boolean hasAll(BitSet filter, int[] bits) {
        for (int bit : bits) {
            if (!filter.get(bit)) {
                return false;
            }
        }
        return true;
    }

    private Block upToDate(int number) {
        if (number == blocks.size()) {
            blocks.add(new Block());
        }
        List<V> changed = sessions.takeChanged(number);
        if (blocks.get(number).added + changed.size() > MOST_ADDED) {
            blocks.set(number, new Block());
            changed = sessions.inBlock(number);
        }
        changed.forEach(blocks.get(number)::add);
        return blocks.get(number);
    }

    private List<V> read(int block) {
        synchronized (lock) {
            return sessions.inBlock(block);
        }
    }
}
