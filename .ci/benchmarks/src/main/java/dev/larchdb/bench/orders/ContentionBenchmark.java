package dev.larchdb.bench.orders;

import dev.larchdb.bench.Scale;
import dev.larchdb.bench.tracks.SpringStore;
import dev.larchdb.bench.tracks.Stores;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Writers that meet. A call that fails ends the run, and so does an update that was lost. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class ContentionBenchmark {
    /** Only the last waits for the disk. */
    public enum Writers {
        LARCH_LOCKS,
        LARCH_QUEUED,
        JPA_H2,
        JPA_SQLITE,
        LARCH_QUEUED_SYNC
    }

    @Param("LARCH_LOCKS")
    public Writers store;

    private final LongAdder sold = new LongAdder();
    private Path directory;
    private Shop shop;

    @Setup
    public void open() {
        directory = Scale.newDirectory();
        shop = switch (store) {
            case LARCH_LOCKS -> larch("optimistic", "async");
            case LARCH_QUEUED -> larch("queued", "async");
            case LARCH_QUEUED_SYNC -> larch("queued", "sync");
            case JPA_H2 -> jpa(Stores.h2Url(directory) + ";LOCK_TIMEOUT=60000", 12);
            // SQLite has one writer at a time. Waiting for its one connection is quicker than polling for its lock.
            case JPA_SQLITE -> jpa(Stores.sqliteUrl(directory), 1);
        };
    }

    @TearDown
    public void close() {
        Scale.expect("products sold", shop.sold(), sold.sum());
        shop.close();
        Scale.delete(directory);
    }

    @Benchmark
    public void hotRow() {
        shop.sell(1);
        sold.increment();
    }

    /** Eight of ten calls order up to three products, one restocks and one reads. */
    @Benchmark
    public long orders() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        int kind = random.nextInt(10);
        if (kind == 0) {
            return shop.stock(popular());
        } else if (kind == 1) {
            shop.restock(popular());
            return 0;
        }
        long[] products = LongStream.generate(ContentionBenchmark::popular)
                .limit(random.nextInt(1, 4))
                .distinct()
                .sorted()
                .toArray();
        shop.order(random.nextInt(10_000), products);
        sold.add(products.length);
        return products.length;
    }

    /** Gives product k about 1/k as often as the first, which has a tenth of all calls. */
    private static long popular() {
        return (long) Math.pow(Shop.PRODUCTS, ThreadLocalRandom.current().nextDouble());
    }

    private Shop larch(String writers, String durability) {
        Map<String, Object> properties = Map.of(
                "larch.path",
                directory.toString(),
                "larch.durability",
                durability,
                "larch.transactions.writers",
                writers);
        return new LarchShop(SpringStore.start(LarchShop.Setup.class, properties), writers.equals("optimistic"));
    }

    private static Shop jpa(String url, int connections) {
        Map<String, Object> properties = new HashMap<>(Stores.jpaProperties(url));
        properties.put("spring.datasource.hikari.maximum-pool-size", String.valueOf(connections));
        return new JpaShop(SpringStore.start(JpaShop.Setup.class, properties), connections > 1);
    }
}
