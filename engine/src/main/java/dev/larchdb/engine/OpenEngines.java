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
import org.jspecify.annotations.Nullable;

/** The engines that this JVM has open on directories, each shared by all who opened its path. */
final class OpenEngines {
    // The class's monitor guards these two and the counts of claims. It is never held while an engine opens or closes.
    private static final Map<Path, Place> BY_PATH = new HashMap<>();
    private static final Map<Engine, Place> BY_ENGINE = new HashMap<>();

    /** One directory, whose lock is held while its engine opens or closes. */
    private static final class Place {
        final Path path;
        final ReentrantLock lock = new ReentrantLock();

        /** The users, and those who are about to be. */
        int claims;

        int users;

        @Nullable
        Engine engine;

        Place(Path path) {
            this.path = path;
        }
    }

    private OpenEngines() {}

    static Engine acquire(LarchOptions options) {
        JarVersions.requireOne();
        if (options.isShared()) {
            return Engine.openShared(options, true);
        }
        if (options.path().isEmpty()) {
            return Engine.openSole(options, new MemoryStorage(), true);
        }
        Place place = claim(canonical(options.path().get()));
        place.lock.lock();
        try {
            Engine engine = place.engine;
            if (engine == null) {
                engine = Engine.openDirectory(
                        options,
                        place.path,
                        () -> FileStorage.open(place.path, options.readOnly(), options.credentials()));
                place.engine = engine;
                synchronized (OpenEngines.class) {
                    BY_ENGINE.put(engine, place);
                }
            } else if (engine.options.readOnly() && !options.readOnly()) {
                throw new DatabaseLockedException("This process has " + place.path
                        + " open read-only. Close that before opening it for writing.");
            } else if (options.replicaSettings() != null && !options.replica().equals(engine.options.replica())) {
                throw new DatabaseLockedException("This process has " + place.path
                        + " open without that replica. Close that first, or give both openings the same one.");
            } else {
                options.credentials().requireFor(options.place(), engine.store.seal(), options.readOnly());
            }
            place.users++;
            return engine;
        } catch (RuntimeException | Error e) {
            unclaim(place);
            throw e;
        } finally {
            place.lock.unlock();
        }
    }

    static void release(Engine engine) {
        Place place;
        synchronized (OpenEngines.class) {
            place = BY_ENGINE.get(engine);
        }
        if (place == null) {
            engine.close();
            return;
        }
        place.lock.lock();
        try {
            if (--place.users == 0) {
                place.engine = null;
                synchronized (OpenEngines.class) {
                    BY_ENGINE.remove(engine);
                }
                engine.close();
            }
        } finally {
            unclaim(place);
            place.lock.unlock();
        }
    }

    private static synchronized Place claim(Path path) {
        Place place = BY_PATH.computeIfAbsent(path, Place::new);
        place.claims++;
        return place;
    }

    private static synchronized void unclaim(Place place) {
        if (--place.claims == 0) {
            BY_PATH.remove(place.path);
        }
    }

    private static Path canonical(Path path) {
        try {
            return path.toFile().getCanonicalFile().toPath();
        } catch (IOException e) {
            throw new StorageException("The path " + path + " cannot be resolved: " + e.getMessage(), e);
        }
    }
}
