package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.storage.file.PageIndex.Slot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The pages, in a row of segments whose ranges of ids ascend. Only the last may be open.
 *
 * <p>A page keeps its id when a sweep moves it, so nothing that points to it changes. Readers take no lock: one whose
 * file is closed under it looks again, and finds the file that replaced it.
 */
final class PageStore {
    private final Volume volume;
    private final ManifestFile manifest;
    private final AtomicLong lastId;
    /** Guards writing to the open segment, and replacing the row. */
    private final ReentrantLock writing = new ReentrantLock();

    private volatile List<PageSegment> segments;
    private long lastPut;

    PageStore(Volume volume, ManifestFile manifest) {
        this.volume = volume;
        this.manifest = manifest;
        Manifest stored = manifest.current();
        lastPut = stored.lastPage();
        lastId = new AtomicLong(lastPut);
        List<PageSegment> row = new ArrayList<>();
        stored.segments().forEach(entry -> row.add(new SealedSegment(new StoredFile(volume, entry.file()), entry)));
        Manifest.Open open = stored.open();
        if (open != null) {
            PageIndex index =
                    PageIndex.read(new BytesIn(open.index()), open.length(), manifest.place(FileKind.HEADER_BYTES));
            StoredFile file = new StoredFile(volume, open.file());
            row.add(new OpenSegment(file, index.firstId(), index, volume.sizes().buffer()));
        }
        segments = row;
    }

    /** Frees the pages that were written and never made durable. */
    void recover() {
        OpenSegment open = open();
        if (open != null) {
            open.file().checkHeader();
            if (!volume.readOnly() && open.file().size() > open.bytes()) {
                open.file().truncate(open.bytes());
            }
        }
    }

    long newId() {
        return lastId.incrementAndGet();
    }

    List<PageSegment> segments() {
        return segments;
    }

    long bytes() {
        // Every commit asks, so this is no stream.
        long bytes = 0;
        for (PageSegment segment : segments) {
            bytes += segment.bytes();
        }
        return bytes;
    }

    void put(long id, byte[] page) {
        writing.lock();
        try {
            volume.requireWritable();
            if (id <= lastPut) {
                throw new IllegalArgumentException("Page ids must ascend, but " + id + " follows " + lastPut);
            }
            OpenSegment open = open();
            if (open != null && open.bytes() + page.length > volume.sizes().segment()) {
                seal(open);
                open = null;
            }
            if (open == null) {
                // It joins the row with its first page, as no manifest may list an empty segment.
                OpenSegment next = OpenSegment.create(volume, id);
                next.add(id, page);
                lastPut = id;
                replace(List.of(), next);
            } else {
                open.add(id, page);
                lastPut = id;
            }
            lastId.accumulateAndGet(id, Math::max);
        } catch (Error e) {
            // Before the lock is free, so that no sync publishes an index that disagrees with the bytes.
            volume.abandon(e);
            throw e;
        } finally {
            writing.unlock();
        }
    }

    byte[] get(long id) {
        while (true) {
            List<PageSegment> row = segments;
            PageSegment segment = holderOf(id, row);
            try {
                Slot slot = segment == null ? null : segment.find(id);
                if (segment == null || slot == null) {
                    throw new DamagedDatabaseException(manifest.place(0), "no segment holds page " + id);
                }
                return segment.read(slot);
            } catch (StorageException e) {
                if (segment == null || !segment.file().isClosed() || segments.contains(segment)) {
                    throw e;
                }
            }
        }
    }

    String placeOf(long id) {
        PageSegment segment = holderOf(id, segments);
        try {
            Slot slot = segment == null ? null : segment.find(id);
            if (segment != null && slot != null) {
                return segment.file().place(slot.offset()) + " (page " + id + ")";
            }
        } catch (StorageException e) {
            // The caller is reporting another error, which this one must not hide.
        }
        return "page " + id + " in " + volume.pathOf("");
    }

