package dev.larchdb.engine.internal.replica;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.ReplicaStatus;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.item.Item;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What the tests of replicas share. */
public final class Replicas {
    private Replicas() {}

    /** Returns options that ship at once, and under which a hundred rows are a commit by reference. */
    public static LarchOptions options(Path directory, String url) {
        return LarchOptions.at(directory)
                .replica(url)
                .replicaInterval(Duration.ofMillis(10))
                .maxTransactionSize(16 << 10);
    }

    public static void put(LarchDatabase db, long row, long version) {
        db.write(tx -> set(tx, row, version));
    }

    /** Replaces the rows from 0 on. */
    public static void putAll(LarchDatabase db, long rows, long version) {
        db.write(TransactionOptions.defaults().bulk(true), tx -> {
            LongStream.range(0, rows).forEach(row -> set(tx, row, version));
        });
    }

    private static void set(Transaction tx, long row, long version) {
        tx.deleteAll(Item.of("row", row));
        tx.insert(Item.of("row", row, version, bytes(row * 7919 + version, 300)));
    }

    public static List<Item> items(LarchDatabase db) {
        return db.read(snapshot -> snapshot.scan(Item.of()).toList());
    }

    public static List<Item> items(Path directory) {
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.at(directory).readOnly(true))) {
            return items(db);
        }
    }

    public static ReplicaStatus status(LarchDatabase db) {
        return db.statistics().replica().orElseThrow();
    }

    public static void awaitShipped(LarchDatabase db) {
        await(() -> status(db).commit().orElse(-1) == db.history().latest(), () -> status(db));
    }

    public static void await(BooleanSupplier condition) {
        await(condition, () -> "");
    }

    private static void await(BooleanSupplier condition, Supplier<Object> state) {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() > deadline) {
                throw new AssertionError("This did not come about in a minute. " + state.get());
            }
            LockSupport.parkNanos(2_000_000);
        }
    }

    /** Returns the files below a directory whose names end so. */
    public static List<Path> files(Path directory, String ending) {
        File[] children = directory.toFile().listFiles();
        return children == null
                ? List.of()
                : Stream.of(children)
                        .flatMap(child -> child.isDirectory()
                                ? files(child.toPath(), ending).stream()
                                : Stream.of(child.toPath())
                                        .filter(file -> file.toString().endsWith(ending)))
                        .sorted()
                        .toList();
    }

    public static long size(List<Path> files) {
        return files.stream().mapToLong(file -> file.toFile().length()).sum();
    }

    public static Path copy(Path from, Path to) throws IOException {
        for (Path file : files(from, "")) {
            Path target = to.resolve(from.relativize(file));
            Files.createDirectories(target.getParent());
            Files.copy(file, target);
        }
        return to;
    }

    public static void delete(Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
