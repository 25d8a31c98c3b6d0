package dev.larchdb.engine;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 30, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class KilledProcessTest {
    private static final int WRITERS = 4;

    @TempDir
    Path dir;

    /** Each step of a writer replaces all of that writer's items, so a commit that is there in part would show. */
    private static List<Item> itemsOf(long writer, long step) {
        int count = step == 0 ? 0 : writer == 0 ? 120 : 5;
        return LongStream.range(0, count)
                .mapToObj(i -> Item.of(writer, step, i, bytes(step + i, 400)))
                .toList();
    }

    private static long stepOf(long writer, ItemSpace space) {
        return space.scan(Item.of(writer))
                .findFirst()
                .map(item -> (Long) item.get(1))
                .orElse(0L);
    }

    static final class Load {
        public static void main(String[] arguments) throws IOException {
            LarchDatabase db = LarchDatabase.open(LarchOptions.at(Path.of(arguments[0]))
                    .durability(Durability.valueOf(arguments[1]))
                    .maxTransactionSize(64 << 10)
                    .checkpointSize(50_000)
                    .historyRetention(Duration.ZERO));
            LongStream.range(0, WRITERS).forEach(writer -> forever(() -> step(db, writer)));
            forever(db::compact);
            ChildProcess.awaitParent();
        }

        private static void step(LarchDatabase db, long writer) {
            long done = db.writeAndGet(TransactionOptions.defaults().bulk(writer == 0), tx -> {
                long step = stepOf(writer, tx) + 1;
                tx.deleteAll(Item.of(writer));
                itemsOf(writer, step).forEach(tx::insert);
                return step;
            });
            System.out.print(writer + " " + done + "\n");
        }

        private static void forever(Runnable work) {
            new Thread(() -> {
                        while (true) {
                            work.run();
                        }
                    })
                    .start();
        }
    }

    static final class Visitor {
        public static void main(String[] arguments) throws IOException {
            try {
                LarchDatabase.open(LarchOptions.at(Path.of(arguments[0])).readOnly(Boolean.parseBoolean(arguments[1])));
                System.out.println("open");
            } catch (DatabaseLockedException e) {
                System.out.println(e.getMessage());
            }
            ChildProcess.awaitParent();
        }
    }

    @Test
    void everyAcknowledgedCommitSurvivesAKillAndNoneIsThereInPart() throws IOException {
        Random random = new Random(1);
        long[] steps = new long[WRITERS];
        for (int round = 0; round < Integer.getInteger("larch.kills", 6); round++) {
            try (ChildProcess child = new ChildProcess(Load.class, dir, round % 2 == 0 ? "SYNC" : "ASYNC")) {
                int untilTheKill = 1 + random.nextInt(200);
                for (String line = child.readLine(); line != null; line = child.readLine()) {
                    assertThat(line).matches("\\d \\d+");
                    steps[line.charAt(0) - '0'] = Long.parseLong(line.substring(2));
                    if (--untilTheKill == 0) {
                        child.kill();
                    }
                }
                assertThat(untilTheKill).isNotPositive();
            }
            // Read-only, so that the next child has the recovery to do.
            try (LarchDatabase db = LarchDatabase.open(LarchOptions.at(dir).readOnly(true));
                    Snapshot snapshot = db.snapshot()) {
                for (int writer = 0; writer < WRITERS; writer++) {
                    long step = stepOf(writer, snapshot);
                    assertThat(step).isBetween(steps[writer], steps[writer] + 1);
                    assertThat(snapshot.scan(Item.of((long) writer))).containsExactlyElementsOf(itemsOf(writer, step));
                    steps[writer] = step;
                }
                assertThat(snapshot.commitNumber())
                        .isEqualTo(LongStream.of(steps).sum());
                assertThat(db.verify()).isEmpty();
            }
        }
    }

    @Test
    void aSecondProcessIsToldTheDirectoryAndItsOwnerUntilThatIsKilled() throws IOException {
        try (ChildProcess owner = new ChildProcess(Visitor.class, dir, false)) {
            assertThat(owner.readLine()).isEqualTo("open");
            for (boolean readOnly : List.of(false, true)) {
                assertThatThrownBy(() -> LarchDatabase.open(LarchOptions.at(dir).readOnly(readOnly)))
                        .isInstanceOf(DatabaseLockedException.class)
                        .hasMessageContaining(dir.toRealPath().toString())
                        .hasMessageFindingMatch("process " + owner.pid() + " on \\S+, since \\d{4}-");
            }
        }
        LarchDatabase db = LarchDatabase.open(dir);
        LarchDatabase.open(dir).close();
        try (db;
                ChildProcess visitor = new ChildProcess(Visitor.class, dir, false)) {
            assertThat(visitor.readLine())
                    .contains("process " + ProcessHandle.current().pid());
        }
    }

    @Test
    void readersShareADirectoryAndKeepWritersOut() throws IOException {
        LarchDatabase.open(dir).close();
        try (ChildProcess reader = new ChildProcess(Visitor.class, dir, true)) {
            assertThat(reader.readLine()).isEqualTo("open");
            LarchDatabase.open(LarchOptions.at(dir).readOnly(true)).close();
            assertThatThrownBy(() -> LarchDatabase.open(dir))
                    .isInstanceOf(DatabaseLockedException.class)
                    .hasMessageContaining("read-only");
        }
    }
}
