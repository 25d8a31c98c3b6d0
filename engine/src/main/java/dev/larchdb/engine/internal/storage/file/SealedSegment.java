package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.storage.Checksum;
import dev.larchdb.engine.internal.storage.file.PageIndex.Slot;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A segment that will never change. Its index is read when it is first needed. */
final class SealedSegment extends PageSegment {
    /** Stands for a page id in the index's checksum; no page has it. */
    static final long INDEX_ID = 0;

    private final Manifest.Sealed entry;
    private volatile @Nullable PageIndex index;

    SealedSegment(StoredFile file, Manifest.Sealed entry) {
        super(file);
        this.entry = entry;
    }

    Manifest.Sealed entry() {
        return entry;
    }

    @Override
    long firstPage() {
        return entry.firstPage();
    }

    @Override
    long bytes() {
        return entry.length();
    }

    @Override
    PageIndex index() {
        PageIndex loaded = index;
        if (loaded == null) {
            loaded = readIndex();
            index = loaded;
        }
        return loaded;
    }

    @Override
    @Nullable
    Slot find(long id) {
        return index().find(id);
    }

    @Override
    void verify(Consumer<String> problems) {
        readIndex();
        super.verify(problems);
    }

    private PageIndex readIndex() {
        long start = entry.indexAt();
        byte[] bytes = new byte[(int) (entry.length() - start)];
        file().read(start, bytes, 0, bytes.length);
        int length = bytes.length - Checksum.BYTES;
        if (ByteBuffer.wrap(bytes).getInt(length) != checksum(INDEX_ID, bytes, length)) {
            throw file().damage(start, "the index of pages fails its checksum");
        }
        return PageIndex.read(new BytesIn(bytes, 0, length), start, file().place(start));
    }
}
