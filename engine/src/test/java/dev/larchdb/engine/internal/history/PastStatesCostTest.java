package dev.larchdb.engine.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.space.KeyHistory;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Past states that are read in turn are not made from the log again and again. */
class PastStatesCostTest {
    private static final int COMMITS = 200;
    private static final int PER_COMMIT = 50;
    private static final long SMALL_CACHE = 256 << 10;
    private static final long[] IN_TURN =
            LongStream.range(0, 20).map(i -> 5 + i * 7 % 20 * 9).toArray();

    @TempDir
    Path directory;

    private LarchOptions options() {
        return LarchOptions.at(directory).durability(Durability.ASYNC);
    }

    /** Each commit adds keys all over the tree, so no two states share much. */
    private static void fill(LarchDatabase db) {
        for (long commit = 1; commit <= COMMITS; commit++) {
            long number = commit;
            db.write(tx -> LongStream.range(0, PER_COMMIT).forEach(i -> tx.insert(item(i, number))));
        }
    }

    private static Item item(long place, long commit) {
        return Item.of(place, commit, "some text that takes up room");
    }

    private static long commitsReadFor(LarchDatabase db, long... commits) {
        KeyHistory<?> log = (KeyHistory<?>) db.history();
        long before = log.recordsRead();
        for (long commit : commits) {
            try (Snapshot past = db.history().snapshotAt(commit)) {
                assertThat(past.scan(Item.of()).count()).isEqualTo(commit * PER_COMMIT);
                assertThat(past.contains(item(7, commit))).isTrue();
            }
        }
        return log.recordsRead() - before;
    }

    @Test
    void statesThatFitInMemoryAreMadeOnce() {
        try (LarchDatabase db = LarchDatabase.open(options())) {
            fill(db);

            assertThat(commitsReadFor(db, IN_TURN)).isGreaterThan(100);
            assertThat(commitsReadFor(db, IN_TURN)).isZero();
        }
    }

    @Test
    void statesThatDoNotFitAreMadeTwiceAndOutliveACompaction() {
        try (LarchDatabase db = LarchDatabase.open(options().cacheSize(SMALL_CACHE))) {
            fill(db);
            commitsReadFor(db, IN_TURN);
            commitsReadFor(db, IN_TURN);
            db.write(tx -> tx.insert(Item.of("later")));
            db.compact();

            assertThat(commitsReadFor(db, IN_TURN)).isZero();
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void aReadOnlyDatabaseKeepsOnlyAsManyAsFit() {
        try (LarchDatabase db = LarchDatabase.open(options())) {
            fill(db);
        }
        try (LarchDatabase db = LarchDatabase.open(options().readOnly(true))) {
            commitsReadFor(db, IN_TURN);
            assertThat(commitsReadFor(db, IN_TURN)).isZero();
        }
        try (LarchDatabase db = LarchDatabase.open(options().readOnly(true).cacheSize(SMALL_CACHE))) {
            commitsReadFor(db, IN_TURN);
            commitsReadFor(db, IN_TURN);
            assertThat(commitsReadFor(db, IN_TURN)).isPositive();
        }
    }
}
