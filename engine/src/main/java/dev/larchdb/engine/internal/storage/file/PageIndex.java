package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.Checksum;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a segment's pages lie. For each page it has two varints: the distance of its id from the one before, and its
 * length. The heap holds those same three or so bytes a page, and a mark for every 32nd, from which a search starts.
 */
final class PageIndex {
    private static final int PAGES_PER_MARK = 32;
    private static final int MAX_PAGE_BYTES = 1 << 30;

    /** A page's place in its file, where its bytes are followed by their checksum. */
    record Slot(long id, long offset, int length) {
        int storedBytes() {
            return length + Checksum.BYTES;
        }
    }

    private BytesOut entries = new BytesOut(64);
    /** Triples of the id before a marked page, that page's offset, and its entry's index. */
    private long[] marks = new long[3];

    private int count;
    private long firstId;
    private long lastId;
    private long end = FileKind.HEADER_BYTES;

    /** Reads an index, which must describe pages that end exactly at the given offset. */
    static PageIndex read(BytesIn in, long end, String place) {
        try {
            return read(in, end);
        } catch (IllegalArgumentException e) {
            throw new DamagedDatabaseException(place, "this is no index of pages, as " + e.getMessage());
        }
    }

    private static PageIndex read(BytesIn in, long end) {
        PageIndex index = new PageIndex();
        while (in.remaining() > 0) {
            long id = in.numberAfter(index.lastId);
            long length = in.number();
            in.require(id > index.lastId && length <= MAX_PAGE_BYTES, "it has an impossible page");
            index.add(id, (int) length);
        }
        in.require(index.end == end && index.count > 0, "it does not match its segment's length");
        index.trim();
        return index;
    }

    void add(long id, int length) {
        if (count % PAGES_PER_MARK == 0) {
            int at = count / PAGES_PER_MARK * 3;
            if (at == marks.length) {
                marks = Arrays.copyOf(marks, 2 * at);
            }
            marks[at] = lastId;
            marks[at + 1] = end;
            marks[at + 2] = entries.length();
        }
        int before = entries.length();
        try {
            entries.number(id - lastId).number(length);
        } catch (Error e) {
            entries.truncate(before);
            throw e;
        }
        if (count++ == 0) {
            firstId = id;
        }
        lastId = id;
        end += length + Checksum.BYTES;
    }

    @Nullable
    Slot find(long id) {
        if (count == 0 || id < firstId || id > lastId) {
            return null;
        }
        int low = 0;
        int high = (count - 1) / PAGES_PER_MARK;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (marks[3 * middle] < id) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        BytesIn in = entriesFrom((int) marks[3 * low + 2]);
        long current = marks[3 * low];
        long offset = marks[3 * low + 1];
        while (true) {
            current += in.number();
            int length = (int) in.number();
            if (current >= id) {
                return current == id ? new Slot(id, offset, length) : null;
            }
            offset += length + Checksum.BYTES;
        }
    }

    void forEach(Consumer<Slot> action) {
        long id = 0;
        long offset = FileKind.HEADER_BYTES;
        for (BytesIn in = entriesFrom(0); in.remaining() > 0; ) {
            id += in.number();
            Slot slot = new Slot(id, offset, (int) in.number());
            action.accept(slot);
            offset += slot.storedBytes();
        }
    }

    boolean isEmpty() {
        return count == 0;
    }

    long firstId() {
        return firstId;
    }

    long lastId() {
        return lastId;
    }

    /** Returns the offset after the last page. */
    long end() {
        return end;
    }

    byte[] encode() {
        return entries.toBytes();
    }

    PageIndex copy() {
        return isEmpty() ? new PageIndex() : read(entriesFrom(0), end);
    }

    private void trim() {
        entries = new BytesOut(entries.length()).bytes(encode());
        marks = Arrays.copyOf(marks, ((count - 1) / PAGES_PER_MARK + 1) * 3);
    }

    private BytesIn entriesFrom(int position) {
        return new BytesIn(entries.buffer(), position, entries.length());
    }
}
