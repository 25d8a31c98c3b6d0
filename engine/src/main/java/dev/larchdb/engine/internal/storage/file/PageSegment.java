package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.storage.Checksum;
import dev.larchdb.engine.internal.storage.file.PageIndex.Slot;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file of the pages in one range of ids: a header, each page followed by its checksum, and once it is sealed the index
 * followed by its checksum. A page's checksum is bound to the file's salt and the page's id.
 */
abstract sealed class PageSegment permits SealedSegment, OpenSegment {
    private final StoredFile file;

    PageSegment(StoredFile file) {
        this.file = file;
    }

    final StoredFile file() {
        return file;
    }

    /** Returns an id that is not above any of this segment's, and is above all of the segment before. */
    abstract long firstPage();

    abstract long bytes();

    /** Returns the index of the pages so far, which will not change. */
    abstract PageIndex index();

    abstract @Nullable Slot find(long id);

    /** Returns the bytes of a page and its checksum. */
    byte[] stored(Slot slot) {
        byte[] stored = new byte[slot.storedBytes()];
        file.read(slot.offset(), stored, 0, stored.length);
        return stored;
    }

    final byte[] read(Slot slot) {
        byte[] stored = stored(slot);
        if (ByteBuffer.wrap(stored).getInt(slot.length()) != checksum(slot.id(), stored, slot.length())) {
            throw file.damage(slot.offset(), "page " + slot.id() + " fails its checksum");
        }
        return Arrays.copyOf(stored, slot.length());
    }

    final int checksum(long id, byte[] bytes, int length) {
        return Checksum.at(file.id().salt(), id, bytes, 0, length);
    }

    /** Reports each bad page, and throws if the file's header or index is bad. */
    void verify(Consumer<String> problems) {
        file.checkHeader();
        index().forEach(slot -> {
            try {
                read(slot);
            } catch (DamagedDatabaseException e) {
                problems.accept(String.valueOf(e.getMessage()));
            }
        });
    }
}
