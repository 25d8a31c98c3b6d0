package dev.larchdb.engine.internal.replica;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.ChildProcess;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.cli.Commands;
import dev.larchdb.engine.internal.objects.S3Server;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.LogManager;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A bank is killed at random and loses its directory, again and again. */
@Timeout(value = 60, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class VanishingDiskTest {
    private static final int ACCOUNTS = 150;
    private static final int TELLERS = 3;
    private static final Duration INTERVAL = Duration.ofMillis(Long.getLong("larch.interval", 20));

    @TempDir
    Path dir;

    private static LarchOptions options(Path directory, String url, String endpoint, Duration interval) {
        return Replicas.options(directory, url)
                .replicaEndpoint(endpoint)
                .replicaInterval(interval)
                .replicaRetention(interval.multipliedBy(20))
                .checkpointSize(50_000)
                .historyRetention(Duration.ZERO);
    }

    /** Prints each transfer that has returned, and the last commit that it says the replica has. */
    static final class Bank {
        public static void main(String[] arguments) throws IOException {
            LogManager.getLogManager().reset();
            LarchDatabase db = LarchDatabase.open(
                    options(Path.of(arguments[0]), arguments[1], arguments[2], Duration.parse(arguments[3]))
                            .durability(Durability.valueOf(arguments[4])));
            for (long teller = 0; teller < TELLERS; teller++) {
                long own = teller;
                forever(() -> System.out.print(transfer(db, own) + " " + System.currentTimeMillis() + " "
                        + Replicas.status(db).commit().orElse(0) + "\n"));
            }
            forever(db::compact);
            ChildProcess.awaitParent();
        }

        private static long transfer(LarchDatabase db, long teller) {
            return db.writeAndGet(TransactionOptions.defaults().bulk(true), tx -> {
                long number = numberOf(tx) + 1;
                tx.deleteAll(Item.of("transfers"));
                tx.insert(Item.of("transfers", number, teller));
                moves(number).forEach((account, amount) -> {
                    long balance = balanceOf(tx, account) + amount;
                    tx.deleteAll(Item.of("account", account));
                    tx.insert(Item.of("account", account, balance, bytes(account, 500)));
                });
                return number;
            });
        }

        private static void forever(Runnable work) {
            new Thread(() -> {
                        while (true) {
                            work.run();
                            LockSupport.parkNanos(2_000_000);
                        }
                    })
                    .start();
        }
    }

    /** Returns what a transfer adds to each account. One in fifty pays so many that it commits by reference. */
    private static Map<Long, Long> moves(long number) {
        Random random = new Random(number * 0x9E3779B97F4A7C15L);
        int payees = random.nextInt(50) == 0 ? 30 : 1;
        Map<Long, Long> moves = new HashMap<>(Map.of(random.nextLong(ACCOUNTS), (long) -payees));
        random.longs(payees, 0, ACCOUNTS).forEach(payee -> moves.merge(payee, 1L, Long::sum));
        return moves;
    }

    private static long numberOf(ItemSpace space) {
        return space.scan(Item.of("transfers"))
                .mapToLong(item -> (Long) item.get(1))
                .sum();
    }

    private static long balanceOf(ItemSpace space, long account) {
        return space.scan(Item.of("account", account))
                .mapToLong(item -> (Long) item.get(2))
                .sum();
    }

    @Test
    void whatComesBackIsAlwaysAWholePrefixOfTheCommits() throws IOException {
        S3Server server = S3Server.get();
        String url = server.newUrl();
        Random random = new Random(Long.getLong("larch.seed", 1));
        long restored = 0;
        for (int round = 0; round < Integer.getInteger("larch.kills", 2); round++) {
            Path directory = dir.resolve("bank");
            NavigableMap<Long, Long> returnedAt = new TreeMap<>();
            long shipped = 0;
            long killAt = Long.MAX_VALUE;
            try (ChildProcess bank = new ChildProcess(
                    S3Server.javaOptions(),
                    Bank.class,
                    directory,
                    url,
                    server.endpoint(),
                    INTERVAL,
                    round % 2 == 0 ? "SYNC" : "ASYNC")) {
                for (String line = bank.readLine(); line != null; line = bank.readLine()) {
                    assertThat(line).matches("\\d+ \\d+ \\d+");
                    long[] numbers = Stream.of(line.split(" "))
                            .mapToLong(Long::parseLong)
                            .toArray();
                    returnedAt.put(numbers[0], numbers[1]);
                    shipped = Math.max(shipped, numbers[2]);
                    if (shipped > restored && killAt == Long.MAX_VALUE) {
                        killAt = numbers[1] + random.nextLong(600 + 3 * INTERVAL.toMillis());
                    } else if (numbers[1] >= killAt) {
                        bank.kill();
                    }
                }
            }
            assertThat(returnedAt.firstKey()).isBetween(restored + 1, restored + TELLERS);
            Replicas.delete(directory);

            restored = check(url, server.endpoint(), dir.resolve("check" + round));
            assertThat(restored).isBetween(shipped, returnedAt.lastKey() + TELLERS);
            Map.Entry<Long, Long> firstLost = returnedAt.higherEntry(restored);
            System.out.println("Restored " + restored + " of " + returnedAt.lastKey() + " commits, and lost the last "
                    + (firstLost == null ? 0 : returnedAt.lastEntry().getValue() - firstLost.getValue()) + " ms.");
        }
        assertThat(Commands.larch("verify", url, "--endpoint", server.endpoint()))
                .contains("is sound");
    }

    private static long check(String url, String endpoint, Path directory) {
        Commands.larch("restore", url, directory, "--endpoint", endpoint);
        try (LarchDatabase db = LarchDatabase.open(directory);
                Snapshot bank = db.snapshot()) {
            long[] balances = new long[ACCOUNTS];
            LongStream.rangeClosed(1, bank.commitNumber())
                    .forEach(number ->
                            moves(number).forEach((account, amount) -> balances[account.intValue()] += amount));
            assertThat(numberOf(bank)).isEqualTo(bank.commitNumber());
            assertThat(LongStream.range(0, ACCOUNTS)
                            .map(account -> balanceOf(bank, account))
                            .toArray())
                    .isEqualTo(balances);
            assertThat(db.verify()).isEmpty();
            return bank.commitNumber();
        }
    }
}
