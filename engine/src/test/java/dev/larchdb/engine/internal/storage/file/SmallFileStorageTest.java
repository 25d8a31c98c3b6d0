package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.StorageContract;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** The contract again, with files so small that every test spans several. */
class SmallFileStorageTest extends StorageContract {
    @TempDir
    Path dir;

    @Override
    protected Storage open() {
        return FileStorage.open(new DiskDirectory(dir), new FileSizes(3000, 500, 8000, 1000), false);
    }
}
