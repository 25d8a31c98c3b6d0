package dev.larchdb.engine.internal.storage.file;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static dev.larchdb.engine.internal.storage.StorageContract.pageSet;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Uses storage directly, in ways and at rates that a database on top would seldom reach. */
final class StorageLife implements Crashes.Life {
    private final List<LogRecord> commits = new ArrayList<>();
    private final Map<Long, byte[]> durablePages = new TreeMap<>();
    private final Map<Long, byte[]> newPages = new TreeMap<>();
    private long acknowledged;
    private long durable;
    private long prunedBefore = 1;
    private byte[] checkpoint;
    private byte[] nextCheckpoint;
    private String activity = "recovery";
    private FileStorage storage;

    @Override
    public Crashes.Life successor(boolean powerLost) {
        StorageLife next = new StorageLife();
        next.commits.addAll(commits);
        next.durablePages.putAll(durablePages);
        next.acknowledged = powerLost ? durable : acknowledged;
        next.durable = durable;
        next.prunedBefore = prunedBefore;
        next.checkpoint = checkpoint;
        next.nextCheckpoint = nextCheckpoint;
        return next;
    }

    @Override
    public void recover(SimulatedDisk disk) {
        activity = "recovery";
        storage = disk.storage();
        long last = storage.lastCommit();
        assertTrue(last >= acknowledged, "a commit was lost");
        assertTrue(last <= commits.size(), "a commit came back");
        assertTrue(storage.firstCommit() <= prunedBefore, "too much was pruned");
        commits.subList((int) last, commits.size()).clear();
        acknowledged = last;
        durable = last;
        List<LogRecord> found = storage.read(storage.firstCommit(), Integer.MAX_VALUE);
        assertEquals(last + 1 - storage.firstCommit(), found.size());
        found.forEach(commit ->
                assertArrayEquals(commits.get((int) commit.number() - 1).body(), commit.body()));
        durablePages.forEach((id, page) -> assertArrayEquals(page, storage.getPage(id)));
        newPages.clear();
        if (!Arrays.equals(checkpoint, storage.checkpoint())) {
            assertArrayEquals(nextCheckpoint, storage.checkpoint());
        }
        checkpoint = storage.checkpoint();
        nextCheckpoint = checkpoint;
        storage.verify(problem -> fail(problem));
    }

    @Override
    public void work(Random random) {
        switch (random.nextInt(12)) {
            case 0, 1, 2, 3, 4 -> append(random);
            case 5 -> {
                activity = "syncLog";
                storage.syncLog();
                durable = acknowledged;
            }
            case 6, 7 -> putPages(random);
            case 8, 9 -> publish(random);
            case 10 -> sweep(random);
            default -> {
                activity = "prune";
                prunedBefore = Math.max(prunedBefore, acknowledged + 1 - random.nextInt(4));
                storage.prune(prunedBefore);
            }
        }
    }

    private void append(Random random) {
        boolean sync = random.nextBoolean();
        activity = sync ? "sync append" : "async append";
        for (int i = random.nextInt(4); i >= 0; i--) {
            // Equal lengths let a record that should be gone line up behind a newer one.
            int length = random.nextInt(10) == 0 ? random.nextInt(900) : 32;
            commits.add(new LogRecord(commits.size() + 1, 0, bytes(random.nextLong(), length)));
        }
        List<LogRecord> added = commits.subList((int) acknowledged, commits.size());
        try {
            assertTrue(storage.append(List.copyOf(added), sync));
        } catch (DiskFullException e) {
            added.clear();
            throw e;
        }
        acknowledged = commits.size();
        durable = sync ? acknowledged : durable;
    }

    private void putPages(Random random) {
        activity = "putPage";
        for (int i = random.nextInt(10); i >= 0; i--) {
            long id = storage.newPageId();
            byte[] page = bytes(random.nextLong(), random.nextInt(600));
            storage.putPage(id, page);
            newPages.put(id, page);
        }
        if (random.nextBoolean()) {
            activity = "syncPages";
            storage.syncPages();
            durablePages.putAll(newPages);
        }
    }

    private void publish(Random random) {
        activity = "publish";
        nextCheckpoint = bytes(random.nextLong(), 30);
        storage.publish(nextCheckpoint);
        checkpoint = nextCheckpoint;
        durable = acknowledged;
        durablePages.putAll(newPages);
    }

    private void sweep(Random random) {
        activity = "sweep";
        newPages.putAll(durablePages);
        newPages.keySet().removeIf(id -> random.nextInt(3) == 0);
        durablePages.keySet().retainAll(newPages.keySet());
        storage.sweep(pageSet(newPages.keySet()), storage.newPageId(), random.nextBoolean());
    }

    @Override
    public void close() {
        activity = "close";
        boolean sound = storage.trouble() == null || storage.trouble() instanceof DiskFullException;
        storage.close();
        durable = sound ? acknowledged : durable;
    }

    @Override
    public String activity() {
        return activity;
    }
}
