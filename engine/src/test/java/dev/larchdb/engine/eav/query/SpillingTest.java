package dev.larchdb.engine.eav.query;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.ReadLimitException;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.ItemSpace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Queries whose working sets are many times their memory. */
class SpillingTest {
    private static final int TRACKS = 600;
    private static final Query ALL = Query.from("Track");
    private static final Query BY_PLAYS = ALL.orderBy(Order.ascending("plays"));
    private static final List<String> ID = List.of(Query.ID);
    private static final List<Long> IDS_BY_PLAYS = LongStream.rangeClosed(1, TRACKS)
            .boxed()
            .sorted(Comparator.comparing(id -> id % 7))
            .toList();

    @TempDir
    Path scratch;

    @Test
    void aReadOnlyDatabaseAndItsPastCanSpill(@TempDir Path directory) {
        long before;
        try (LarchDatabase database = Shop.open(TRACKS, LarchOptions.at(directory))) {
            before = database.history().latest();
            database.write(tx -> ALL.where(where("plays").is(6)).delete(tx));
        }
        try (LarchDatabase database =
                        LarchDatabase.open(cramped(LarchOptions.at(directory).readOnly(true)));
                Snapshot present = database.snapshot();
                Snapshot past = database.history().snapshotAt(before)) {
            assertThat(BY_PLAYS.ids(past)).isEqualTo(IDS_BY_PLAYS);
            assertThat(BY_PLAYS.ids(present))
                    .isEqualTo(IDS_BY_PLAYS.stream().filter(id -> id % 7 != 6).toList());
        }
    }

    @Test
    void aDatabaseInPostgresqlCanSpill() {
        try (LarchDatabase database = Shop.open(TRACKS, cramped(new Postgres().options()))) {
            assertThat(database.<List<Object>>read(BY_PLAYS::ids)).isEqualTo(IDS_BY_PLAYS);
        }
    }

    @Test
    void theScratchFileHasNoNameSoThatNoKillCanLeaveItBehind() {
        try (LarchDatabase database = shop();
                Snapshot snapshot = database.snapshot();
                Stream<?> running = started(snapshot)) {
            assertThat(openFiles()).as(running::toString).isOne();
            assertThat(scratch).isEmptyDirectory();
        }
    }

    @Test
    void theScratchFileGoesHoweverItsQueryEnds() {
        try (LarchDatabase database = shop()) {
            Stream<?> unclosed;
            try (Snapshot snapshot = database.snapshot()) {
                BY_PLAYS.limit(TRACKS - 1).ids(snapshot);
                assertThat(BY_PLAYS.stream(snapshot, ID).toList()).hasSize(TRACKS);
                started(snapshot).close();
                Keys.of(snapshot).limitReads(TRACKS);
                assertThatThrownBy(() -> BY_PLAYS.ids(snapshot)).isInstanceOf(ReadLimitException.class);
                assertThat(openFiles()).isZero();

                Keys.of(snapshot).limitReads(Long.MAX_VALUE);
                unclosed = started(snapshot);
                assertThat(openFiles()).isOne();
            }
            assertThat(openFiles()).as(unclosed::toString).isZero();
        }
    }

    @Test
    void theFilesOfDroppedStreamsAndListsGoWithTheGarbage() throws InterruptedException {
        try (LarchDatabase database = shop();
                Snapshot snapshot = database.snapshot()) {
            List<Object> held = new ArrayList<>(List.of(started(snapshot), byName(snapshot)));
            assertThat(openFiles()).as(() -> held.size() + " held").isEqualTo(2);

            held.clear();
            for (int attempt = 0; attempt < 300 && openFiles() > 0; attempt++) {
                System.gc();
                Thread.sleep(20);
            }
            assertThat(openFiles()).isZero();
        }
    }

