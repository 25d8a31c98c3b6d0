package dev.larchdb.engine.internal.membership;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.logging.Formatter;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** The base of tests that open several instances on one set of tables. */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public abstract class SharedTables {
    static final TransactionOptions BULK = TransactionOptions.defaults().bulk(true);

    protected final Postgres postgres = new Postgres();
    private final Queue<LarchDatabase> opened = new ConcurrentLinkedQueue<>();

    /** Returns options under which a few hundred items outgrow the cache and the log, and no lease ends by itself. */
    LarchOptions small() {
        return postgres.options()
                .cacheSize(64 << 10)
                .maxTransactionSize(64 << 10)
                .lease(Duration.ofHours(1));
    }

    /** Opens an instance that does nothing unless it is called. */
    protected LarchDatabase quiet(LarchOptions options) {
        return closedLater(TestDatabases.openShared(options));
    }

    LarchDatabase running(LarchOptions options) {
        return closedLater(LarchDatabase.open(options));
    }

    private LarchDatabase closedLater(LarchDatabase db) {
        opened.add(db);
        return db;
    }

    @AfterEach
    void closeInstances() {
        opened.forEach(LarchDatabase::close);
    }

    static List<Item> items(String group, int count) {
        return LongStream.range(0, count)
                .mapToObj(i -> Item.of(group, i, bytes(i + group.hashCode(), 500)))
                .toList();
    }

    static void insert(LarchDatabase db, List<Item> items) {
        db.write(BULK, tx -> items.forEach(tx::insert));
    }

    static List<Item> all(LarchDatabase db) {
        return db.read(snapshot -> snapshot.scan(Item.of()).toList());
    }

    static void atOnce(int threads, IntConsumer work) throws Exception {
        List<FutureTask<Void>> tasks = IntStream.range(0, threads)
                .mapToObj(i -> new FutureTask<Void>(() -> work.accept(i), null))
                .toList();
        tasks.forEach(task -> new Thread(task).start());
        for (FutureTask<Void> task : tasks) {
            task.get();
        }
    }

    /** Returns what the engine logs while work runs, each line after its level. */
    static String logOf(Runnable work) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(text, new Formatter() {
            @Override
            public String format(LogRecord line) {
                return line.getLevel().getName() + " " + line.getMessage() + "\n";
            }
        });
        Logger logger = Logger.getLogger("dev.larchdb");
        logger.addHandler(handler);
        try {
            work.run();
        } finally {
            logger.removeHandler(handler);
            handler.close();
        }
        return text.toString(StandardCharsets.UTF_8);
    }

    static String troubleOf(LarchDatabase db) {
        return db.statistics().trouble().map(Throwable::getMessage).orElse("");
    }

    static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(20);
        }
    }
}
