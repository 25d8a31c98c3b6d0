package dev.larchdb.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.error.FailedSyncException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.item.Item;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Another JVM really runs out of heap or of file descriptors. */
@Timeout(600)
class ExhaustedProcessTest {
    @TempDir
    Path path;

    private static List<String> linesOf(ChildProcess child) {
        try (child) {
            return Stream.generate(child::readLine).takeWhile(Objects::nonNull).toList();
        }
    }

    /** Ends a child that hangs, with the places where it does. */
    private static void haltIfStuck() {
        Thread watchdog = new Thread(() -> {
            try {
                Thread.sleep(90_000);
                Thread.getAllStackTraces().values().forEach(stack -> System.out.println(List.of(stack)));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } finally {
                Runtime.getRuntime().halt(1);
            }
        });
        watchdog.setDaemon(true);
        watchdog.start();
    }

    @Test
    void smallWritersGoOnAfterTheHeapHasRunOutBesideThem() throws IOException {
        for (int run = Integer.getInteger("larch.exhaustions", 1); run > 0; run--) {
            List<String> lines = linesOf(new ChildProcess(List.of("-Xmx16m"), Writers.class, path.resolve("db" + run)));
            assertThat(lines).contains("errors were met", "closed", "nothing was lost");
            assertThat(lines).containsAnyOf("all wrote on", "down, as an error struck in a sync");
            System.out.println(lines.subList(lines.size() - 3, lines.size()));
        }
    }

    static final class Writers {
        private static final int WRITERS = 16;
        private static final AtomicLongArray ACKNOWLEDGED = new AtomicLongArray(WRITERS);
        private static volatile boolean stop;
        private static volatile boolean erred;
        private static Object[] ballast;

        public static void main(String[] arguments) throws InterruptedException {
            haltIfStuck();
            LarchOptions options = LarchOptions.at(Path.of(arguments[0]))
                    .durability(Durability.ASYNC)
                    .checkpointSize(64 << 10);
            try (LarchDatabase db = LarchDatabase.open(options)) {
                List<Thread> writers = IntStream.range(0, WRITERS)
                        .mapToObj(writer -> new Thread(() -> write(db, writer)))
                        .toList();
                writers.forEach(Thread::start);
                boolean alive = allWrite(db);
                for (int round = 0; round < 3 && alive; round++) {
                    exhaustHeap();
                    alive = allWrite(db);
                }
                stop = true;
                for (Thread writer : writers) {
                    writer.join();
                }
                while (alive && db.statistics().trouble().isPresent()) {
                    Thread.sleep(20);
                }
                System.out.println(erred ? "errors were met" : "no writer met an error");
                System.out.println(alive ? "all wrote on" : "down, as an error struck in a sync");
            }
            System.out.println("closed");
            try (LarchDatabase db = LarchDatabase.open(options);
                    Snapshot snapshot = db.snapshot()) {
                boolean whole = IntStream.range(0, WRITERS)
                        .allMatch(writer -> LongStream.range(0, ACKNOWLEDGED.get(writer))
                                .allMatch(n -> snapshot.contains(Item.of((long) writer, n))));
                System.out.println(whole && db.verify().isEmpty() ? "nothing was lost" : "data was lost");
            }
        }

        private static void write(LarchDatabase db, int writer) {
            while (!stop) {
                try {
                    db.write(tx -> tx.insert(Item.of((long) writer, ACKNOWLEDGED.get(writer))));
                    ACKNOWLEDGED.incrementAndGet(writer);
                } catch (RuntimeException | Error e) {
                    erred = true;
                }
            }
        }

        /** Waits until every writer has made two more commits, or the database is down for good. */
        private static boolean allWrite(LarchDatabase db) throws InterruptedException {
            for (int writer = 0; writer < WRITERS; writer++) {
                for (long before = ACKNOWLEDGED.get(writer); ACKNOWLEDGED.get(writer) < before + 2; ) {
                    if (db.statistics().trouble().orElse(null) instanceof FailedSyncException) {
                        return false;
                    }
                    Thread.sleep(2);
                }
            }
            return true;
        }

        /** Takes the heap to its last bytes, and goes on taking what the others let go of. */
        private static void exhaustHeap() {
            for (int failures = 0; failures < 8; ) {
                try {
                    ballast = new Object[] {ballast, new byte[(1 << 16) >> (3 * Math.min(failures, 5))]};
                } catch (OutOfMemoryError e) {
                    failures++;
                }
            }
            ballast = null;
        }
    }