    @Test
    void spilledGroupsAreAnOrdinaryListThatOutlivesItsDatabase() {
        List<Group> expected;
        List<Group> spilled;
        try (LarchDatabase roomy = Shop.open(TRACKS);
                LarchDatabase cramped = shop()) {
            expected = roomy.read(SpillingTest::byName);
            spilled = cramped.read(SpillingTest::byName);
        }

        assertThat(spilled).hasSize(TRACKS).isEqualTo(expected);
        assertThat(spilled.get(17)).isEqualTo(expected.get(17));
        assertThatThrownBy(() -> spilled.get(TRACKS)).isInstanceOf(IndexOutOfBoundsException.class);
        for (List<Group> groups : List.of(expected, spilled)) {
            Collections.reverse(groups);
            groups.add(groups.remove(3));
        }
        assertThat(spilled).isEqualTo(expected);
    }

    @Test
    void partialSumsAndAveragesAddUpExactly() {
        List<String> keys = List.of("tags", "plays");
        List<Aggregate> figures = List.of(
                Aggregate.sum("price"), Aggregate.avg("price"), Aggregate.sum("rating"), Aggregate.avg("rating"));
        try (LarchDatabase roomy = Shop.open(TRACKS);
                LarchDatabase cramped = shop()) {
            assertThat(cramped.<List<Group>>read(snapshot -> ALL.aggregate(snapshot, keys, figures)))
                    .isEqualTo(roomy.read(snapshot -> ALL.aggregate(snapshot, keys, figures)));
        }
    }

    @Test
    void anUpdateChangesEachEntityOnceThoughItMovesThemInTheIndex() {
        try (LarchDatabase database = shop()) {
            database.write(
                    tx -> ALL.where(where("seconds").greaterThan(0)).update(tx, List.of(Update.add("seconds", 50))));

            assertThat(database.<List<List<Object>>>read(snapshot -> ALL.select(snapshot, List.of("id", "seconds"))))
                    .hasSize(TRACKS)
                    .allMatch(row -> (Long) row.get(0) + 50 == (Integer) row.get(1));
        }
    }

    @Test
    void anUpdateThatBreaksARuleEverywhereIsRefusedWhole() {
        try (LarchDatabase database = shop()) {
            assertThatThrownBy(() -> database.write(tx -> ALL.update(tx, List.of(Update.set("name", "Same")))))
                    .isInstanceOf(DuplicateValueException.class)
                    .hasMessageContaining("\"Same\"");
            assertThat(database.<Long>read(ALL.where(where("name").is("Same"))::count))
                    .isZero();
        }
    }

    @Test
    void withNowhereToSpillALargeQuerySaysWhatToSetAndASmallOneAnswers() throws IOException {
        Path file = Files.createFile(scratch.resolve("no directory"));
        try (LarchDatabase database =
                Shop.open(TRACKS, cramped(LarchOptions.inMemory()).scratchDirectory(file))) {
            assertThatThrownBy(() -> database.read(BY_PLAYS::ids))
                    .isInstanceOf(StorageException.class)
                    .hasMessageContainingAll("no directory", "larch.queries.scratch-directory");
            assertThat(database.<List<Object>>read(BY_PLAYS.limit(3)::ids)).containsExactly(7L, 14L, 21L);
        }
    }

    private LarchDatabase shop() {
        return Shop.open(TRACKS, cramped(LarchOptions.inMemory()));
    }

    private LarchOptions cramped(LarchOptions options) {
        return options.queryMemory(8 << 10).scratchDirectory(scratch);
    }

    private static List<Group> byName(ItemSpace space) {
        return ALL.aggregate(space, List.of("name"), List.of(Aggregate.count(), Aggregate.sum("price")));
    }

    private static Stream<?> started(Snapshot snapshot) {
        Stream<?> stream = BY_PLAYS.stream(snapshot, ID);
        stream.iterator().next();
        return stream;
    }

    private long openFiles() {
        Path descriptors = Path.of("/proc/self/fd");
        assumeTrue(Files.isDirectory(descriptors), "Open files are counted only on Linux.");
        try (Stream<Path> all = Files.list(descriptors)) {
            return all.filter(this::leadsToScratch).count();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    private boolean leadsToScratch(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).startsWith(scratch.toRealPath());
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }
}
