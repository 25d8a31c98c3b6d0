package dev.larchdb.engine.internal.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.ChildProcess;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Threads;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In another JVM, 16 transactions each take a twentieth of the heap. {@code larch.heap} sets that, in MB. */
@Timeout(900)
class ManyLargeTransactionsTest {
    private static final int TRANSACTIONS = 16;
    private static final int ITEM_BYTES = 500;

    @ParameterizedTest
    @ValueSource(strings = {"threads", "one thread"})
    void allAreStored(String how, @TempDir Path path) throws IOException {
        int heap = Integer.getInteger("larch.heap", 48);
        int items = (heap << 20) / 20 / ITEM_BYTES;
        try (ChildProcess child = new ChildProcess(List.of("-Xmx" + heap + "m"), Writers.class, path, how, items)) {
            assertThat(Stream.generate(child::readLine).takeWhile(Objects::nonNull))
                    .containsExactly("stored " + TRANSACTIONS * items);
        }
    }

    static final class Writers {
        public static void main(String[] arguments) throws Exception {
            int items = Integer.parseInt(arguments[2]);
            try (LarchDatabase db = LarchDatabase.open(Path.of(arguments[0]))) {
                if (arguments[1].equals("threads")) {
                    Threads.PLATFORM.run(TRANSACTIONS, n -> db.write(tx -> fill(tx, n, items)));
                } else {
                    List<Transaction> open = new ArrayList<>();
                    for (int n = 0; n < TRANSACTIONS; n++) {
                        open.add(db.begin());
                        fill(open.get(n), n, items);
                    }
                    open.forEach(Transaction::commit);
                }
                System.out.println("stored " + db.statistics().keys());
            }
        }

        private static void fill(Transaction tx, long n, int items) {
            Random random = new Random(n);
            byte[] payload = new byte[ITEM_BYTES];
            for (long i = 0; i < items; i++) {
                random.nextBytes(payload);
                tx.insert(Item.of(n, i, payload));
            }
        }
    }
}
