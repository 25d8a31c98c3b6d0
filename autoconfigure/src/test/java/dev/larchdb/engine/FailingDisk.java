package dev.larchdb.engine;

import dev.larchdb.engine.internal.storage.file.Directory;
import dev.larchdb.engine.internal.storage.file.DiskDirectories;
import dev.larchdb.engine.internal.storage.file.FileSizes;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;

/** A real directory whose syncs can be made to fail, and whose room can be taken away. */
public final class FailingDisk {

    private volatile boolean syncsFail;
    private volatile boolean full;

    public LarchDatabase open(Path path) {
        Directory directory = failing(Directory.class, DiskDirectories.at(path));
        return LarchDatabase.open(LarchOptions.at(path), FileStorage.open(directory, FileSizes.DEFAULT, false), false);
    }

    public void failSyncs() {
        syncsFail = true;
    }

    public void setFull(boolean full) {
        this.full = full;
    }

    private <T> T failing(Class<T> type, T real) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (syncsFail && method.getName().equals("sync")) {
                        throw new IOException("Input/output error");
                    }
                    if (full && method.getName().equals("write")) {
                        throw new IOException("No space left on device");
                    }
                    if (full && method.getName().equals("freeBytes")) {
                        return 0L;
                    }
                    try {
                        Object result = method.invoke(real, arguments);
                        return result instanceof Directory.Handle handle
                                ? failing(Directory.Handle.class, handle)
                                : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
