package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.storage.Storage;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Loads pages on demand, and keeps those in memory within a size.
 *
 * <p>A hit takes no lock and looks nothing up, as the body hangs from its {@link Page}. Written pages wait in a ring;
 * when room is needed, the oldest that was not read since the last round loses its body. The unwritten pages of the
 * latest commit count against the same size, and so does what has been decoded from leaves, which waits in the same ring.
 */
public final class PageCache {
    private static final int STRIPES = 16;
    private static final int STRIDE = 16;
    private static final int LOOKUPS_PER_FORM = 64;

    private final Storage storage;
    private final long capacity;
    private final AtomicLong unwritten = new AtomicLong();
    private final LongAdder misses = new LongAdder();

    // Plain increments, each thread mostly in its own cache line: a count may be lost, but no read waits for one.
    private final long[] hits = new long[(STRIPES + 1) * STRIDE];

    private int ringCapacity = 16;
    private ArrayDeque<Resident> ring = new ArrayDeque<>(ringCapacity);
    private volatile long cached;
    private volatile int period;

    /** How many pages were read from storage while the cache was nearly full. Threads may lose counts. */
    private volatile int shortages;

    public PageCache(Storage storage, long capacity) {
        this.storage = storage;
        this.capacity = capacity;
    }

    /** Counts the pages that a commit has added to the unwritten ones. */
    public void addUnwritten(long bytes) {
        if (unwritten.addAndGet(bytes) + cached > capacity) {
            trim();
        }
    }

    public long unwrittenBytes() {
        return unwritten.get();
    }

    /** Notes that a checkpoint begins, and returns what to give to {@link #endCheckpoint} when its pages are written. */
    public synchronized long beginCheckpoint() {
        period = period + 1;
        return unwritten.get();
    }

    public void endCheckpoint(long written) {
        unwritten.addAndGet(-written);
    }

    public long bytes() {
        return cached + unwritten.get();
    }

    /** Returns how many reads of a leaf found it in memory. */
    public long hits() {
        long sum = 0;
        for (long stripe : hits) {
            sum += stripe;
        }
        return sum;
    }

    /** Returns how many reads of a leaf went to storage. */
    public long misses() {
        return misses.sum();
    }

    int period() {
        return period;
    }

    Storage storage() {
        return storage;
    }

    byte[] leaf(Page page) {
        if (page.body instanceof byte[] leaf) {
            hit(page);
            return leaf;
        }
        misses.increment();
        return (byte[]) load(page, false);
    }

    Branch branch(Page page) {
        if (page.body instanceof Branch branch) {
            touch(page);
            return branch;
        }
        return (Branch) load(page, true);
    }

    /** Returns a page's body without giving it a place in the cache, for a walk that visits each page once. */
    Object peek(Page page, boolean branch) {
        Object body = page.body;
        return body != null ? body : read(page.id, branch);
    }

    /**
     * Returns a leaf that is to be decoded. It gets no place in a cache that is nearly full, since a scan of a large table
     * would push out everything else, and also the far smaller forms that spare the next scan these reads.
     */
    byte[] leafToDecode(Page page) {
        if (page.body != null || !isNearlyFull()) {
            return leaf(page);
        }
        misses.increment();
        return (byte[]) peek(page, false);
    }

    /** Returns what has been decoded from the keys under a prefix in a leaf. */
    Leaves.@Nullable Decoded form(Page page, byte[] prefix, Class<?> kind) {
        KeptForm kept = KeptForm.find(page.kept, prefix, kind);
        Leaves.Decoded form = kept == null ? null : kept.form;
        if (kept != null && form != null) {
            hit(kept);
        }
        return form;
    }

    /**
     * As {@link #form}, for a form that is larger than its leaf and only saves time. The leaf counts as used in its place,
     * so the form is the first to go.
     */
    Leaves.@Nullable Decoded spareForm(Page page, byte[] prefix, Class<?> kind) {
        KeptForm kept = KeptForm.find(page.kept, prefix, kind);
        Leaves.Decoded form = kept == null ? null : kept.form;
        if (form != null) {
            hit(page);
        }
        return form;
    }

    /**
     * Counts a lookup in a leaf, and tells whether it has earned a spare form: it has had as many as decoding it costs, and
     * meanwhile no page was missed in a full cache. Threads may lose each other's counts.
     */
    boolean earnsForm(Page page) {
        int now = shortages;
        if (page.countedSince != now) {
            page.countedSince = now;
            page.lookups = 0;
        }
        if (++page.lookups < LOOKUPS_PER_FORM) {
            return false;
        }
        page.lookups = 0;
        return true;
    }

