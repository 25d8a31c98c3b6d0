package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.StorageContract;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class FileStorageTest extends StorageContract {
    @TempDir
    Path dir;

    @Override
    protected Storage open() {
        return FileStorage.open(dir.resolve("new/db"), false);
    }
}
