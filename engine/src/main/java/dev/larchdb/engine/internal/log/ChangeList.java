package dev.larchdb.engine.internal.log;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.space.Keys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keys that were added and removed, in the order of the edits and in the form that the log stores.
 *
 * <p>An entry is twice the key's length, plus one if it was added, and then the key. Only edits that changed
 * something are listed, so the entries for one key alternate, and the list can be undone from its end.
 */
public final class ChangeList {
    private final BytesOut entries = new BytesOut(0);
    private boolean anyAdded;
    private boolean anyRemoved;

    public void add(boolean added, byte[] key, int length) {
        entries.number(2L * length + (added ? 1 : 0)).bytes(key, 0, length);
        anyAdded |= added;
        anyRemoved |= !added;
    }

    public int bytes() {
        return entries.length();
    }

    /** Drops the entries that were added since {@link #bytes()} had this value. */
    public void truncate(int bytes) {
        entries.truncate(bytes);
    }

    public Reader reader(int from) {
        return new Reader(entries.buffer(), from, entries.length());
    }

    /** Returns where each entry from a position on starts. */
    public int[] positions(int from) {
        int[] positions = new int[16];
        int count = 0;
        for (Reader reader = reader(from); reader.skip(); count++) {
            if (count == positions.length) {
                positions = Arrays.copyOf(positions, 2 * count);
            }
            positions[count] = reader.entry;
        }
        return Arrays.copyOf(positions, count);
    }

    /** Returns the list without the entries that cancel each other, which leaves each key at most once. */
    public ChangeList net() {
        boolean[] cancelled = findCancelled();
        return cancelled == null ? this : select(cancelled, false);
    }

    /** Returns the entries that {@link #net()} leaves out. */
    public ChangeList cancelled() {
        boolean[] cancelled = findCancelled();
        return cancelled == null ? new ChangeList() : select(cancelled, true);
    }

    /** Tells for each entry whether another cancels it, or returns null if there is no such pair. */
    private boolean @Nullable [] findCancelled() {
        if (!anyAdded || !anyRemoved) {
            return null;
        }
        int[] positions = positions(0);
        int[] table = new int[Integer.highestOneBit(positions.length + 1) * 4];
        boolean[] cancelled = new boolean[positions.length];
        boolean any = false;
        byte[] buffer = entries.buffer();
        Reader reader = reader(0);
        for (int i = 0; reader.skip(); i++) {
            int slot = reader.hash() & (table.length - 1);
            while (table[slot] != 0 && !reader.hasKeyOf(buffer, positions[table[slot] - 1])) {
                slot = (slot + 1) & (table.length - 1);
            }
            if (table[slot] != 0 && !cancelled[table[slot] - 1]) {
                cancelled[table[slot] - 1] = true;
                cancelled[i] = true;
                any = true;
            }
            table[slot] = i + 1;
        }
        return any ? cancelled : null;
    }

    private ChangeList select(boolean[] cancelled, boolean wanted) {
        ChangeList selected = new ChangeList();
        Reader reader = reader(0);
        for (int i = 0; reader.next(); i++) {
            if (cancelled[i] == wanted) {
                selected.add(reader.added, reader.key, reader.length);
            }
        }
        return selected;
    }

    void writeTo(BytesOut out) {
        out.bytes(entries.buffer(), 0, entries.length());
    }

    /** Reads entries one after the other. A malformed one gives an {@link IllegalArgumentException}. */
    public static final class Reader {
        private final BytesIn in;
        private byte[] key = {};
        private int entry;
        private int start;
        private int length;
        private boolean added;

        Reader(byte[] bytes, int from, int to) {
            in = new BytesIn(bytes, from, to);
        }

        public boolean next() {
            if (!skip()) {
                return false;
            }
            if (length > key.length) {
                key = new byte[2 * length];
            }
            System.arraycopy(in.buffer(), start, key, 0, length);
            return true;
        }

        /** Moves as {@link #next()} does, but leaves {@link #key()} as it was. */
        public boolean skip() {
            if (in.remaining() == 0) {
                return false;
            }
            entry = in.position();
            int header = in.numberUpTo(2 * Keys.MAX_BYTES + 1);
            added = (header & 1) == 1;
            length = header >> 1;
            if (length == 0) {
                throw new IllegalArgumentException("a key is empty");
            }
            start = in.skip(length);
            return true;
        }

        public boolean added() {
            return added;
        }

        public byte[] key() {
            return key;
        }

        public int length() {
            return length;
        }

        public byte[] copyKey() {
            return Arrays.copyOfRange(in.buffer(), start, start + length);
        }

        private int hash() {
            int hash = 0;
            for (int i = start; i < start + length; i++) {
                hash = (hash + in.buffer()[i]) * 0x9E3779B1;
            }
            return hash ^ (hash >>> 15);
        }

        private boolean hasKeyOf(byte[] buffer, int position) {
            Reader other = new Reader(buffer, position, start);
            return other.skip()
                    && Arrays.equals(buffer, start, start + length, buffer, other.start, other.start + other.length);
        }
    }
}
