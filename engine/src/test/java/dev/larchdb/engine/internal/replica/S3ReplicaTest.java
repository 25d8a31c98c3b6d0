package dev.larchdb.engine.internal.replica;

import static dev.larchdb.engine.internal.replica.Replicas.await;
import static dev.larchdb.engine.internal.replica.Replicas.awaitShipped;
import static dev.larchdb.engine.internal.replica.Replicas.items;
import static dev.larchdb.engine.internal.replica.Replicas.options;
import static dev.larchdb.engine.internal.replica.Replicas.put;
import static dev.larchdb.engine.internal.replica.Replicas.putAll;
import static dev.larchdb.engine.internal.replica.Replicas.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.ChildProcess;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.cli.Commands;
import dev.larchdb.engine.error.ReplicaConflictException;
import dev.larchdb.engine.error.ReplicaUnavailableException;
import dev.larchdb.engine.internal.objects.FaultyEndpoint;
import dev.larchdb.engine.internal.objects.FaultyEndpoint.Fault;
import dev.larchdb.engine.internal.objects.FaultyEndpoint.Request;
import dev.larchdb.engine.internal.objects.S3Server;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A replica in a real S3 server, behind an endpoint that fails. */
@Timeout(300)
class S3ReplicaTest {
    @TempDir
    Path dir;

    private FaultyEndpoint endpoint;
    private String url;

    @BeforeEach
    void startTheEndpoint() throws IOException {
        url = S3Server.get().newUrl();
        endpoint = new FaultyEndpoint(S3Server.get());
    }

    @AfterEach
    void stopTheEndpoint() throws IOException {
        if (endpoint != null) {
            endpoint.close();
        }
    }

    private LarchOptions at(String name) {
        return options(dir.resolve(name), url).replicaEndpoint(endpoint.endpoint());
    }

    private List<Item> restored() {
        Path target = dir.resolve("restored");
        Commands.larch("restore", url, target, "--endpoint", S3Server.get().endpoint(), "--region", "us-east-1");
        return items(target);
    }

    @Test
    void aShipmentIsOneRequestAndAnIdleDatabaseMakesNone() throws InterruptedException {
        try (LarchDatabase db = LarchDatabase.open(at("first").replicaInterval(Duration.ofMillis(2)))) {
            put(db, 1, 1);
            await(() -> endpoint.requests.stream()
                    .anyMatch(request -> request.method().equals("DELETE")));
            int before;
            do {
                before = endpoint.requests.size();
                Thread.sleep(300);
            } while (endpoint.requests.size() > before);
            endpoint.requests.clear();

            db.compact();
            Thread.sleep(200);
            assertThat(endpoint.requests).isEmpty();
            put(db, 2, 1);
            awaitShipped(db);
        }
        assertThat(endpoint.requests).extracting(Request::method).containsExactly("PUT");
        assertThat(endpoint.requests.get(0).bytes()).isLessThan(500);
    }

    @ParameterizedTest
    @EnumSource(names = {"CUT", "HANG", "THROTTLE", "LOSE_ANSWER"})
    void commitsGoOnWhileTheStoreFailsAndTheReplicaCatchesUp(Fault fault) {
        try (LarchDatabase db =
                LarchDatabase.open(at("first").lease(Duration.ofSeconds(fault == Fault.HANG ? 3 : 60)))) {
            put(db, 0, 0);
            awaitShipped(db);
            AtomicInteger spoiled = new AtomicInteger();
            endpoint.spoil(request -> spoiled.incrementAndGet() > 0 ? fault : Fault.NONE);
            LongStream.range(1, 20).forEach(row -> put(db, row, 1));
            await(() -> spoiled.get() > 0);
            putAll(db, 100, 2);
            put(db, 1, 3);
            if (fault == Fault.CUT || fault == Fault.LOSE_ANSWER) {
                await(() -> status(db).failure().isPresent());
            }
            assertThat(status(db).lag()).isPositive();

            endpoint.spoil(request -> Fault.NONE);
            awaitShipped(db);
            assertThat(db.statistics().trouble()).isEmpty();
            assertThat(restored()).isEqualTo(items(db));
        }
    }

