package dev.larchdb.engine.internal.storage.memory;

import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.StorageContract;

class MemoryStorageTest extends StorageContract {
    @Override
    protected Storage open() {
        return new MemoryStorage();
    }

    @Override
    protected void reopen() {}
}
