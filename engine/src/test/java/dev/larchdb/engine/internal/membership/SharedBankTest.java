package dev.larchdb.engine.internal.membership;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.ChildProcess;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.ReleasedEngine;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.UnknownOutcomeException;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.internal.storage.jdbc.Replicated;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.io.IOException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.LogManager;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Three JVMs move money while they are killed, paused and cut off, and while the server crashes and fails over. */
class SharedBankTest extends SharedTables {
    private static final int ACCOUNTS = 150;
    private static final long OPENING_BALANCE = 100;
    private static final List<Class<?>> THREE = List.of(Branch.class, Branch.class, Branch.class);

    private final Map<String, String> outcomes = new ConcurrentHashMap<>();
    private final Queue<String> alarms = new ConcurrentLinkedQueue<>();
    private String url;
    private String key = "";

    private interface Fault {
        void strike(int number, List<Watched> branches) throws IOException, InterruptedException;
    }

    private static Item account(long number, long balance) {
        return Item.of("account", number, balance, bytes(number, 500));
    }

    private static long total(ItemSpace space) {
        return space.scan(Item.of("account"))
                .mapToLong(item -> (Long) item.get(2))
                .sum();
    }

    /** A child, which prints what it was told of each transfer, and anything that should never happen. */
    static final class Branch {
        public static void main(String[] arguments) throws IOException {
            LogManager.getLogManager().reset();
            LarchOptions options = LarchOptions.jdbc(arguments[0]);
            LarchDatabase db =
                    LarchDatabase.open((arguments[2].isEmpty() ? options : options.encryptionKey(arguments[2]))
                            .tablePrefix(arguments[1])
                            .lease(Duration.ofMillis(1500))
                            .cacheSize(64 << 10)
                            .maxTransactionSize(8 << 10)
                            .checkpointSize(30_000)
                            .historyRetention(Duration.ZERO));
            for (Runnable work : List.<Runnable>of(() -> transfer(db), () -> transfer(db), () -> audit(db))) {
                new Thread(() -> forever(work)).start();
            }
            ChildProcess.awaitParent();
        }

        private static void forever(Runnable work) {
            while (true) {
                try {
                    work.run();
                } catch (StorageException e) {
                    if (e.getClass() != StorageException.class || e.getMessage().startsWith("Could not use")) {
                        e.printStackTrace(System.out);
                    }
                }
            }
        }

        private static void transfer(LarchDatabase db) {
            Random random = ThreadLocalRandom.current();
            String id = UUID.randomUUID().toString();
            String outcome = "failed";
            try {
                db.write(BULK, tx -> {
                    long from = random.nextInt(ACCOUNTS);
                    // One in twenty pays so many that it commits by reference.
                    int payees = random.nextInt(20) == 0 ? 12 : 1;
                    change(tx, from, -payees);
                    random.longs(payees, 0, ACCOUNTS).forEach(to -> change(tx, to, 1));
                    tx.insert(Item.of("receipt", id, random.nextLong()));
                });
                outcome = "stored";
            } catch (UnknownOutcomeException e) {
                outcome = "unknown";
            } catch (ConflictException e) {
                outcome = "failed";
            } finally {
                System.out.print(outcome + " " + id + "\n");
            }
        }

        private static void change(Transaction tx, long number, long amount) {
            Item old = tx.scan(Item.of("account", number)).findFirst().orElseThrow();
            tx.delete(old);
            tx.insert(account(number, (Long) old.get(2) + amount));
        }

        private static void audit(LarchDatabase db) {
            try (Snapshot snapshot = db.snapshot()) {
                db.compact();
                if (total(snapshot) != ACCOUNTS * OPENING_BALANCE) {
                    System.out.println("The total is wrong at commit " + snapshot.commitNumber());
                }
            }
        }
    }

    /** A child that runs a {@link Branch} with the released engine in place of the present one. */
    static final class ReleasedBranch {
        public static void main(String[] arguments) throws Exception {
            ClassLoader loader = ReleasedEngine.loader();
            Thread.currentThread().setContextClassLoader(loader);
            Method main = loader.loadClass(Branch.class.getName()).getMethod("main", String[].class);
            main.setAccessible(true);
            main.invoke(null, (Object) arguments);
        }
    }

    private final class Watched {
        final ChildProcess process;
        final AtomicInteger stored = new AtomicInteger();
        final Thread reader = new Thread(this::listen);

        Watched(Class<?> main) throws IOException {
            process = new ChildProcess(main, url, postgres.prefix(), key);
            reader.start();
        }

        private void listen() {
            for (String line = process.readLine(); line != null; line = process.readLine()) {
                if (line.matches("(stored|failed|unknown) \\S{36}")) {
                    outcomes.put(line.substring(line.indexOf(' ') + 1), line.substring(0, line.indexOf(' ')));
                    stored.addAndGet(line.startsWith("stored") ? 1 : 0);
                } else {
                    alarms.add(line);
                }
            }
        }

        void kill() throws InterruptedException {
            process.kill();
            reader.join();
        }
    }