    /** Makes the pages so far durable, in one replacement of the manifest with the caller's own change. */
    void sync(UnaryOperator<Manifest> change) {
        writing.lock();
        try {
            OpenSegment open = open();
            Manifest.Open entry = open == null ? null : open.sync();
            manifest.update(current -> change.apply(current.withOpen(entry, lastPut)));
        } finally {
            writing.unlock();
        }
    }

    /** Replaces the manifest by one that lists just the segments of the row, with the caller's own change. */
    void mend(UnaryOperator<Manifest> change) {
        OpenSegment open = open();
        Manifest.Open entry = open == null ? null : open.sync();
        List<Manifest.Sealed> sealed = segments.stream()
                .filter(SealedSegment.class::isInstance)
                .map(segment -> ((SealedSegment) segment).entry())
                .toList();
        manifest.rewrite(
                current -> change.apply(new Manifest(current.logs(), sealed, entry, lastPut, current.checkpoint())));
    }

    void sweep(LongPredicate keep, boolean thorough) {
        for (SweepPlan.Run run :
                SweepPlan.of(segments, keep, thorough, volume.sizes().segment())) {
            rewrite(run.segments().stream().map(this::sealed).toList(), keep);
        }
    }

    /** Returns the sealed form of a segment that was in the row when the sweep began. */
    private SealedSegment sealed(PageSegment segment) {
        if (segment instanceof SealedSegment sealed) {
            return sealed;
        }
        writing.lock();
        try {
            PageSegment now = segments.stream()
                    .filter(other -> other.file().equals(segment.file()))
                    .findFirst()
                    .orElseThrow();
            return now instanceof OpenSegment open ? seal(open) : (SealedSegment) now;
        } catch (Error e) {
            volume.abandon(e);
            throw e;
        } finally {
            writing.unlock();
        }
    }

    private SealedSegment seal(OpenSegment open) {
        SealedSegment sealed = open.seal();
        manifest.update(current -> current.withOpen(null, lastPut).withSegments(Set.of(), sealed.entry()));
        replace(List.of(open), sealed);
        return sealed;
    }

    private void rewrite(List<SealedSegment> sources, LongPredicate keep) {
        Copy copy = new Copy();
        try {
            for (SealedSegment source : sources) {
                source.index().forEach(slot -> {
                    if (keep.test(slot.id())) {
                        copy.add(slot.id(), source.read(slot));
                    }
                });
            }
            SealedSegment result = copy.target == null ? null : copy.target.seal();
            Set<FileId> removed =
                    sources.stream().map(source -> source.file().id()).collect(Collectors.toSet());
            manifest.update(current -> current.withSegments(removed, result == null ? null : result.entry()));
            replace(sources, result);
        } catch (RuntimeException e) {
            if (copy.target != null) {
                copy.target.file().delete();
            }
            throw e;
        }
        sources.forEach(source -> source.file().delete());
    }

    /** The file that live pages move to, which is made only if there are any. */
    private final class Copy {
        private @Nullable OpenSegment target;

        void add(long id, byte[] page) {
            if (target == null) {
                target = OpenSegment.create(volume, id);
            }
            target.add(id, page);
        }
    }

    private void replace(List<? extends PageSegment> removed, @Nullable PageSegment added) {
        writing.lock();
        try {
            List<PageSegment> row = new ArrayList<>(segments);
            row.removeAll(Set.copyOf(removed));
            if (added != null) {
                row.add(added);
                row.sort(Comparator.comparingLong(PageSegment::firstPage));
            }
            segments = row;
        } finally {
            writing.unlock();
        }
    }

    private @Nullable OpenSegment open() {
        List<PageSegment> row = segments;
        return !row.isEmpty() && row.get(row.size() - 1) instanceof OpenSegment open ? open : null;
    }

    private static @Nullable PageSegment holderOf(long id, List<PageSegment> row) {
        int low = 0;
        int high = row.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (row.get(middle).firstPage() <= id) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low == 0 ? null : row.get(low - 1);
    }
}
