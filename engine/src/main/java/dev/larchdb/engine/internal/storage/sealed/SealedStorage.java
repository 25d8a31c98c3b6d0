package dev.larchdb.engine.internal.storage.sealed;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.health.Watchdog;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.seal.Sealer.Kind;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.PageSet;
import dev.larchdb.engine.internal.storage.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Seals the pages, commits and checkpoints on their way into another storage, and opens them on their way out. */
public final class SealedStorage implements Storage {
    private final Storage raw;
    private final Seal seal;

    private SealedStorage(Storage raw, Seal seal) {
        this.raw = raw;
        this.seal = seal;
    }

    /** Returns the plain view of a storage, which is the storage itself if there is nothing to seal. */
    public static Storage over(Storage raw, Seal seal) {
        return seal.encrypts() ? new SealedStorage(raw, seal) : raw;
    }

    public static LogRecord seal(Seal seal, LogRecord commit) {
        return new LogRecord(commit.number(), commit.token(), seal.seal(Kind.COMMIT, commit.number(), commit.body()));
    }

    public static LogRecord open(Seal seal, LogRecord stored) {
        byte[] body = seal.open(Kind.COMMIT, stored.number(), stored.body());
        if (body == null) {
            throw new DamagedDatabaseException(LogRecord.place(stored.number()), Seal.BROKEN);
        }
        return new LogRecord(stored.number(), stored.token(), body);
    }

    @Override
    public boolean append(List<LogRecord> commits, boolean sync) {
        return raw.append(sealed(commits), sync);
    }

    @Override
    public boolean appendBeforeSync(List<LogRecord> commits) {
        return raw.appendBeforeSync(sealed(commits));
    }

    private List<LogRecord> sealed(List<LogRecord> commits) {
        List<LogRecord> sealed = new ArrayList<>(commits.size());
        commits.forEach(commit -> sealed.add(seal(seal, commit)));
        return sealed;
    }

    @Override
    public List<LogRecord> read(long from, int maxBytes) {
        return raw.read(from, maxBytes).stream()
                .map(stored -> open(seal, stored))
                .toList();
    }

    @Override
    public void putPage(long id, byte[] page) {
        raw.putPage(id, seal.seal(Kind.PAGE, id, page));
    }

    @Override
    public byte[] getPage(long id) {
        return openPage(id, raw.getPage(id));
    }

    @Override
    public boolean readsLocally() {
        return raw.readsLocally();
    }

    @Override
    public List<byte[]> getPages(List<Long> ids) {
        List<byte[]> pages = new ArrayList<>(ids.size());
        for (byte[] stored : raw.getPages(ids)) {
            pages.add(openPage(ids.get(pages.size()), stored));
        }
        return pages;
    }

    private byte[] openPage(long id, byte[] stored) {
        byte[] page = seal.open(Kind.PAGE, id, stored);
        if (page == null) {
            throw new DamagedDatabaseException(raw.placeOfPage(id), Seal.BROKEN);
        }
        return page;
    }

    @Override
    public void publish(byte[] checkpoint) {
        raw.publish(seal.sealCheckpoint(checkpoint));
    }

    @Override
    public byte @Nullable [] checkpoint() {
        return seal.adopt(raw.checkpoint());
    }

    @Override
    public long firstCommit() {
        return raw.firstCommit();
    }

    @Override
    public long lastCommit() {
        return raw.lastCommit();
    }

    @Override
    public void startAfter(long commit) {
        raw.startAfter(commit);
    }

    @Override
    public void syncLog() {
        raw.syncLog();
    }

    @Override
    public void prune(long before) {
        raw.prune(before);
    }

    @Override
    public long newPageId() {
        return raw.newPageId();
    }

    @Override
    public String placeOfPage(long id) {
        return raw.placeOfPage(id);
    }

    @Override
    public void syncPages() {
        raw.syncPages();
    }

    @Override
    public void sweep(PageSet live, long below, boolean thorough) {
        raw.sweep(live, below, thorough);
    }

    @Override
    public void reserve(long bytes) {
        raw.reserve(bytes);
    }

    @Override
    public void requireRoom() {
        raw.requireRoom();
    }

    @Override
    public @Nullable RuntimeException trouble() {
        return raw.trouble();
    }

    @Override
    public Watchdog watchdog() {
        return raw.watchdog();
    }

    @Override
    public void mend() {
        raw.mend();
    }

    @Override
    public long logBytes() {
        return raw.logBytes();
    }

    @Override
    public long pageBytes() {
        return raw.pageBytes();
    }

    @Override
    public void verify(Consumer<String> problems) {
        raw.verify(problems);
    }

    @Override
    public void close() {
        raw.close();
    }
}
