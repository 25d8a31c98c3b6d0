package dev.larchdb.engine.internal.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Isolation;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.ConflictException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ChunksTest {
    private static Chunks chunks(String name) {
        return new Chunks(Space.RAW.key().string(name).toBytes());
    }

    @Test
    void randomEditsEqualThoseOfAnArray() {
        for (int seed = 0; seed < 4; seed++) {
            Random random = new Random(seed);
            Chunks chunks = chunks("k".repeat(seed % 2 == 0 ? 1 : Chunks.MAX_PREFIX - 3));
            try (LarchDatabase db = LarchDatabase.inMemory();
                    Transaction tx = db.begin()) {
                KeyEditor keys = KeyEditor.of(tx);
                byte[] model = null;
                for (int step = 0; step < 500; step++) {
                    model = edit(chunks, keys, model, random);
                    assertThat(chunks.exists(keys)).isEqualTo(model != null);
                    assertThat(chunks.read(keys)).isEqualTo(model);
                    byte[] all = model == null ? new byte[0] : model;
                    assertThat(chunks.length(keys)).isEqualTo(all.length);

                    int position = nearABoundary(chunks, random);
                    byte[] target = new byte[2 + nearABoundary(chunks, random)];
                    int count = chunks.read(keys, position, target, 1, target.length - 1);
                    assertThat(count)
                            .isEqualTo(
                                    position >= all.length ? -1 : Math.min(target.length - 1, all.length - position));
                    if (count > 0) {
                        assertThat(Arrays.copyOfRange(target, 1, 1 + count))
                                .isEqualTo(Arrays.copyOfRange(all, position, position + count));
                    }
                }
            }
        }
    }

    @Test
    void writesToDifferentPartsOfOneValueConflict() {
        Chunks chunks = chunks("a");
        TransactionOptions snapshot = TransactionOptions.defaults().isolation(Isolation.SNAPSHOT);
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            db.write(tx -> chunks.replace(KeyEditor.of(tx), new byte[2 * Chunks.SIZE]));
            try (Transaction first = db.begin(snapshot);
                    Transaction second = db.begin(snapshot)) {
                chunks.truncate(KeyEditor.of(first), 1);
                chunks.append(KeyEditor.of(second), new byte[1], 0, 1);
                first.commit();
                assertThatThrownBy(second::commit).isInstanceOf(ConflictException.class);
            }
        }
    }

    private static byte[] edit(Chunks chunks, KeyEditor keys, byte[] model, Random random) {
        byte[] old = model == null ? new byte[0] : model;
        byte[] data = new byte[nearABoundary(chunks, random)];
        random.nextBytes(data);
        int position = nearABoundary(chunks, random);
        switch (random.nextInt(6)) {
            case 0 -> {
                chunks.replace(keys, data);
                return data;
            }
            case 1 -> {
                chunks.truncate(keys, position);
                return position < old.length ? Arrays.copyOf(old, position) : model;
            }
            case 2 -> {
                assertThat(chunks.delete(keys)).isEqualTo(model != null);
                return null;
            }
            case 3 -> {
                position = old.length;
                chunks.append(keys, data, 0, data.length);
            }
            default -> chunks.write(keys, position, data, 0, data.length);
        }
        byte[] result = Arrays.copyOf(old, Math.max(old.length, position + data.length));
        System.arraycopy(data, 0, result, position, data.length);
        return result;
    }

    private static int nearABoundary(Chunks chunks, Random random) {
        int offset = random.nextInt(4) == 0 ? random.nextInt(chunks.size()) : random.nextInt(3) - 1;
        return Math.max(0, random.nextInt(4) * chunks.size() + offset);
    }
}