    private void awaitProgress(List<Watched> branches) throws InterruptedException {
        branches.forEach(branch -> branch.stored.set(0));
        await(() -> !alarms.isEmpty() || branches.stream().allMatch(branch -> branch.stored.get() >= 10));
        assertThat(alarms).isEmpty();
    }

    private void pausePastItsLease(Watched branch) throws IOException, InterruptedException {
        branch.process.signal("STOP");
        Thread.sleep(1500);
        await(() -> postgres.sql("SELECT count(*) FROM {}instances") <= 2);
        branch.process.signal("CONT");
    }

    @Test
    void moneyIsConservedAndNoAcknowledgedTransferIsLost() throws IOException, InterruptedException {
        url = Postgres.url();
        bankThrough(THREE, Integer.getInteger("larch.faults", 5), (fault, branches) -> {
            switch (fault % 5) {
                case 0 ->
                    postgres.sql("SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity"
                            + " WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()");
                case 1 -> pausePastItsLease(branches.get(fault % 3));
                case 2 -> Postgres.restart();
                case 3 -> Postgres.crash();
                default -> {
                    branches.get(fault % 3).kill();
                    branches.set(fault % 3, new Watched(Branch.class));
                }
            }
        });
    }

    @Test
    void theSameHoldsInEncryptedTablesWhoseKeyIsChangedMeanwhile() throws IOException, InterruptedException {
        url = Postgres.url();
        key = UserKey.generate();
        bankThrough(List.of(Branch.class, Branch.class), Integer.getInteger("larch.faults", 3), (fault, branches) -> {
            switch (fault % 3) {
                case 0 -> {
                    String previous = key;
                    key = UserKey.generate();
                    quiet(options().previousEncryptionKey(previous)).close();
                }
                case 1 -> postgres.sql("DELETE FROM {}instances");
                default -> {
                    branches.get(0).kill();
                    branches.set(0, new Watched(Branch.class));
                }
            }
        });
    }

    @Test
    void noAcknowledgedTransferIsLostInFailoversAndSwitchovers() throws IOException, InterruptedException {
        try (Replicated servers = new Replicated()) {
            servers.newStandby();
            url = servers.address().url();
            bankThrough(THREE, Integer.getInteger("larch.failovers", 3), (fault, branches) -> {
                switch (fault % 3) {
                    case 0 -> {
                        servers.primary().crash();
                        servers.promote();
                        servers.newStandby();
                    }
                    case 1 -> servers.switchOver();
                    default -> {
                        servers.standby().crash();
                        servers.primary().await("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'SyncRep'");
                        servers.primary().crash();
                        servers.primary().start();
                        // The commits that were waiting are now visible, and are sent again.
                        Thread.sleep(500);
                        servers.primary().crash();
                        servers.standby().start();
                        servers.promote();
                        servers.newStandby();
                    }
                }
            });
        }
    }

    @Test
    void theReleaseAndThisVersionWorkOnTheSameTablesAtOnce() throws IOException, InterruptedException {
        ReleasedEngine.assumeBuilt();
        url = Postgres.url();
        bankThrough(
                List.of(ReleasedBranch.class, Branch.class),
                3,
                (fault, branches) -> postgres.sql("DELETE FROM {}instances"));
    }

    private LarchOptions options() {
        LarchOptions options = LarchOptions.jdbc(url).tablePrefix(postgres.prefix());
        return key.isEmpty() ? options : options.encryptionKey(key);
    }

    private void bankThrough(List<Class<?>> mains, int count, Fault faults) throws IOException, InterruptedException {
        try (LarchDatabase db = quiet(options())) {
            insert(
                    db,
                    LongStream.range(0, ACCOUNTS)
                            .mapToObj(n -> account(n, OPENING_BALANCE))
                            .toList());
        }
        List<Watched> branches = new ArrayList<>();
        try {
            for (Class<?> main : mains) {
                branches.add(new Watched(main));
            }
            for (int fault = 0; fault < count; fault++) {
                awaitProgress(branches);
                faults.strike(fault, branches);
            }
            awaitProgress(branches);
        } finally {
            for (Watched branch : branches) {
                branch.kill();
            }
        }

        try (LarchDatabase db = quiet(options());
                Snapshot snapshot = db.snapshot()) {
            assertThat(total(snapshot)).isEqualTo(ACCOUNTS * OPENING_BALANCE);
            Map<Object, Long> receipts = snapshot.scan(Item.of("receipt"))
                    .collect(Collectors.groupingBy(item -> item.get(1), Collectors.counting()));
            assertThat(receipts.values()).containsOnly(1L);
            outcomes.forEach((id, outcome) ->
                    assertThat(outcome).isIn("unknown", receipts.containsKey(id) ? "stored" : "failed"));
            System.out.println("Transfers: "
                    + outcomes.values().stream().collect(Collectors.groupingBy(o -> o, Collectors.counting())));
            assertThat(db.verify()).isEmpty();
        }
        assertThat(alarms).isEmpty();
    }
}
