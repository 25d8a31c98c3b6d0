package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.spill.Reservation;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.BitSet;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Leads one query from ids to the blocks under a prefix. Whole numbers mostly find theirs in a table, without a descent.
 *
 * <p>Decoding a leaf costs as much as many plain lookups, and may serve only one. So a lookup that finds nothing decoded
 * goes the plain way, and only every so many of them decode. Lookups that cluster soon have their block, and scattered ones
 * leave more for the next query each time.
 */
final class BlockDirectory<B extends LeafBlock> {
    private static final int LOOKUPS_PER_DECODING = 8;

    /** The ids are cut into stretches, and each has two places in the table: it may hold the border of two blocks. */
    private static final int FIRST_PLACES = 64;

    private static final int MOST_PLACES = 1 << 17;
    private static final int MOST_STRETCHES_OF_A_BLOCK = 16;

    /** An entry with its share of the table. */
    private static final long ENTRY_BYTES = 256;

    /** A block as this query knows it. */
    static final class Entry<B extends LeafBlock> {
        final B block;
        private final long first;
        private final long last;
        private @Nullable BitSet visited;

        private Entry(B block) {
            this.block = block;
            WholeNumbers ids = block.size > 0 && block.ids instanceof WholeNumbers whole ? whole : null;
            this.first = ids == null ? 1 : ids.number(0);
            this.last = ids == null ? 0 : ids.number(block.size - 1);
        }

        /** Returns the row of an id in a block whose ids count up by one from row to row, and else -1. */
        int denseRow(SoughtId id) {
            return last - first == block.size - 1 && covers(id.number()) ? (int) (id.number() - first) : -1;
        }

        /** Tells whether this is the first call for a row. */
        boolean visit(int row) {
            visited = visited == null ? new BitSet(block.size) : visited;
            boolean earlier = visited.get(row);
            visited.set(row);
            return !earlier;
        }

        private boolean covers(long id) {
            return id >= first && id <= last;
        }
    }

    private final Leaves<B> leaves;
    private final Reservation memory;
    private int version;
    private int plainLookups = LOOKUPS_PER_DECODING;

    private final IdentityHashMap<B, Entry<B>> known = new IdentityHashMap<>();
    private @Nullable Entry<B>[] table = newTable(FIRST_PLACES);
    private int taken;
    private int shift;
    private boolean full;

    /** Creates a directory whose blocks count as a query's memory, since the cache cannot take them from it. */
    BlockDirectory(Leaves<B> leaves, Reservation memory) {
        this.leaves = leaves;
        this.memory = memory;
        this.version = leaves.version();
    }

    /** Returns a block that has the id or else the gap where it would be, or null if the plain way is to be taken. */
    @Nullable
    Entry<B> find(SoughtId id) {
        if (version != leaves.version()) {
            forget();
        }
        if (id.isWhole()) {
            int place = place(id.number() >> shift);
            Entry<B> entry = table[place];
            if (entry != null && entry.covers(id.number())) {
                return entry;
            }
            entry = table[place + 1];
            if (entry != null && entry.covers(id.number())) {
                return entry;
            }
        }
        return descend(id);
    }

    private void forget() {
        known.clear();
        version = leaves.version();
        table = newTable(FIRST_PLACES);
        taken = 0;
        full = false;
        memory.close();
    }

    private @Nullable Entry<B> descend(SoughtId id) {
        KeyWriter key = id.key();
        B block = leaves.keptAt(key.buffer(), key.length());
        if (block == null) {
            if (plainLookups++ < LOOKUPS_PER_DECODING) {
                return null;
            }
            plainLookups = 0;
            block = leaves.at(key.buffer(), key.length());
        }
        Entry<B> entry = known.get(block);
        if (entry == null) {
            entry = new Entry<>(block);
            full = full || !memory.grow(block.weight() + ENTRY_BYTES);
            if (full) {
                return entry;
            }
            known.put(block, entry);
        }
        if (entry.covers(id.number())) {
            addToTable(entry, id.number());
        }
        return entry;
    }

    private void addToTable(Entry<B> entry, long id) {
        if (taken == 0) {
            // A stretch is from a quarter to a half of the first block's ids.
            shift = Math.max(0, Long.SIZE - 2 - Long.numberOfLeadingZeros(entry.last - entry.first));
        }
        if (taken > table.length / 4 && table.length < MOST_PLACES) {
            @Nullable Entry<B>[] smaller = table;
            table = newTable(4 * smaller.length);
            taken = 0;
            for (Entry<B> known : smaller) {
                if (known != null) {
                    enter(known, known.first);
                }
            }
        }
        enter(entry, id);
    }

    /** Enters a block for all its stretches, or if they are too many for that of one id. */
    private void enter(Entry<B> entry, long id) {
        long more = (entry.last >> shift) - (entry.first >> shift);
        boolean few = more >= 0 && more < MOST_STRETCHES_OF_A_BLOCK;
        for (long i = 0; i <= (few ? more : 0); i++) {
            long stretch = ((few ? entry.first : id) >> shift) + i;
            int place = place(stretch) + (entry.covers(stretch << shift) && entry.first != stretch << shift ? 0 : 1);
            taken += table[place] == null ? 1 : 0;
            table[place] = entry;
        }
    }

    private int place(long stretch) {
        return (int) (stretch << 1) & (table.length - 1);
    }

    @SuppressWarnings("unchecked")
    private static <B extends LeafBlock> @Nullable Entry<B>[] newTable(int places) {
        return (Entry<B>[]) new Entry<?>[places];
    }
}
