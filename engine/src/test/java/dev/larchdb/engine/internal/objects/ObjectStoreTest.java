package dev.larchdb.engine.internal.objects;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Threads;
import dev.larchdb.engine.error.ReplicaUnavailableException;
import dev.larchdb.engine.internal.objects.FaultyEndpoint.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
class ObjectStoreTest {
    @TempDir
    Path dir;

    private ObjectStore open(String kind) {
        return kind.equals("s3")
                ? S3Server.get().store(S3Server.get().newUrl() + "/a b+ü")
                : StoreAddress.parse("file:" + dir.resolve("a b+c")).open(StoreAddress.Access.USUAL, Duration.ZERO);
    }

    private static ObjectStore through(FaultyEndpoint endpoint, Duration patience) {
        return StoreAddress.parse(S3Server.get().newUrl())
                .open(StoreAddress.Access.USUAL.withEndpoint(endpoint.endpoint()), patience);
    }

    @ParameterizedTest
    @ValueSource(strings = {"file", "s3"})
    void anObjectIsNeverReplaced(String kind) {
        try (ObjectStore store = open(kind)) {
            assertThat(store.list("data")).isEmpty();
            assertThat(store.get("data/a")).isNull();
            assertThat(store.create("data/a", bytes(1, 5 << 20))).isTrue();
            assertThat(store.create("data/a", bytes(2, 5 << 20))).isFalse();
            assertThat(store.create("data/a", bytes(3, 10))).isFalse();
            assertThat(store.create("database/b", bytes(4, 10))).isTrue();

            assertThat(store.get("data/a")).isEqualTo(bytes(1, 5 << 20));
            assertThat(store.list("data")).isEqualTo(Map.of("data/a", 5L << 20));
            store.delete("data/a");
            store.delete("data/a");
            assertThat(store.list("data")).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"file", "s3"})
    void ofManyWritersOfOneNameExactlyOneWins(String kind) throws Exception {
        try (ObjectStore store = open(kind)) {
            for (int round = 0; round < 10; round++) {
                String name = "journal/" + round;
                List<Integer> winners = new CopyOnWriteArrayList<>();
                Threads.PLATFORM.run(6, writer -> {
                    if (store.create(name, bytes(writer, 100))) {
                        winners.add(writer);
                    }
                });
                assertThat(winners).hasSize(1);
                assertThat(store.get(name)).isEqualTo(bytes(winners.get(0), 100));
            }
        }
    }

    @Test
    void aListingGoesOnPastTheThousandKeysOfItsFirstPage() throws Exception {
        String url = S3Server.get().newUrl();
        try (ObjectStore store = S3Server.get().store(url);
                FaultyEndpoint endpoint = new FaultyEndpoint(S3Server.get());
                ObjectStore watched = StoreAddress.parse(url)
                        .open(StoreAddress.Access.USUAL.withEndpoint(endpoint.endpoint()), Duration.ofMinutes(1))) {
            Threads.PLATFORM.run(
                    4,
                    thread -> IntStream.range(0, 251)
                            .forEach(i -> store.create("data/" + thread + "-" + i, new byte[0])));

            assertThat(watched.list("data")).hasSize(1004);
            assertThat(endpoint.requests).hasSize(2);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"THROTTLE", "OVERLAP", "CUT"})
    void aWriteThatIsTurnedAwayOnceIsRepeated(Fault fault) throws IOException {
        try (FaultyEndpoint endpoint = new FaultyEndpoint(S3Server.get());
                ObjectStore store = through(endpoint, Duration.ofMinutes(1))) {
            endpoint.spoil(request -> endpoint.requests.size() == 1 ? fault : Fault.NONE);

            assertThat(store.create("data/a", bytes(1, 100))).isTrue();
            assertThat(store.get("data/a")).isEqualTo(bytes(1, 100));
        }
    }

    @Test
    void aRequestThatIsNeverAnsweredEnds() throws IOException {
        try (FaultyEndpoint endpoint = new FaultyEndpoint(S3Server.get());
                ObjectStore store = through(endpoint, Duration.ofMillis(100))) {
            endpoint.spoil(request -> Fault.HANG);

            assertThatThrownBy(() -> store.create("data/a", bytes(1, 100)))
                    .isInstanceOf(ReplicaUnavailableException.class);
            assertThatThrownBy(() -> store.get("data/a")).isInstanceOf(ReplicaUnavailableException.class);
        }
    }

    @Test
    void aMissingBucketIsNoEmptyStore() {
        try (ObjectStore store = S3Server.get().store("s3://no-such-bucket/shop")) {
            assertThatThrownBy(() -> store.list("journal"))
                    .isInstanceOf(ReplicaUnavailableException.class)
                    .hasMessageContaining("s3://no-such-bucket/shop")
                    .hasMessageContaining("bucket exists");
        }
    }

    @Test
    void aDiskThatIsNotMountedIsNoEmptyStore() throws IOException {
        StoreAddress address = StoreAddress.parse("file:" + dir.resolve("disk/shop"));
        ObjectStore store = address.open(StoreAddress.Access.USUAL, Duration.ZERO);
        assertThatThrownBy(() -> store.list("journal"))
                .hasMessageContaining("the directory above the replica must exist");

        Files.createDirectory(dir.resolve("disk"));
        store.create("journal/a", new byte[1]);
        Files.move(dir.resolve("disk/shop"), dir.resolve("away"));

        assertThatThrownBy(() -> store.create("journal/b", new byte[1]))
                .isInstanceOf(ReplicaUnavailableException.class);
        assertThatThrownBy(() -> store.get("journal/a")).isInstanceOf(ReplicaUnavailableException.class);
        assertThat(dir.resolve("disk")).isEmptyDirectory();
    }

    @Test
    void theSpellingsOfOnePlaceGiveOneAddress() {
        Path path = dir.resolve("my shop");
        assertThat(Stream.of(
                                "file:" + path,
                                "file://" + path,
                                "file:" + path + "/",
                                path.toUri().toString())
                        .map(StoreAddress::parse))
                .containsOnly(new StoreAddress.Folder(path));
        assertThat(StoreAddress.parse("file:./shop"))
                .hasToString("file:" + Path.of("shop").toAbsolutePath());
        assertThat(StoreAddress.parse("s3://bucket/a/b/")).hasToString("s3://bucket/a/b");
        assertThat(StoreAddress.parse("s3://bucket")).isEqualTo(new StoreAddress.Bucket("bucket", ""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "shop",
                "/mnt/shop",
                "file:",
                "file://host/shop",
                "s3://",
                "s3:/bucket",
                "s3://bucket//shop",
                "s3://bucket/../shop",
                "s3://key:hunter2@bucket/shop",
                "s3://bucket/shop?secret=hunter2",
                "gs://bucket"
            })
    void aWrongUrlIsRefusedAndNotRepeated(String url) {
        assertThatThrownBy(() -> StoreAddress.parse(url))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("s3://bucket/shop")
                .hasMessageNotContaining("hunter2");
    }
}
