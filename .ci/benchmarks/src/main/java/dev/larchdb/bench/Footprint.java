package dev.larchdb.bench;

import dev.larchdb.bench.tracks.Catalogue;
import dev.larchdb.bench.tracks.Stores;
import dev.larchdb.bench.tracks.TrackStore;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;

/** What the data takes on the disk and on the heap. */
final class Footprint {
    private static final double MB = 1 << 20;

    private Footprint() {}

    static void measure(Jmh unused, Report report) throws SQLException {
        Catalogue catalogue = new Catalogue(100_000);
        Path larch = Stores.LARCH.filled(catalogue);
        try (LarchDatabase db = LarchDatabase.open(larch)) {
            db.purgeHistory();
            db.compact();
        }
        Path h2 = Stores.JPA_H2.filled(catalogue);
        try (Connection connection = DriverManager.getConnection(Stores.h2Url(h2));
                Statement statement = connection.createStatement()) {
            statement.execute("SHUTDOWN COMPACT");
        }
        report.table("100,000 tracks on disk", "Larch, MB", "H2, MB", "Larch's share");
        report.row("compacted", size(larch) / MB, size(h2) / MB, Report.figure(100 * size(larch) / size(h2)) + "%");

        report.table("1,000,000 tracks", "Cache size, MB", "Heap after reading all, MB", "After 200,000 changes");
        Catalogue large = new Catalogue(1_000_000);
        for (long cache : new long[] {16 << 20, 64 << 20}) {
            Path directory = Stores.LARCH.filled(large);
            long idle = usedHeap();
            double read;
            try (LarchDatabase db =
                    LarchDatabase.open(LarchOptions.at(directory).cacheSize(cache))) {
                Stores.readAll(db);
                read = (usedHeap() - idle) / MB;
            }
            try (TrackStore store = Stores.larch(directory, cache)) {
                store.change(1, 1);
                idle = usedHeap();
                for (int i = 0; i < large.tracks() / 5; i++) {
                    store.change(large.randomTrack(), i);
                }
                report.row("heap that the database adds", cache / MB, read, (usedHeap() - idle) / MB);
            }
            Scale.delete(directory);
        }
    }

    private static long usedHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static double size(Path directory) {
        return (double) Arrays.stream(directory.toFile().listFiles())
                .mapToLong(File::length)
                .sum();
    }
}
