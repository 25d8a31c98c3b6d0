package dev.larchdb.engine.internal.storage.file;

import static dev.larchdb.engine.internal.storage.StorageContract.commits;
import static dev.larchdb.engine.internal.storage.StorageContract.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.UnsupportedFormatException;
import dev.larchdb.engine.internal.storage.Checksum;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which real directories are opened, and what opening does to them. */
class DirectoryTest {
    @TempDir
    Path dir;

    private Map<String, String> contents() throws IOException {
        Map<String, String> contents = new TreeMap<>();
        for (String name : new DiskDirectory(dir).list()) {
            contents.put(name, HexFormat.of().formatHex(Files.readAllBytes(dir.resolve(name))));
        }
        return contents;
    }

    @Test
    void everyFileStartsWithAMagicNumberAndTheVersion() throws IOException {
        try (FileStorage storage = FileStorage.open(dir, false)) {
            storage.append(commits(1, 1), true);
            storage.putPage(1, page(1));
            storage.reserve(100);
            assertThat(contents().values()).hasSize(5).allMatch(hex -> hex.matches("4c41524348.{6}00000001.*"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNewerFormatIsRefusedUntouched(boolean withLockFile) throws IOException {
        FileStorage.open(dir, false).close();
        if (!withLockFile) {
            Files.delete(dir.resolve(DirectoryLock.NAME));
        }
        byte[] manifest = Files.readAllBytes(dir.resolve(ManifestFile.NAME));
        ByteBuffer.wrap(manifest).putInt(8, 3).putInt(20, Checksum.of(manifest, 0, 20));
        Files.write(dir.resolve(ManifestFile.NAME), manifest);
        Files.writeString(dir.resolve("00000009.pages"), "not listed in a way that this version knows");
        Map<String, String> before = contents();

        assertThatThrownBy(() -> FileStorage.open(dir, false))
                .isInstanceOf(UnsupportedFormatException.class)
                .hasMessageContainingAll(dir.toString(), "version 3", "version 2");
        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void aDirectoryOfOtherFilesIsRefusedUntouched() throws IOException {
        Path notes = Files.writeString(dir.resolve("notes.txt"), "mine");
        assertThatThrownBy(() -> FileStorage.open(dir, false)).hasMessageContainingAll(dir.toString(), "notes.txt");
        assertThatThrownBy(() -> FileStorage.open(notes, false)).hasMessageContaining("is a file");
        assertThatThrownBy(() -> FileStorage.open(notes.resolve("db"), false)).isInstanceOf(StorageException.class);
        assertThat(contents()).containsOnlyKeys("notes.txt");
    }

    @Test
    void aFreshVolumeIsAcceptedAndOtherFilesAreLeftAlone() throws IOException {
        Files.createDirectory(dir.resolve("lost+found"));
        Files.createFile(dir.resolve(".gitkeep"));
        FileStorage.open(dir, false).close();
        Files.createFile(dir.resolve("00000001.pages.bak"));
        FileStorage.open(dir, false).close();
        assertThat(new DiskDirectory(dir).list()).contains("lost+found", ".gitkeep", "00000001.pages.bak");
    }

    @Test
    void readOnlyCreatesNothing() throws IOException {
        assertThatThrownBy(() -> FileStorage.open(dir, true)).hasMessageContaining("no Larch database in " + dir);
        assertThatThrownBy(() -> FileStorage.open(dir.resolve("typo"), true)).hasMessageContaining("no Larch database");
        assertThat(contents()).isEmpty();
    }

    @Test
    void readOnlySeesACrashedDatabaseWholeAndChangesNoByte() throws IOException {
        SimulatedDisk disk = new SimulatedDisk();
        try (FileStorage storage = disk.storage()) {
            storage.append(commits(1, 3), true);
            storage.putPage(1, page(1));
            for (Map.Entry<String, byte[]> file : disk.files().entrySet()) {
                Files.write(dir.resolve(file.getKey()), file.getValue());
            }
        }
        Map<String, String> before = contents();
        try (FileStorage storage = FileStorage.open(dir, true)) {
            assertThat(storage.read(1, 1000)).hasSize(3);
            storage.reserve(1000);
            storage.syncLog();
            assertThatThrownBy(() -> storage.append(commits(4, 4), true)).isInstanceOf(ReadOnlyException.class);
            assertThatThrownBy(() -> storage.putPage(9, page(9))).isInstanceOf(ReadOnlyException.class);
            assertThatThrownBy(() -> storage.prune(4)).isInstanceOf(ReadOnlyException.class);
        }
        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void aDirectoryHasOneOwnerByWhateverPath(@TempDir Path elsewhere) throws IOException {
        Path link = Files.createSymbolicLink(elsewhere.resolve("link"), dir);
        FileStorage owner = FileStorage.open(dir, false);
        assertThatThrownBy(() -> FileStorage.open(link, false))
                .isInstanceOf(DatabaseLockedException.class)
                .hasMessageContainingAll(
                        link.toString(), "process " + ProcessHandle.current().pid());
        owner.close();
        FileStorage.open(link, false).close();
        Files.delete(link);
    }

    @Test
    void syncsReachTheFileSystem() throws IOException {
        Directory.Handle file = new DiskDirectory(dir).create("file");
        file.close();
        assertThatThrownBy(file::sync).isInstanceOf(ClosedChannelException.class);
        assertThatThrownBy(new DiskDirectory(dir.resolve("absent"))::sync).isInstanceOf(IOException.class);
    }
}
