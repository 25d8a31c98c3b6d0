package dev.larchdb.engine.internal.replica;

import static dev.larchdb.engine.internal.replica.Replicas.awaitShipped;
import static dev.larchdb.engine.internal.replica.Replicas.delete;
import static dev.larchdb.engine.internal.replica.Replicas.files;
import static dev.larchdb.engine.internal.replica.Replicas.items;
import static dev.larchdb.engine.internal.replica.Replicas.put;
import static dev.larchdb.engine.internal.replica.Replicas.putAll;
import static dev.larchdb.engine.internal.replica.Replicas.size;
import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.cli.Commands;
import dev.larchdb.engine.cli.Run;
import dev.larchdb.engine.error.EncryptionKeyException;
import dev.larchdb.engine.error.ReplicaConflictException;
import dev.larchdb.engine.internal.seal.Envelope;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncryptedReplicaTest extends InFolder {
    private static final String KEY = Base64.getEncoder().encodeToString(bytes(1, 32));
    private static final String NEW_KEY = Base64.getEncoder().encodeToString(bytes(2, 32));
    private static final String MARK = "Zq7-marked-value";

    private List<Item> fill(LarchOptions options) {
        try (LarchDatabase db = LarchDatabase.open(options)) {
            db.write(tx -> {
                tx.setNote(MARK);
                tx.insert(Item.of(MARK));
            });
            awaitShipped(db);
            putAll(db, 100, 1);
            put(db, 1, 2);
            return items(db);
        }
    }

    private List<Path> objectsWith(byte[] bytes) throws IOException {
        List<Path> found = new ArrayList<>();
        for (Path object : files(replica(), "")) {
            if (Files.readString(object, ISO_8859_1).contains(new String(bytes, ISO_8859_1))) {
                found.add(object);
            }
        }
        return found;
    }

    private Path keyFile(String key) throws IOException {
        return Files.writeString(Files.createTempFile(dir, "key", ""), key);
    }

    @Test
    void noObjectHoldsAValueThatThoseOfAPlainDatabaseDo() throws IOException {
        fill(options("plain"));
        assertThat(objectsWith(MARK.getBytes(UTF_8))).hasSizeGreaterThan(1);
        delete(replica());

        List<Item> items = fill(options("first").encryptionKey(KEY));

        assertThat(objectsWith(MARK.getBytes(UTF_8))).isEmpty();
        assertThat(objectsWith(bytes(1, 32))).isEmpty();
        try (LarchDatabase db = LarchDatabase.open(options("second").encryptionKey(KEY))) {
            assertThat(items(db)).isEqualTo(items);
            assertThat(db.history().commit(1).note()).contains(MARK);
            assertThat(db.verify()).isEmpty();
        }
        assertThat(Commands.larch("verify", url(), "--key-file", keyFile(KEY))).contains("is sound");
    }

    @Test
    void aMissingOrWrongKeyChangesNothingAndOustsNobody() throws IOException {
        fill(options("first").encryptionKey(KEY));
        Map<String, Integer> before = Run.contents(dir);

        assertThatThrownBy(() -> open("second")).isInstanceOf(EncryptionKeyException.class);
        assertThatThrownBy(() -> LarchDatabase.open(options("second").encryptionKey(NEW_KEY)))
                .isInstanceOf(EncryptionKeyException.class)
                .hasMessageContaining(url());
        assertThat(Run.contents(dir)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"first", "empty"})
    void aNewKeyOpensEveryRetainedCommitAndTheOldWrappingIsGone(String directory) throws IOException {
        List<Item> items = fill(options("first").encryptionKey(KEY));
        byte[] wrapping;
        try (Storage storage = FileStorage.open(dir.resolve("first"), true)) {
            wrapping = Envelope.keyOnly(storage.checkpoint());
        }
        assertThat(objectsWith(wrapping)).isNotEmpty();
        long pages = size(files(replica(), ".pages"));

        LarchDatabase.open(options(directory).encryptionKey(NEW_KEY).previousEncryptionKey(KEY))
                .close();

        assertThat(objectsWith(wrapping)).isEmpty();
        assertThat(size(files(replica(), ".pages"))).isEqualTo(pages);
        assertThatThrownBy(() -> LarchDatabase.open(options("second").encryptionKey(KEY)))
                .isInstanceOf(EncryptionKeyException.class);
        Commands.larch("restore", url(), dir.resolve("past"), "--at", 1, "--key-file", keyFile(NEW_KEY));
        try (LarchDatabase db = LarchDatabase.open(options("second").encryptionKey(NEW_KEY));
                LarchDatabase past =
                        LarchDatabase.open(LarchOptions.at(dir.resolve("past")).encryptionKey(NEW_KEY))) {
            assertThat(items(db)).isEqualTo(items);
            assertThat(items(past)).containsExactly(Item.of(MARK));
        }
    }

    @Test
    void aNewRootKeyAndDecryptingEachNeedANewReplicaAndSaySo() throws IOException {
        fill(options("first").encryptionKey(KEY));
        Map<String, Integer> before = Run.contents(replica());
        Path first = dir.resolve("first");

        assertThat(Commands.larch(
                        "change-key",
                        first,
                        "--key-file",
                        keyFile(KEY),
                        "--new-key-file",
                        keyFile(NEW_KEY),
                        "--rewrite"))
                .contains("new replica");
        assertThatThrownBy(() -> LarchDatabase.open(options("first").encryptionKey(NEW_KEY)))
                .isInstanceOf(ReplicaConflictException.class);
        Commands.larch("decrypt", first, "--key-file", keyFile(NEW_KEY));
        assertThatThrownBy(() -> open("first")).isInstanceOf(ReplicaConflictException.class);

        assertThat(Run.contents(replica())).isEqualTo(before);
    }

    @Test
    void aDatabaseThatWasEncryptedLaterNeedsANewReplica() throws IOException {
        List<Item> items = fill(options("first"));
        Commands.larch("encrypt", dir.resolve("first"), "--key-file", keyFile(KEY));

        assertThatThrownBy(() -> LarchDatabase.open(options("first").encryptionKey(KEY)))
                .isInstanceOf(ReplicaConflictException.class)
                .hasMessageContaining("new replica");
        delete(replica());
        LarchDatabase.open(options("first").encryptionKey(KEY)).close();
        assertThat(objectsWith(MARK.getBytes(UTF_8))).isEmpty();
        try (LarchDatabase db = LarchDatabase.open(options("second").encryptionKey(KEY))) {
            assertThat(items(db)).isEqualTo(items);
        }
    }
}
