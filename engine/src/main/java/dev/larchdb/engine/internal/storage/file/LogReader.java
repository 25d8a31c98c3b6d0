package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.storage.Checksum;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.file.LogExtent.Position;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Walks the records of one log file through a window, for one thread. */
final class LogReader {
    private static final int MAX_WINDOW = 32 << 10;

    private final StoredFile file;
    private final long end;
    private final ByteBuffer window;
    private long windowStart;
    private int windowLength;
    private long commit;
    private long offset;

    LogReader(StoredFile file, Position start, long end) {
        this.file = file;
        this.end = end;
        this.commit = start.commit();
        this.offset = start.offset();
        this.window = ByteBuffer.allocate((int) Math.min(MAX_WINDOW, Math.max(0, end - offset)));
    }

    Position position() {
        return new Position(commit, offset);
    }

    /** Returns the next record's header, or null if it is bad or its record does not fit the file. */
    @Nullable
    RecordHeader peek() {
        RecordHeader header = headerAt(offset, commit);
        return header != null && header.length() <= end - offset - RecordHeader.BYTES ? header : null;
    }

    /** Reads the record whose header was peeked at, and moves past it; or returns null if its body is bad. */
    @Nullable
    LogRecord take(RecordHeader header) {
        byte[] body = new byte[header.length()];
        long start = offset + RecordHeader.BYTES;
        if (body.length > window.capacity()) {
            file.read(start, body, 0, body.length);
        } else {
            window.get(show(start, body.length), body);
        }
        if (Checksum.of(body, 0, body.length) != header.bodyChecksum()) {
            return null;
        }
        pass(header);
        return new LogRecord(header.number(), header.token(), body);
    }

    /** Returns the header of a record that must be there. */
    RecordHeader header() {
        RecordHeader header = peek();
        if (header == null) {
            throw damage();
        }
        return header;
    }

    /** Reads a record that must be there. */
    LogRecord record(RecordHeader header) {
        LogRecord record = take(header);
        if (record == null) {
            throw damage();
        }
        return record;
    }

    void skipTo(long number) {
        while (commit < number) {
            pass(header());
        }
    }

    /** Tells whether any header further on was written when the commit at this position was already durable. */
    boolean wasSynced() {
        for (long at = offset + RecordHeader.BYTES; at + RecordHeader.BYTES <= end; at++) {
            RecordHeader later = headerAt(at, commit + (at - offset) / RecordHeader.BYTES);
            if (later != null && later.synced() >= commit) {
                return true;
            }
        }
        return false;
    }

    DamagedDatabaseException damage() {
        return file.damage(offset, "the record of commit " + commit + " fails its checksum");
    }

    private void pass(RecordHeader header) {
        offset += RecordHeader.BYTES + (long) header.length();
        commit++;
    }

    private @Nullable RecordHeader headerAt(long at, long highestNumber) {
        return at + RecordHeader.BYTES > end
                ? null
                : RecordHeader.read(
                        window, show(at, RecordHeader.BYTES), file.id().salt(), at, commit, highestNumber);
    }

    /** Brings bytes of the file into the window, and returns their index there. */
    private int show(long start, int length) {
        if (start < windowStart || start + length > windowStart + windowLength) {
            windowStart = start;
            windowLength = (int) Math.min(window.capacity(), end - start);
            file.read(start, window.array(), 0, windowLength);
        }
        return (int) (start - windowStart);
    }
}
