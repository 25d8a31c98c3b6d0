package dev.larchdb.engine.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The log has commits that are dated later than the clock says it is. */
class WrongClockTest {
    private static final LarchOptions OPTIONS = LarchOptions.at(Path.of("simulated"));

    private final SimulatedDisk disk = new SimulatedDisk();

    private LarchDatabase open(LarchOptions options) {
        return TestDatabases.open(options, disk.storage(), false);
    }

    /** Adds commits as a process would whose clock is ahead by so many days at each. */
    private void commitDaysAhead(long... days) {
        try (Storage storage = disk.storage()) {
            for (long ahead : days) {
                long last = storage.lastCommit();
                long micros = Stamp.microsOf(Instant.now().plus(Duration.ofDays(ahead)));
                Stamp before = new Stamp(last, micros, 1000 * last);
                CommitRecord commit = CommitRecord.of(before, CommitRecord.Label.NONE, List.of());
                storage.append(List.of(commit.toLogRecord(0)), true);
            }
        }
    }

    private static void insert(LarchDatabase db, long n) {
        db.write(tx -> tx.insert(Item.of(n)));
    }

    private static List<Instant> times(LarchDatabase db) {
        return db.history().commits(1, db.history().latest()).map(Commit::time).toList();
    }

    @Test
    void thePresentIsTheLatestCommitEvenIfThatIsDatedNextYear() {
        commitDaysAhead(0);
        Instant before = Instant.now();
        commitDaysAhead(365);
        try (LarchDatabase db = open(OPTIONS)) {
            assertThat(db.history().commitAt(Instant.now())).isEqualTo(2);
            assertThat(db.history().commitAt(Instant.now().plusSeconds(3600))).isEqualTo(2);
            assertThat(db.history().commitAt(before)).isEqualTo(1);
        }
    }

    @Test
    void laterCommitsHaveTheRightTimeAndAllStayInOrderThroughCrashesAndCheckpoints() {
        commitDaysAhead(0, 365, 365, 366);
        List<Instant> times;
        try (LarchDatabase db = open(OPTIONS)) {
            Instant start = Instant.now();
            LongStream.range(0, 5).forEach(n -> insert(db, n));
            times = times(db);
            assertThat(times).isSorted().doesNotHaveDuplicates().allMatch(time -> !time.isAfter(Instant.now()));
            assertThat(times.get(4)).isAfter(start);
            assertThat(db.history().commit(5).changes().items()).hasSize(1);
            SimulatedDisk crashed = disk.afterPowerLoss(new Random(1));
            try (LarchDatabase recovered = TestDatabases.open(OPTIONS, crashed.storage(), false)) {
                assertThat(times(recovered)).isEqualTo(times);
            }
            db.compact();
        }
        try (LarchDatabase db = open(OPTIONS)) {
            assertThat(times(db)).isEqualTo(times);
            for (int commit = 1; commit <= times.size(); commit++) {
                try (Snapshot past = db.history().snapshotAt(times.get(commit - 1))) {
                    assertThat(past.commitNumber()).isEqualTo(commit);
                    assertThat(past.time()).isEqualTo(times.get(commit - 1));
                }
            }
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void retentionByAgeGoesOn() throws InterruptedException {
        commitDaysAhead(0, 365);
        try (LarchDatabase db = open(OPTIONS.historyRetention(Duration.ofMillis(20)))) {
            insert(db, 1);
            insert(db, 2);
            Thread.sleep(30);
            db.checkpoint();
            assertThat(db.history().oldest()).isEqualTo(4);
        }
    }

    @Test
    void aClockBehindAllThatIsKnownIsBelievedOnlyWhenNoHistoryIsAtStake() {
        commitDaysAhead(365, 365);
        try (LarchDatabase db = open(OPTIONS)) {
            insert(db, 1);
            assertThat(times(db)).allMatch(Instant.now()::isBefore);
            assertThat(db.history().commitAt(Instant.now())).isEqualTo(3);
        }
        try (LarchDatabase db = open(OPTIONS.historyRetention(Duration.ZERO))) {
            insert(db, 2);
            assertThat(db.<Instant>read(Snapshot::time)).isBeforeOrEqualTo(Instant.now());
        }
    }

    @Test
    void aClockThatIsSetBackIntoASteadyHistoryDatesNothingAnew() {
        commitDaysAhead(0, 1, 2, 3, 4);
        try (LarchDatabase db = open(OPTIONS)) {
            List<Instant> before = times(db);
            insert(db, 1);
            assertThat(times(db)).startsWith(before.toArray(Instant[]::new)).isSorted();
        }
    }
}