    @Test
    void noClassIsFirstInitializedByACommitOrByUpkeepWhenTheHeapMayBeFull() throws IOException {
        List<String> lines = linesOf(new ChildProcess(List.of("-Xlog:class+init=info"), FirstUse.class, path));
        assertThat(lines).contains("opened", "closed");
        assertThat(lines.subList(lines.indexOf("opened"), lines.indexOf("closed")).stream()
                        .filter(line -> line.matches(".*Initializing '(dev/larchdb|net/jpountz)[^']*' .*"))
                        .filter(line -> !line.contains("no method")))
                .isEmpty();
    }

    static final class FirstUse {
        public static void main(String[] arguments) throws InterruptedException {
            LarchOptions options = LarchOptions.at(Path.of(arguments[0]))
                    .maxTransactionSize(4 << 10)
                    .checkpointSize(1000);
            try (LarchDatabase db = LarchDatabase.open(options)) {
                TransactionOptions bulk = TransactionOptions.defaults().bulk(true);
                for (Thread thread : Thread.getAllStackTraces().keySet()) {
                    if (thread.getName().equals(Rehearsal.THREAD)) {
                        thread.join();
                    }
                }
                System.out.println("opened");
                Random random = new Random(1);
                try (Transaction overtaken = db.begin()) {
                    overtaken.insert(Item.of(-1L));
                    db.write(
                            bulk,
                            tx -> LongStream.range(0, 100)
                                    .forEach(i -> tx.insert(Item.of(i, "x".repeat(500) + random.nextLong()))));
                    overtaken.commit();
                }
                LongStream.range(0, 10).forEach(i -> db.write(tx -> tx.deleteAll(Item.of(i))));
                db.purgeHistory();
                db.compact();
            }
            System.out.println("closed");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aLackOfFileDescriptorsIsNamedAndEndsByItself() throws IOException {
        assertThat(linesOf(new ChildProcess(Descriptors.class, path)))
                .containsSubsequence(
                        "1 spare: StorageException for open files",
                        "up",
                        "wrote on",
                        "0 spare: StorageException for open files",
                        "up",
                        "wrote on");
    }

    static final class Descriptors {
        public static void main(String[] arguments) throws Exception {
            haltIfStuck();
            Path directory = Path.of(arguments[0]);
            Path some = Files.createFile(directory.resolve("some"));
            loadEngineClasses();
            String self = String.valueOf(ProcessHandle.current().pid());
            new ProcessBuilder("prlimit", "--pid", self, "--nofile=400")
                    .inheritIO()
                    .start()
                    .waitFor();
            for (int spare = 1; spare >= 0; spare--) {
                try (LarchDatabase db = LarchDatabase.open(directory.resolve("db" + spare))) {
                    Deque<FileInputStream> taken = takeAllBut(spare, some);
                    try {
                        db.write(tx -> tx.insert(Item.of("refused")));
                    } catch (StorageException e) {
                        boolean named = (e.getMessage()
                                        + db.statistics().trouble().orElseThrow())
                                .matches("(.*Too many open files.*){2}");
                        System.out.println(spare + " spare: " + e.getClass().getSimpleName()
                                + (named ? " for open files" : " " + e));
                    }
                    for (FileInputStream file : taken) {
                        file.close();
                    }
                    for (int i = 0; i < 500 && db.statistics().trouble().isPresent(); i++) {
                        Thread.sleep(20);
                    }
                    System.out.println(db.statistics().trouble().isEmpty() ? "up" : "down");
                    db.write(tx -> tx.insert(Item.of("stored")));
                    System.out.println("wrote on");
                }
            }
        }

        /** A class in a jar needs no further descriptor to be loaded, but the build's are in a directory. */
        private static void loadEngineClasses() throws Exception {
            Path root = Path.of(LarchDatabase.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.toList()) {
                    String name = root.relativize(file).toString().replace('/', '.');
                    if (name.matches("dev.larchdb.engine.([A-Z]|internal|item|error).*class")) {
                        Class.forName(name.replace(".class", ""), false, LarchDatabase.class.getClassLoader());
                    }
                }
            }
        }

        private static Deque<FileInputStream> takeAllBut(int spare, Path some) throws IOException {
            Deque<FileInputStream> taken = new ArrayDeque<>();
            try {
                while (true) {
                    taken.add(new FileInputStream(some.toFile()));
                }
            } catch (IOException e) {
                for (int i = 0; i < spare; i++) {
                    taken.remove().close();
                }
            }
            return taken;
        }
    }
}
