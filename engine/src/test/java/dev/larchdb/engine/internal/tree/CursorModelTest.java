package dev.larchdb.engine.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import java.util.Arrays;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** The layers' cursor, moved at random while its transaction writes, beside a {@code TreeSet}. */
class CursorModelTest {
    private final Random random = new Random(1);
    private final NavigableSet<byte[]> model = new TreeSet<>(Arrays::compareUnsigned);

    @Test
    void nextSkipAndSeekFollowTheModel() {
        try (LarchDatabase db = LarchDatabase.inMemory();
                Transaction tx = db.begin()) {
            KeyEditor keys = KeyEditor.of(tx);
            for (int i = 0; i < 12_000; i++) {
                insert(keys);
            }
            for (int round = 0; round < 600; round++) {
                byte[] a = bound();
                byte[] b = bound();
                boolean inOrder = Arrays.compareUnsigned(a, b) <= 0;
                walk(keys, inOrder ? a : b, inOrder ? b : a, random.nextBoolean());
            }
        }
    }

    private void walk(KeyEditor keys, byte[] from, byte[] to, boolean up) {
        NavigableSet<byte[]> range = model.subSet(from, true, to, false);
        NavigableSet<byte[]> ahead = up ? range : range.descendingSet();
        assertThat(keys.count(from, to)).isEqualTo(range.size());
        Cursor cursor = up ? keys.ascending(from, to) : keys.descending(from, to);
        byte[] at = null;
        for (int move = 0; move < 30; move++) {
            boolean found;
            if (random.nextInt(5) == 0) {
                byte[] target = bound();
                found = cursor.seek(target);
                if (at == null || up == (Arrays.compareUnsigned(target, at) > 0)) {
                    at = up ? range.ceiling(target) : range.lower(target);
                }
            } else {
                int steps = random.nextBoolean() ? 1 : 1 + random.nextInt(300);
                if (at != null && random.nextInt(3) == 0) {
                    assertThat(keys.delete(at, at.length)).isEqualTo(model.remove(at));
                    insert(keys);
                }
                found = steps == 1 ? cursor.next() : cursor.skip(steps);
                at = (at == null ? ahead : ahead.tailSet(at, false))
                        .stream().skip(steps - 1).findFirst().orElse(null);
            }
            assertThat(found).isEqualTo(at != null);
            if (!found) {
                return;
            }
            assertThat(cursor.copyKey()).isEqualTo(at);
        }
    }

    private void insert(KeyEditor keys) {
        byte[] key = Arrays.copyOf(bound(), 4 + random.nextInt(120));
        assertThat(keys.insert(key, key.length)).isEqualTo(model.add(key));
    }

    private byte[] bound() {
        return new byte[] {0x7F, (byte) random.nextInt(256), (byte) random.nextInt(256)};
    }
}
