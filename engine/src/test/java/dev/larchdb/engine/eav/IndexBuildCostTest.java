package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.AlteredStorage;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** An index that is far larger than the cache is built with a number of page reads and writes that follows its size. */
class IndexBuildCostTest {
    private static final EntityDefinition PLAIN = EntityDefinition.of("T").with("name", Scalar.STRING);
    private static final EntityDefinition INDEXED = PLAIN.withIndex(IndexDefinition.on("name"));

    @Test
    void tenTimesTheRowsCostAtMostFifteenTimesThePagesAtStartUp() {
        assertProportionate(db -> Schema.apply(db, List.of(INDEXED), Schema.UndeclaredIndexes.KEEP));
    }

    @Test
    void tenTimesTheRowsCostAtMostFifteenTimesThePagesInOneTransaction() {
        assertProportionate(db -> db.write(tx -> Schema.of(tx).define(INDEXED)));
    }

    private static void assertProportionate(Consumer<LarchDatabase> build) {
        assertThat(pagesMoved(30_000, build))
                .isLessThanOrEqualTo(15 * pagesMoved(3_000, build))
                .isLessThan(30_000 / 10);
    }

    private static long pagesMoved(int rows, Consumer<LarchDatabase> build) {
        AtomicLong written = new AtomicLong();
        Storage real = new MemoryStorage();
        Storage counting = AlteredStorage.of(real, "putPage", arguments -> {
            real.putPage((Long) arguments[0], (byte[]) arguments[1]);
            return written.incrementAndGet();
        });
        LarchOptions options = LarchOptions.inMemory().cacheSize(128 << 10).queryMemory(256 << 10);
        try (LarchDatabase db = TestDatabases.open(options, counting, false)) {
            Random random = new Random(rows);
            db.write(TransactionOptions.defaults().bulk(true), tx -> {
                Schema.of(tx).define(PLAIN);
                for (int i = 0; i < rows; i++) {
                    String name = new UUID(random.nextLong(), random.nextLong()).toString();
                    Entities.of(tx).insert("T", Map.of("name", name));
                }
            });
            long before = written.get() + db.statistics().cacheMisses();
            build.accept(db);
            db.checkpoint();
            long pages = written.get() + db.statistics().cacheMisses() - before;
            List<Object> entries = db.read(snapshot -> EntityFixture.indexOrder(Keys.of(snapshot), "T", 0));
            assertThat(entries).hasSize(rows);
            return pages;
        }
    }
}
