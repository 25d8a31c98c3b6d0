package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.file.PageIndex.Slot;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A segment that takes pages through a buffer. One thread at a time writes, and any may read; the monitor guards the
 * buffer and the index, and is never held during I/O. A write that fails changes neither.
 */
final class OpenSegment extends PageSegment {
    private final long firstPage;
    private final int bufferBytes;
    private final PageIndex index;
    private final BytesOut buffer = new BytesOut(64);
    private long flushed;
    private long synced;

    /** Goes on after the pages of the index, which are durable. */
    OpenSegment(StoredFile file, long firstPage, PageIndex index, int bufferBytes) {
        super(file);
        this.firstPage = firstPage;
        this.index = index;
        this.bufferBytes = bufferBytes;
        this.flushed = index.end();
        this.synced = index.end();
    }

    static OpenSegment create(Volume volume, long firstPage) {
        StoredFile file = StoredFile.create(volume, FileKind.SEGMENT);
        return new OpenSegment(file, firstPage, new PageIndex(), volume.sizes().buffer());
    }

    void add(long id, byte[] page) {
        if (buffer.length() + page.length > bufferBytes) {
            flush();
        }
        int checksum = checksum(id, page, page.length);
        synchronized (this) {
            int before = buffer.length();
            try {
                buffer.bytes(page).int32(checksum);
                index.add(id, page.length);
            } catch (Error e) {
                buffer.truncate(before);
                throw e;
            }
        }
    }

    /** Makes the pages durable, and returns what the manifest may then say. */
    Manifest.Open sync() {
        flush();
        if (synced < flushed) {
            file().sync();
            synced = flushed;
        }
        return new Manifest.Open(file().id(), index.encode(), flushed);
    }

    /** Ends the file with its index, durably. Should the manifest not get to list the result, adding may go on. */
    SealedSegment seal() {
        flush();
        byte[] entries = index.encode();
        BytesOut trailer =
                new BytesOut(64).bytes(entries).int32(checksum(SealedSegment.INDEX_ID, entries, entries.length));
        file().write(flushed, trailer.buffer(), 0, trailer.length());
        file().sync();
        return new SealedSegment(
                file(),
                new Manifest.Sealed(file().id(), index.firstId(), index.lastId(), flushed, flushed + trailer.length()));
    }

    private void flush() {
        if (buffer.length() > 0) {
            file().write(flushed, buffer.buffer(), 0, buffer.length());
            synchronized (this) {
                flushed += buffer.length();
                buffer.truncate(0);
            }
        }
    }

    @Override
    long firstPage() {
        return firstPage;
    }

    @Override
    synchronized long bytes() {
        return index.end();
    }

    @Override
    synchronized PageIndex index() {
        return index.copy();
    }

    @Override
    synchronized @Nullable Slot find(long id) {
        return index.find(id);
    }

    @Override
    byte[] stored(Slot slot) {
        synchronized (this) {
            if (slot.offset() >= flushed) {
                int start = (int) (slot.offset() - flushed);
                return Arrays.copyOfRange(buffer.buffer(), start, start + slot.storedBytes());
            }
        }
        return super.stored(slot);
    }
}
