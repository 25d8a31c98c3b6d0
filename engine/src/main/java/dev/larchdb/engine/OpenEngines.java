package dev.larchdb.engine;

import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.jars.JarVersions;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;

/** The engines that this JVM has open on directories, each shared by all who opened its path. */
final class OpenEngines {
    private static final ReentrantLock LOCK = new ReentrantLock();
    private static final Map<Path, Engine> BY_PATH = new HashMap<>();
    private static final Map<Engine, Integer> USERS = new HashMap<>();

    private OpenEngines() {}

    static Engine acquire(LarchOptions options) {
        JarVersions.requireOne();
        if (options.isShared()) {
            return SharedInstance.open(options);
        }
        if (options.path().isEmpty()) {
            return Engine.open(options, new MemoryStorage(), true);
        }
        Path path = canonical(options.path().get());
        LOCK.lock();
        try {
            Engine engine = BY_PATH.get(path);
            if (engine == null) {
                engine = Engine.open(options, FileStorage.open(path, options.readOnly()), true);
                BY_PATH.put(path, engine);
            } else if (engine.options.readOnly() && !options.readOnly()) {
                throw new DatabaseLockedException(
                        "This process has " + path + " open read-only. Close that before opening it for writing.");
            }
            USERS.merge(engine, 1, Integer::sum);
            return engine;
        } finally {
            LOCK.unlock();
        }
    }

    static void release(Engine engine) {
        LOCK.lock();
        try {
            if (USERS.containsKey(engine)) {
                if (USERS.merge(engine, -1, Integer::sum) == 0) {
                    USERS.remove(engine);
                    BY_PATH.values().remove(engine);
                    engine.close();
                }
                return;
            }
        } finally {
            LOCK.unlock();
        }
        engine.close();
    }

    private static Path canonical(Path path) {
        try {
            return path.toFile().getCanonicalFile().toPath();
        } catch (IOException e) {
            throw new StorageException("The path " + path + " cannot be resolved: " + e.getMessage(), e);
        }
    }
}
