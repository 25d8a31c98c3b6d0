package dev.larchdb.bench;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Work whose cost should follow what it does, and not the size of what lies around it. */
final class Costs {
    private static final EntityDefinition TRACK = EntityDefinition.of("Track").with("name", Scalar.STRING);
    private static final int PER_COMMIT = 1000;

    private Costs() {}

    static void measure(Jmh unused, Report report) {
        indexBuilds(report);
        listEdits(report);
        pastStates(report);
    }

    private static void indexBuilds(Report report) {
        // The first build warms the compiler up.
        secondsToIndex(Scale.of(200_000));
        double few = secondsToIndex(Scale.of(200_000));
        double many = secondsToIndex(Scale.of(2_000_000));
        report.table("Building an index", "200,000 rows, s", "2,000,000 rows, s", "Ratio");
        report.row("on a random text", few, many, Report.times(many / few));
    }

    /** The budgets are those that a heap of 128 MB gives by default. */
    private static double secondsToIndex(int rows) {
        Path directory = Scale.newDirectory();
        LarchOptions options = options(directory).cacheSize(32 << 20).queryMemory(16 << 20);
        try (LarchDatabase db = LarchDatabase.open(options)) {
            fill(db, rows);
        }
        try (LarchDatabase db = LarchDatabase.open(options)) {
            long start = System.nanoTime();
            Schema.apply(db, List.of(TRACK.withIndex(IndexDefinition.on("name"))), Schema.UndeclaredIndexes.KEEP);
            db.checkpoint();
            return (System.nanoTime() - start) / 1e9;
        } finally {
            Scale.delete(directory);
        }
    }

    private static void listEdits(Report report) {
        int length = Scale.of(100_000);
        try (LarchDatabase db = LarchDatabase.open(options(Scale.newDirectory()))) {
            fill(db, length + PER_COMMIT);
            List<Long> list =
                    new ArrayList<>(LongStream.rangeClosed(1, length).boxed().toList());
            db.write(tx -> {
                Schema.of(tx).define(EntityDefinition.of("Playlist").with("tracks", Link.toList("Track")));
                Entities.of(tx).insert("Playlist", Map.of("id", 1L));
                Entities.of(tx).setLinks("Playlist", 1L, "tracks", list);
            });
            report.table("An edit of a list of 100,000", "Bytes logged");
            report.row("an insert at the front", bytesLogged(db, list, all -> all.add(0, length + 1L)));
            report.row("an insert in the middle", bytesLogged(db, list, all -> all.add(length / 2, length + 2L)));
            report.row("a swap", bytesLogged(db, list, all -> Collections.swap(all, 10, length - 10)));
        }
    }

    private static double bytesLogged(LarchDatabase db, List<Long> list, Consumer<List<Long>> edit) {
        long before = db.statistics().logBytes();
        edit.accept(list);
        db.write(tx -> Entities.of(tx).setLinks("Playlist", 1L, "tracks", list));
        return (double) (db.statistics().logBytes() - before);
    }

    private static void pastStates(Report report) {
        int rows = Scale.of(200_000);
        try (LarchDatabase db = LarchDatabase.open(options(Scale.newDirectory()).cacheSize(32 << 20))) {
            fill(db, rows);
            long first = db.history().latest();
            SplittableRandom random = new SplittableRandom(1);
            for (int commit = 0; commit < 100; commit++) {
                db.write(tx -> random.longs(rows / 100, 1, rows)
                        .forEach(id -> Entities.of(tx).patch("Track", id, Map.of("name", name(random)))));
            }
            report.table("Past states that are read in turn", "First round, ms a read", "From the third, µs a read");
            for (int states : new int[] {3, 30}) {
                long[] commits = LongStream.range(0, states)
                        .map(i -> first + 1 + i * 90 / states)
                        .toArray();
                double cold = nanosPerRead(db, commits, 1);
                nanosPerRead(db, commits, Scale.of(10_000));
                report.row(states + " states", cold / 1e6, nanosPerRead(db, commits, Scale.of(10_000)) / 1e3);
            }
        }
    }

    private static double nanosPerRead(LarchDatabase db, long[] commits, int rounds) {
        long start = System.nanoTime();
        for (int round = 0; round < rounds; round++) {
            for (long commit : commits) {
                try (Snapshot past = db.history().snapshotAt(commit)) {
                    Scale.expect(
                            "past tracks",
                            Entities.of(past).load("Track", 1L + round % 100).stream()
                                    .count(),
                            1);
                }
            }
        }
        return (double) (System.nanoTime() - start) / rounds / commits.length;
    }

    private static LarchOptions options(Path directory) {
        return LarchOptions.at(directory).durability(Durability.ASYNC);
    }

    private static void fill(LarchDatabase db, int rows) {
        Schema.apply(db, List.of(TRACK), Schema.UndeclaredIndexes.KEEP);
        SplittableRandom random = new SplittableRandom(rows);
        for (int done = 0; done < rows; done += PER_COMMIT) {
            db.write(tx -> {
                for (int i = 0; i < PER_COMMIT; i++) {
                    Entities.of(tx).insert("Track", Map.of("name", name(random)));
                }
            });
        }
    }

    private static String name(SplittableRandom random) {
        return new UUID(random.nextLong(), random.nextLong()).toString();
    }
}