    @Test
    void aClaimWhoseAnswerIsLostIsRecognised() {
        AtomicBoolean first = new AtomicBoolean(true);
        endpoint.spoil(
                request -> request.method().equals("PUT") && first.getAndSet(false) ? Fault.LOSE_ANSWER : Fault.NONE);
        try (LarchDatabase db = LarchDatabase.open(at("first"))) {
            put(db, 1, 1);
        }
        assertThat(restored()).hasSize(1);
    }

    @Test
    void closingGivesUpOnAStoreThatIsSilentAndTheNextStartShipsTheRest() {
        try (LarchDatabase db = LarchDatabase.open(at("first"))) {
            put(db, 1, 1);
        }
        endpoint.spoil(request -> request.method().equals("PUT") ? Fault.HANG : Fault.CUT);
        try (LarchDatabase db = LarchDatabase.open(at("first").lease(Duration.ofMillis(600)))) {
            put(db, 2, 1);
        }
        endpoint.spoil(request -> Fault.NONE);
        LarchDatabase.open(at("first")).close();
        assertThat(restored()).hasSize(2);
    }

    @Test
    void anEmptyDirectoryDoesNotStartWithoutTheStore() {
        endpoint.spoil(request -> Fault.CUT);
        assertThatThrownBy(() -> LarchDatabase.open(at("first")))
                .isInstanceOf(ReplicaUnavailableException.class)
                .hasMessageContaining(url);
        assertThat(dir).isEmptyDirectory();
    }

    @Test
    void aStoreThatIgnoresConditionsIsRefused() {
        endpoint.spoil(request -> request.method().equals("PUT") ? Fault.CLAIM_SUCCESS : Fault.NONE);
        assertThatThrownBy(() -> LarchDatabase.open(at("first"))).hasMessageContaining("ignores If-None-Match");
    }

    @Test
    void aSecondServiceOustsOneThatIsWriting() throws Exception {
        try (LarchDatabase first = LarchDatabase.open(at("first").replicaInterval(Duration.ofMillis(200)))) {
            put(first, 0, 0);
            awaitShipped(first);
            CompletableFuture<Void> writing = CompletableFuture.runAsync(() -> {
                for (long step = 1; ; step++) {
                    put(first, step % 50, step);
                    LockSupport.parkNanos(5_000_000);
                }
            });
            try (LarchDatabase second = LarchDatabase.open(at("second"));
                    Snapshot common =
                            first.history().snapshotAt(second.history().latest())) {
                assertThatThrownBy(writing::get).hasCauseInstanceOf(ReplicaConflictException.class);
                assertThat(common.scan(Item.of())).isEqualTo(items(second));
                put(second, 99, 1);
            }
        }
        assertThat(restored()).isEqualTo(items(dir.resolve("second")));
    }

    /** Commits more than its heap while the replica is down, and then catches up. */
    static final class Outage {
        public static void main(String[] arguments) throws IOException {
            try (LarchDatabase db = LarchDatabase.open(options(Path.of(arguments[0]), arguments[1])
                    .replicaEndpoint(arguments[2])
                    .lease(Duration.ofSeconds(6))
                    .maxTransactionSize(4 << 20)
                    .durability(Durability.ASYNC))) {
                System.out.println("open");
                for (long step = 0; db.statistics().logBytes() < 60 << 20; step++) {
                    putAll(db, 500, step);
                }
                System.out.println("written");
                awaitShipped(db);
                System.out.println("shipped");
            }
        }
    }

    @Test
    void anOutageDoesNotGrowTheHeap() throws IOException {
        List<String> options = new ArrayList<>(S3Server.javaOptions());
        options.addAll(List.of("-Xmx48m", "-XX:+ExitOnOutOfMemoryError"));
        try (ChildProcess child =
                new ChildProcess(options, Outage.class, dir.resolve("first"), url, endpoint.endpoint())) {
            awaitLine(child, "open");
            endpoint.spoil(request -> Fault.CUT);
            awaitLine(child, "written");
            endpoint.spoil(request -> Fault.NONE);
            awaitLine(child, "shipped");
        }
    }

    private static void awaitLine(ChildProcess child, String wanted) {
        List<String> lines = new ArrayList<>();
        for (String line = child.readLine(); !wanted.equals(line); line = child.readLine()) {
            assertThat(line).as("the line after %s", lines).isNotNull();
            lines.add(line);
        }
    }
}
