package dev.larchdb.engine.internal.log;

import dev.larchdb.engine.internal.space.Subjects;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Leads from a {@linkplain Subjects subject} to the commits that may have changed it. It names every commit that did, and
 * seldom another. It lives in memory, and reads a block of the log when a search first comes there, so commits pay nothing.
 *
 * <p>A block is a sorted array with an entry for each subject of each commit: 22 bits of hash, and the commit's place in
 * the block. A commit with too many subjects is entered under their families, and a commit by reference under
 * {@link #EVERYTHING}. Beyond the budget the oldest blocks are dropped, and are read again by each search.
 */
public final class CommitIndex {
    public static final int BLOCK = 1024;

    private static final int PLACE = BLOCK - 1;
    private static final int EVERYTHING = 0;
    private static final int BLOCK_OVERHEAD = 32;

    private final long maxEntries;
    private final ReentrantLock lock = new ReentrantLock();
    private final NavigableMap<Long, Block> blocks = new TreeMap<>();
    private long entries;
    private @Nullable Stamp newest;
    private volatile boolean doubted;

    public CommitIndex(long maxBytes) {
        this.maxEntries = Math.min(maxBytes / Integer.BYTES, 1 << 28);
    }

    /** Returns the first commit of the block that holds a commit. */
    public static long blockOf(long commit) {
        return commit & ~(long) PLACE;
    }

    /** Returns what to look up for the keys under some prefixes, each of which starts with a whole subject. */
    public static int[] hashesOf(List<byte[]> prefixes) {
        int[] hashes = new int[2 * prefixes.size() + 1];
        int count = 0;
        for (byte[] prefix : prefixes) {
            hashes[count++] = Subjects.hash(prefix, Subjects.subjectLength(prefix, prefix.length));
            hashes[count++] = Subjects.hash(prefix, Subjects.familyLength(prefix, prefix.length));
        }
        hashes[count] = EVERYTHING;
        return hashes;
    }

    /** Notes that the log may no longer be the one that was read, as after a failover. The next search checks. */
    public void doubt() {
        doubted = true;
    }

    /**
     * Returns the places in a block of the commits that have one of the hashes.
     *
     * @param oldest the commit before the first that the log has
     * @param latest the last that it has
     */
    public BitSet find(int[] hashes, long block, CommitReader log, long oldest, long latest) {
        lock.lock();
        try {
            forgetStale(log, oldest, latest);
            return upToDate(block, log, oldest, latest).find(hashes);
        } finally {
            lock.unlock();
        }
    }

    private void forgetStale(CommitReader log, long oldest, long latest) {
        while (!blocks.isEmpty() && blocks.firstKey() + PLACE <= oldest) {
            dropOldest();
        }
        if (doubted) {
            doubted = false;
            boolean same = false;
            try {
                same = newest != null
                        && newest.number() > oldest
                        && newest.number() <= latest
                        && log.get(newest.number()).stamp().equals(newest);
            } finally {
                if (!same) {
                    blocks.clear();
                    entries = 0;
                    newest = null;
                }
            }
        }
    }

    private Block upToDate(long start, CommitReader log, long oldest, long latest) {
        Block known = blocks.get(start);
        long last = Math.min(start + PLACE, latest);
        if (known != null && known.last >= last) {
            return known;
        }
        Builder builder = new Builder(known == null ? new int[0] : known.sorted);
        for (CommitRecord commit : log.ascending(Math.max(oldest + 1, known == null ? start : known.last + 1), last)) {
            builder.add(commit);
            if (newest == null || commit.stamp().number() > newest.number()) {
                newest = commit.stamp();
            }
        }
        Block built = new Block(builder.sorted(), last);
        blocks.put(start, built);
        entries += built.weight() - (known == null ? 0 : known.weight());
        while (entries > maxEntries) {
            dropOldest();
        }
        return built;
    }

    private void dropOldest() {
        entries -= blocks.pollFirstEntry().getValue().weight();
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Block(int[] sorted, long last) {
        long weight() {
            return sorted.length + (long) BLOCK_OVERHEAD;
        }

        BitSet find(int[] hashes) {
            BitSet places = new BitSet();
            for (int hash : hashes) {
                int first = hash & ~PLACE;
                int at = Arrays.binarySearch(sorted, first);
                for (at = at < 0 ? -at - 1 : at; at < sorted.length && (sorted[at] & ~PLACE) == first; at++) {
                    places.set(sorted[at] & PLACE);
                }
            }
            return places;
        }
    }

    private final class Builder {
        private int[] all;
        private int count;

        Builder(int[] known) {
            all = Arrays.copyOf(known, known.length + 64);
            count = known.length;
        }

        void add(CommitRecord commit) {
            int place = (int) (commit.stamp().number() & PLACE);
            int before = count;
            if (commit.trees() != null) {
                enter(EVERYTHING, place);
            } else if (!addSubjects(commit, place, Math.min(maxEntries / 2, before + maxEntries / 8))) {
                count = before;
                familiesOf(commit).forEach(family -> enter(family, place));
            }
        }

        int[] sorted() {
            Arrays.sort(all, 0, count);
            int distinct = 0;
            for (int i = 0; i < count; i++) {
                if (i == 0 || all[i] != all[distinct - 1]) {
                    all[distinct++] = all[i];
                }
            }
            return Arrays.copyOf(all, distinct);
        }

        private boolean addSubjects(CommitRecord commit, int place, long limit) {
            for (ChangeList.Reader change = commit.changes(); count <= limit && change.next(); ) {
                int length = Subjects.subjectLength(change.key(), change.length());
                if (length > 0) {
                    enter(Subjects.hash(change.key(), length), place);
                }
            }
            return count <= limit;
        }

        private Set<Integer> familiesOf(CommitRecord commit) {
            Set<Integer> families = new HashSet<>();
            for (ChangeList.Reader change = commit.changes(); change.next(); ) {
                int length = Subjects.familyLength(change.key(), change.length());
                if (length > 0) {
                    families.add(Subjects.hash(change.key(), length));
                }
            }
            return families;
        }

        private void enter(int hash, int place) {
            int entry = (hash & ~PLACE) | place;
            if (count == 0 || all[count - 1] != entry) {
                all = count < all.length ? all : Arrays.copyOf(all, count + count / 2);
                all[count++] = entry;
            }
        }
    }
}
