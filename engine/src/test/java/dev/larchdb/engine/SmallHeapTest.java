package dev.larchdb.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.error.TransactionTooLargeException;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs in another JVM, with 128 MB of heap and the default sizes. */
@Timeout(400)
class SmallHeapTest {
    private static final long ROWS = 680_000;
    private static final int ROW_BYTES = 2000;

    @TempDir
    Path directory;

    @Test
    void tenTimesTheHeapLoadsScansAndReopens() throws IOException {
        assertThat(ROWS * ROW_BYTES).isGreaterThan(10L * (128 << 20));
        assertThat(run("load")).containsExactly("loaded " + ROWS);
        assertThat(run("scan")).containsExactly("opening read little: true", "scanned " + ROWS, "the past has 1000");
    }

    @Test
    void aTransactionPastItsLimitIsRefusedBeforeMemoryRunsOut() throws IOException {
        assertThat(run("overfill")).containsExactly("refused", "stored 1");
    }

    @Test
    void whatATransactionReadIsKeptInBoundedMemoryHoweverLongTheKeys() throws IOException {
        assertThat(run("probe")).containsExactly("stored 1");
    }

    private String[] run(String job) throws IOException {
        try (ChildProcess child = new ChildProcess(Child.class, job, directory)) {
            return Stream.generate(child::readLine).takeWhile(Objects::nonNull).toArray(String[]::new);
        }
    }

    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            LarchOptions options = LarchOptions.at(Path.of(arguments[1])).durability(Durability.ASYNC);
            LarchDatabase db = LarchDatabase.open(options.historyMaxSize(200 << 20));
            switch (arguments[0]) {
                case "load" -> load(db);
                case "scan" -> scan(db);
                case "probe" -> probe(db);
                default -> overfill(db);
            }
            System.out.flush();
            // Ending without a close leaves the next opening a tail to replay.
            Runtime.getRuntime().halt(0);
        }

        /** Loads half in one bulk transaction, and half in ordinary ones. */
        private static void load(LarchDatabase db) {
            Random random = new Random(1);
            db.write(TransactionOptions.defaults().bulk(true), tx -> insert(tx, random, 0, ROWS / 2));
            for (long row = ROWS / 2; row < ROWS; row += 1000) {
                long first = row;
                db.write(tx -> insert(tx, random, first, first + 1000));
            }
            System.out.println("loaded " + db.statistics().keys());
        }

        private static void insert(Transaction tx, Random random, long from, long to) {
            LongStream.range(from, to).forEach(row -> tx.insert(RandomItems.noise(random, row, ROW_BYTES)));
        }

        private static void scan(LarchDatabase db) {
            System.out.println("opening read little: " + (db.statistics().cacheMisses() < 100));
            long[] next = {0};
            try (Snapshot snapshot = db.snapshot()) {
                snapshot.scan(Item.of()).forEach(item -> next[0] += item.get(0).equals(next[0]) ? 1 : 0);
            }
            System.out.println("scanned " + next[0]);
            // Undoing 90 commits goes through 180 MB of log.
            try (Snapshot past = db.history().snapshotAt(db.history().latest() - 90)) {
                System.out.println("the past has " + (past.count(Item.of()) - (ROWS - 91_000)));
            }
        }

        private static void probe(LarchDatabase db) {
            Random random = new Random(1);
            db.write(tx -> {
                LongStream.range(0, 40_000).forEach(row -> tx.contains(RandomItems.noise(random, row, ROW_BYTES)));
                tx.insert(Item.of(1));
            });
            System.out.println("stored " + db.statistics().keys());
        }

        private static void overfill(LarchDatabase db) {
            try (Transaction tx = db.begin()) {
                new Random(1).longs().forEach(n -> {
                    tx.contains(Item.of(-n));
                    tx.insert(Item.of(n));
                });
            } catch (TransactionTooLargeException e) {
                System.out.println("refused");
            }
            db.write(tx -> tx.insert(Item.of(1)));
            System.out.println("stored " + db.statistics().keys());
        }
    }
}
