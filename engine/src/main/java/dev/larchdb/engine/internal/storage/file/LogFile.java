package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.file.LogExtent.Position;
import java.util.List;

/**
 * One file of the log: a header, then records, and zeros while it is being written.
 *
 * <p>A bad record past the last sync is a write that never returned and ends the log; one before it is damage. The
 * manifest tells how far the file was synced at the last checkpoint or close, and each record how far it was since.
 */
final class LogFile {
    private final StoredFile file;
    private final FileSizes sizes;
    private volatile LogExtent written;
    private volatile LogExtent synced;
    /** Where the last read ended, which is where a reader that follows the log starts its next. */
    private volatile Position resume;

    private long allocated;

    LogFile(StoredFile file, LogExtent durable, FileSizes sizes) {
        this.file = file;
        this.sizes = sizes;
        this.written = durable;
        this.synced = durable;
        this.resume = durable.end();
        this.allocated = durable.length();
    }

    StoredFile file() {
        return file;
    }

    LogExtent written() {
        return written;
    }

    LogExtent synced() {
        return synced;
    }

    /** Finds the records that the manifest does not know of. If {@code repair} is set, it makes them the durable end. */
    void recover(boolean repair) {
        file.checkHeader();
        allocated = file.size();
        LogReader reader = new LogReader(file, written.end(), allocated);
        long firstUnsure = written.next();
        for (RecordHeader header = reader.peek(); header != null; header = reader.peek()) {
            if (reader.take(header) == null) {
                break;
            }
            written = written.plus(header.length(), sizes.logStride());
            firstUnsure = Math.max(firstUnsure, header.synced() + 1);
        }
        if (reader.wasSynced()) {
            throw reader.damage();
        }
        if (repair) {
            writeAgain(readerAt(firstUnsure, written).position().offset());
            dropTail();
        }
    }

    /** After a failed fsync the system's cache may hold records that it will never write unless they are written anew. */
    private void writeAgain(long from) {
        long end = written.length();
        byte[] buffer = new byte[(int) Math.min(sizes.buffer(), end - from)];
        for (long at = from; at < end; at += buffer.length) {
            int length = (int) Math.min(buffer.length, end - at);
            file.read(at, buffer, 0, length);
            file.write(at, buffer, 0, length);
        }
    }

    /** Ends the file durably at its last record, so that no record beyond can come back behind a later one. */
    void dropTail() {
        trim();
        file.sync();
        synced = written;
    }

    void trim() {
        if (allocated > written.length()) {
            file.truncate(written.length());
            allocated = written.length();
        }
    }

    /** Writes the commits. If that fails, they do not count, but some may be in the file until {@link #dropTail()}. */
    void append(List<LogRecord> commits, BytesOut buffer) {
        LogExtent extent = written;
        long lastSynced = synced.next() - 1;
        long position = extent.length();
        buffer.truncate(0);
        for (LogRecord commit : commits) {
            byte[] body = commit.body();
            RecordHeader.of(commit, lastSynced).writeTo(buffer, file.id().salt(), extent.length());
            extent = extent.plus(body.length, sizes.logStride());
            if (buffer.length() + (long) body.length <= sizes.buffer()) {
                buffer.bytes(body);
            } else {
                position = write(position, buffer.buffer(), buffer.length());
                position = write(position, body, body.length);
                buffer.truncate(0);
            }
        }
        write(position, buffer.buffer(), buffer.length());
        written = extent;
    }

    private long write(long position, byte[] bytes, int length) {
        allocated = Math.max(allocated, position + length);
        file.write(position, bytes, 0, length);
        return position + length;
    }

    /** Lets the coming syncs overwrite blocks that the file has, which spares each a write to the system's journal. */
    void zeroAhead() {
        if (allocated == written.length()) {
            int length = (int) Math.min(sizes.buffer(), Math.max(allocated, sizes.buffer() / 8));
            if (!file.tryToZero(allocated, length)) {
                file.truncate(allocated);
                return;
            }
            allocated += length;
        }
    }

    /** Writes where the next record will be, to see whether that works. */
    void probe() {
        write(written.length(), new byte[RecordHeader.BYTES], RecordHeader.BYTES);
    }

    void sync() {
        LogExtent extent = written;
        if (extent.length() > synced.length()) {
            file.sync();
            synced = extent;
        }
    }

    /** Adds commits from the given one on while they fit, and returns the room that is left, negative if one did not fit. */
    long read(long from, long room, List<LogRecord> found) {
        LogExtent extent = written;
        LogReader reader = readerAt(from, extent);
        long left = room;
        for (long number = from; number < extent.next() && left >= 0; number++) {
            RecordHeader header = reader.header();
            left -= header.length();
            if (left >= 0 || found.isEmpty()) {
                found.add(reader.record(header));
            }
        }
        resume = reader.position();
        return left;
    }

    void verify() {
        file.checkHeader();
        LogExtent extent = written;
        LogReader reader = readerAt(extent.first(), extent);
        for (long number = extent.first(); number < extent.next(); number++) {
            reader.record(reader.header());
        }
    }

    private LogReader readerAt(long commit, LogExtent extent) {
        Position mark = extent.markFor(commit);
        Position last = resume;
        boolean nearer = last.commit() <= commit && last.commit() > mark.commit();
        LogReader reader = new LogReader(file, nearer ? last : mark, extent.length());
        reader.skipTo(commit);
        return reader;
    }
}
