package dev.larchdb.engine.internal.storage.memory;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.PageSet;
import dev.larchdb.engine.internal.storage.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps the arrays that it is given. Nothing is durable, nothing can be damaged, and there is always room. */
public final class MemoryStorage implements Storage {
    private final Map<Long, LogRecord> log = new ConcurrentHashMap<>();
    private final Map<Long, byte[]> pages = new ConcurrentHashMap<>();
    private final AtomicLong logBytes = new AtomicLong();
    private final AtomicLong pageBytes = new AtomicLong();
    private final AtomicLong lastPageId = new AtomicLong();
    private volatile long lastPut;
    private volatile long firstCommit = 1;
    private volatile long lastCommit;
    private volatile byte @Nullable [] checkpoint;
    private volatile boolean closed;

    @Override
    public long firstCommit() {
        return firstCommit;
    }

    @Override
    public long lastCommit() {
        return lastCommit;
    }

    @Override
    public synchronized void startAfter(long commit) {
        requireOpen();
        if (lastCommit != 0) {
            throw new IllegalStateException("The log is in use: it has reached commit " + lastCommit);
        }
        firstCommit = commit + 1;
        lastCommit = commit;
    }

    @Override
    public synchronized boolean append(List<LogRecord> commits, boolean sync) {
        requireOpen();
        if (!LogRecord.continues(lastCommit, commits)) {
            return false;
        }
        for (LogRecord commit : commits) {
            log.put(commit.number(), commit);
            logBytes.addAndGet(commit.body().length);
        }
        lastCommit += commits.size();
        return true;
    }

    @Override
    public void syncLog() {}

    @Override
    public List<LogRecord> read(long from, int maxBytes) {
        requireOpen();
        List<LogRecord> found = new ArrayList<>();
        long bytes = 0;
        for (long number = from, last = lastCommit; number <= last; number++) {
            LogRecord commit = log.get(number);
            if (commit == null) {
                break;
            }
            bytes += commit.body().length;
            if (bytes > maxBytes && !found.isEmpty()) {
                break;
            }
            found.add(commit);
        }
        return found;
    }

    @Override
    public void prune(long before) {
        requireOpen();
        long from;
        long to;
        synchronized (this) {
            from = firstCommit;
            to = Math.max(from, Math.min(before, lastCommit + 1));
            firstCommit = to;
        }
        for (long number = from; number < to; number++) {
            LogRecord commit = log.remove(number);
            if (commit != null) {
                logBytes.addAndGet(-commit.body().length);
            }
        }
    }

    @Override
    public long newPageId() {
        return lastPageId.incrementAndGet();
    }

    @Override
    public void putPage(long id, byte[] page) {
        requireOpen();
        if (id <= lastPut) {
            throw new IllegalArgumentException("Page ids must ascend, but " + id + " follows " + lastPut);
        }
        lastPut = id;
        lastPageId.accumulateAndGet(id, Math::max);
        pages.put(id, page);
        pageBytes.addAndGet(page.length);
    }

    @Override
    public byte[] getPage(long id) {
        requireOpen();
        byte[] page = pages.get(id);
        if (page == null) {
            throw new DamagedDatabaseException(placeOfPage(id), "there is no such page");
        }
        return page;
    }

    @Override
    public String placeOfPage(long id) {
        return "page " + id + " in memory";
    }

    @Override
    public void syncPages() {}

    @Override
    public void sweep(PageSet live, long below, boolean thorough) {
        requireOpen();
        pages.forEach((id, page) -> {
            if (id < below && !live.contains(id)) {
                pages.remove(id);
                pageBytes.addAndGet(-page.length);
            }
        });
    }

    @Override
    public void publish(byte[] checkpoint) {
        requireOpen();
        this.checkpoint = checkpoint;
    }

    @Override
    public byte @Nullable [] checkpoint() {
        return checkpoint;
    }

    @Override
    public void reserve(long bytes) {}

    @Override
    public void requireRoom() {}

    @Override
    public @Nullable RuntimeException trouble() {
        return null;
    }

    @Override
    public long logBytes() {
        return logBytes.get();
    }

    @Override
    public long pageBytes() {
        return pageBytes.get();
    }

    @Override
    public void verify(Consumer<String> problems) {}

    @Override
    public void close() {
        closed = true;
        log.clear();
        pages.clear();
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The database is closed");
        }
    }
}