    /**
     * Returns a leaf as it is stored, if one lookup is better made there: the leaf is not in memory, it would push out
     * another, and it has not been wanted lately. Otherwise returns null.
     */
    byte @Nullable [] storedToVisit(Page page) {
        if (page.body != null || !isNearlyFull() || !storage.readsLocally()) {
            return null;
        }
        int now = shortages;
        boolean lately = Integer.toUnsignedLong(now - page.countedSince) <= capacity / 4 / Leaf.MAX_BYTES;
        page.countedSince = now;
        if (lately) {
            return null;
        }
        shortages = now + 1;
        misses.increment();
        return storage.getPage(page.id);
    }

    private boolean isNearlyFull() {
        return bytes() >= capacity - capacity / 8;
    }

    /** Keeps what has been decoded, in place of anything earlier. */
    synchronized void keepForm(Page page, byte[] prefix, Class<?> kind, Leaves.Decoded form) {
        KeptForm kept = KeptForm.find(page.kept, prefix, kind);
        if (kept == null) {
            kept = new KeptForm(prefix, kind, page.kept);
            page.kept = kept;
        }
        if (!kept.isInMemory()) {
            enqueue(kept);
        }
        cached = cached - kept.release() + KeptForm.weigh(form);
        kept.form = form;
        trim();
    }

    /** Takes in a page that has just been written. */
    synchronized void admit(Page page, long id, Object body) {
        enqueue(page);
        page.id = id;
        cached = cached + Page.weigh(body);
        trim();
    }

    private void enqueue(Resident resident) {
        if (ring.size() == ringCapacity) {
            // A deque that runs out of heap while it grows by itself forgets all that it holds.
            ArrayDeque<Resident> larger = new ArrayDeque<>(2 * ringCapacity);
            larger.addAll(ring);
            ring = larger;
            ringCapacity *= 2;
        }
        ring.addLast(resident);
    }

    /** Takes a written page's body, and what was decoded from it, out of memory. */
    synchronized void drop(Page page) {
        if (page.id != 0) {
            long bytes = page.release();
            for (KeptForm kept = page.kept; kept != null; kept = kept.next) {
                bytes += kept.release();
            }
            cached = cached - bytes;
        }
    }

    synchronized void forgetDropped() {
        ring.removeIf(resident -> !resident.isInMemory());
    }

    @SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
    private void hit(Resident leaf) {
        touch(leaf);
        hits[(((int) Thread.currentThread().getId() & (STRIPES - 1)) + 1) * STRIDE]++;
    }

    private static void touch(Resident resident) {
        if (!resident.used) {
            resident.used = true;
        }
    }

    /** Brings leaves into memory with one request to storage. */
    void loadLeaves(List<Page> leaves) {
        List<byte[]> stored = leaves.isEmpty()
                ? List.of()
                : storage.getPages(leaves.stream().map(leaf -> leaf.id).toList());
        for (int i = 0; i < stored.size(); i++) {
            keep(leaves.get(i), decode(leaves.get(i).id, stored.get(i), false), false);
        }
    }

    private Object load(Page page, boolean branch) {
        return keep(page, read(page.id, branch), branch);
    }

    private Object keep(Page page, Object body, boolean branch) {
        synchronized (this) {
            if (page.body == null) {
                shortages = shortages + (isNearlyFull() ? 1 : 0);
                page.body = body;
                page.used = branch;
                admit(page, page.id, body);
            }
        }
        return body;
    }

    private Object read(long id, boolean branch) {
        return decode(id, storage.getPage(id), branch);
    }

    private Object decode(long id, byte[] stored, boolean branch) {
        try {
            Object body = PageCodec.decode(stored);
            if (body instanceof Branch != branch) {
                throw new IllegalArgumentException("it is not at the height where the tree has it");
            }
            return body;
        } catch (IllegalArgumentException e) {
            throw new DamagedDatabaseException(storage.placeOfPage(id), "this is no page, as " + e.getMessage());
        }
    }

    private synchronized void trim() {
        // While unwritten pages pass their budget, the written ones keep a quarter of the room to work in.
        long room = Math.max(capacity / 4, capacity - unwritten.get());
        long bytes = cached;
        for (int chances = ring.size(); bytes > room && !ring.isEmpty(); ) {
            Resident oldest = ring.removeFirst();
            if (oldest.used && chances-- > 0) {
                oldest.used = false;
                ring.addLast(oldest);
            } else {
                bytes -= oldest.release();
            }
        }
        cached = bytes;
    }
}
