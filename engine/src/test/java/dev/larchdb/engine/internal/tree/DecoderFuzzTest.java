package dev.larchdb.engine.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import dev.larchdb.engine.item.Item;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Bytes that pass their checksum but are not what was meant give a plain error, soon and in little memory. */
@Timeout(120)
class DecoderFuzzTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Random random = new Random(1);

    @Test
    void items() {
        Item item =
                Item.of("é\0", -5000L, new BigDecimal("-1234567890123456789012.5"), Instant.EPOCH, new byte[3], 1.5);
        fuzz(List.of(item.toBytes()), IllegalArgumentException.class, Item::fromBytes);
    }

    @Test
    void pages() {
        MemoryStorage storage = new MemoryStorage();
        PageCache cache = new PageCache(storage, 1 << 20);
        TreeEditor tree = Tree.open(cache, TreeRef.EMPTY).edit();
        for (long i = 0; i < 1500; i++) {
            byte[] key =
                    Item.of(i, i < 700 ? "the same again" : random.nextLong()).toBytes();
            tree.insert(key, key.length);
        }
        List<byte[]> pages = new ArrayList<>();
        for (long id = new PageWriter(cache).write(tree.freeze()).root(); id > 0; id--) {
            pages.add(storage.getPage(id));
        }
        assertThat(pages).extracting(page -> page[0]).contains((byte) 0, (byte) 1);
        fuzz(pages, IllegalArgumentException.class, bytes -> {
            if (PageCodec.decode(bytes) instanceof byte[] leaf && Leaf.count(leaf) > 0) {
                byte[] key = Leaf.key(leaf, Leaf.count(leaf) / 2);
                assertThat(Leaf.search(leaf, key, key.length)).isEqualTo(Leaf.count(leaf) / 2);
            }
        });
    }

    @Test
    void commits() {
        ChangeList changes = new ChangeList();
        changes.add(true, new byte[200], 200);
        changes.add(false, new byte[] {1, 2, 3}, 3);
        Stamp start = new Stamp(0, 0, 0);
        CommitRecord.Label label = new CommitRecord.Label("user", "note");
        CommitRecord.Trees trees = new CommitRecord.Trees(TreeRef.EMPTY, new TreeRef(9, 900, 1, 90));
        List<byte[]> bodies = List.of(
                CommitRecord.of(start, label, List.of(changes)).toLogRecord(0).body(),
                CommitRecord.of(start, label, trees).toLogRecord(0).body());
        fuzz(bodies, DamagedDatabaseException.class, bytes -> CommitRecord.decode(new LogRecord(1, 0, bytes)));
    }

    @Test
    void checkpoints() {
        Anchor anchor = new Anchor(new Stamp(5, 500, 50), new TreeRef(9, 900, 1, 90), true);
        Checkpoint checkpoint = new Checkpoint(anchor, new Stamp(2, 200, 20), List.of(anchor));
        assertThat(Checkpoint.decode(checkpoint.encode())).isEqualTo(checkpoint);
        fuzz(List.of(checkpoint.encode()), DamagedDatabaseException.class, Checkpoint::decode);
    }

    private void fuzz(List<byte[]> samples, Class<? extends RuntimeException> error, Consumer<byte[]> decoder) {
        samples.forEach(decoder);
        int refused = 0;
        for (int round = 0; round < 10_000; round++) {
            byte[] bytes = mutate(samples.get(random.nextInt(samples.size())));
            long before = THREADS.getCurrentThreadAllocatedBytes();
            try {
                decoder.accept(bytes);
            } catch (RuntimeException e) {
                assertThat(e).isInstanceOf(error);
                refused++;
            }
            assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(4 << 20);
        }
        assertThat(refused).isGreaterThan(1000);
    }

    private byte[] mutate(byte[] sample) {
        byte[] bytes =
                Arrays.copyOf(sample, random.nextInt(4) == 0 ? 1 + random.nextInt(sample.length + 8) : sample.length);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(random.nextBoolean() ? Math.min(12, bytes.length) : bytes.length);
            if (random.nextInt(3) == 0) {
                Arrays.fill(bytes, at, Math.min(bytes.length, at + 1 + random.nextInt(9)), (byte) 0xFF);
            } else {
                bytes[at] = (byte) random.nextInt();
            }
        }
        return bytes;
    }
}
