package dev.larchdb.engine;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.storage.file.Crashes;
import dev.larchdb.engine.internal.storage.file.FileSizes;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;

/** Uses a database with small budgets, and remembers the items that each commit left. */
final class DatabaseLife implements Crashes.Life {
    private static final FileSizes SIZES = new FileSizes(4000, 1000, 16_000, 4000);
    private static final int GROUPS = 6;

    private final LarchOptions options;
    private final List<List<Item>> states = new ArrayList<>(List.of(List.of()));
    private int acknowledged;
    private int durable;
    private int purgedUpTo;
    private String activity = "recovery";
    private LarchDatabase db;
    private String key;
    private String previousKey;

    DatabaseLife(long seed, Durability durability) {
        this(LarchOptions.at(Path.of("simulated"))
                .durability(durability)
                .writers(seed % 5 < 2 ? Writers.QUEUED : Writers.OPTIMISTIC)
                .cacheSize(64 << 10)
                .maxTransactionSize(16 << 10)
                .checkpointSize(seed % 3 == 0 ? 2000 : 1 << 20)
                .historyRetention(seed % 2 == 0 ? Duration.ZERO : Duration.ofDays(1)));
    }

    private DatabaseLife(LarchOptions options) {
        this.options = options;
    }

    /** Returns a life that is encrypted, and that now and then changes its key. */
    DatabaseLife encrypted() {
        key = UserKey.generate();
        previousKey = key;
        return this;
    }

    @Override
    public Crashes.Life successor(boolean powerLost) {
        DatabaseLife next = new DatabaseLife(options);
        next.states.addAll(states.subList(1, states.size()));
        next.acknowledged = powerLost ? durable : acknowledged;
        next.durable = durable;
        next.purgedUpTo = purgedUpTo;
        next.key = key;
        next.previousKey = previousKey;
        return next;
    }

    @Override
    public void recover(SimulatedDisk disk) {
        activity = "recovery";
        open(disk);
        int last = Math.toIntExact(db.read(Snapshot::commitNumber));
        assertTrue(last >= acknowledged, "a commit was lost");
        assertTrue(last < states.size(), "a commit came back");
        states.subList(last + 1, states.size()).clear();
        acknowledged = last;
        durable = last;
        int oldest = (int) db.history().oldest();
        assertTrue(options.historyRetention().isZero() || oldest <= purgedUpTo, "history was lost");
        for (int commit : new TreeSet<>(List.of(oldest, (oldest + last) / 2, last))) {
            try (Snapshot snapshot = db.history().snapshotAt(commit)) {
                assertTrue(states.get(commit).equals(snapshot.scan(Item.of()).toList()), "a commit has wrong items");
            }
        }
        assertEquals(List.of(), db.verify());
        if (key != null && last % 4 == 0) {
            close();
            activity = "change of key";
            key = UserKey.generate();
            open(disk);
        }
    }

    private void open(SimulatedDisk disk) {
        LarchOptions keyed = key == null ? options : options.encryptionKey(key).previousEncryptionKey(previousKey);
        db = LarchDatabase.open(keyed, FileStorage.open(disk, SIZES, false, keyed.credentials()), false);
        // From here on the new key alone must do.
        previousKey = key;
    }

    @Override
    public void work(Random random) {
        switch (random.nextInt(14)) {
            case 0 -> commit("bulk commit", 30 + random.nextInt(40), random);
            case 1, 2 -> maintain("checkpoint", db::checkpoint);
            case 3, 4 -> maintain("compaction", db::compact);
            case 5 -> {
                purgedUpTo = acknowledged;
                maintain("purge", db::purgeHistory);
            }
            default -> commit("commit", 1 + random.nextInt(3), random);
        }
    }

    private void maintain(String what, Runnable work) {
        activity = what;
        work.run();
        durable = acknowledged;
    }

    private void commit(String what, int inserts, Random random) {
        activity = what;
        TreeSet<Item> items = new TreeSet<>(states.get(acknowledged));
        try (Transaction tx = db.begin(TransactionOptions.defaults().bulk(what.startsWith("bulk")))) {
            if (random.nextInt(3) == 0 && items.size() < 20 * GROUPS) {
                Item group = Item.of((long) random.nextInt(GROUPS));
                tx.deleteAll(group);
                items.removeIf(item -> item.startsWith(group));
            }
            for (int i = random.nextInt(1 + inserts); i > 0 && !items.isEmpty(); i--) {
                tx.delete(random.nextBoolean() ? items.pollFirst() : items.pollLast());
            }
            for (int i = 0; i < inserts; i++) {
                Item item = Item.of((long) random.nextInt(GROUPS), bytes(random.nextLong(), 250));
                tx.insert(item);
                items.add(item);
            }
            states.add(List.copyOf(items));
            assertEquals(acknowledged + 1, tx.commit());
        } catch (DiskFullException e) {
            states.subList(acknowledged + 1, states.size()).clear();
            throw e;
        }
        acknowledged++;
        durable = options.durability() == Durability.SYNC ? acknowledged : durable;
    }

    @Override
    public void close() {
        activity = "close";
        boolean sound = db.statistics()
                .trouble()
                .filter(e -> !(e instanceof DiskFullException))
                .isEmpty();
        db.close();
        durable = sound ? acknowledged : durable;
    }

    @Override
    public String activity() {
        return activity;
    }
}
