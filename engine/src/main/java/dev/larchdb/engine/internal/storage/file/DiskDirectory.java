package dev.larchdb.engine.internal.storage.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A directory of the real file system. */
final class DiskDirectory implements Directory {
    /** Windows cannot open a directory to sync it, and journals its names by itself. */
    private static final boolean SYNCS_DIRECTORIES = File.separatorChar == '/';

    private final Path path;

    /** Open while a writer owns the directory, so that a lack of descriptors never passes for a failed sync. */
    private volatile @Nullable DiskFile self;

    DiskDirectory(Path path) {
        this.path = path;
    }

    /** Makes the directory and its parents where they are missing, durably. */
    void make() throws IOException {
        Path parent = path.getParent();
        if (parent != null && !Files.isDirectory(path)) {
            DiskDirectory above = new DiskDirectory(parent);
            above.make();
            Files.createDirectories(path);
            above.sync();
        }
    }

    @Override
    public String place() {
        return path.toString();
    }

    @Override
    public List<String> list() throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            return files.map(file -> String.valueOf(file.getFileName())).toList();
        }
    }

    @Override
    public long size(String name) throws IOException {
        return Files.size(path.resolve(name));
    }

    @Override
    public Handle open(String name, boolean writable) throws IOException {
        return writable
                ? new DiskFile(path.resolve(name), StandardOpenOption.READ, StandardOpenOption.WRITE)
                : new DiskFile(path.resolve(name), StandardOpenOption.READ);
    }

    @Override
    public Handle create(String name) throws IOException {
        return new DiskFile(
                path.resolve(name),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING);
    }

    @Override
    public void rename(String from, String to) throws IOException {
        Files.move(path.resolve(from), path.resolve(to), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete(String name) throws IOException {
        Files.deleteIfExists(path.resolve(name));
    }

    @Override
    public void sync() throws IOException {
        DiskFile held = self;
        if (held != null) {
            held.channel().force(true);
        } else if (SYNCS_DIRECTORIES) {
            try (DiskFile opened = new DiskFile(path, StandardOpenOption.READ)) {
                opened.channel().force(true);
            }
        }
    }

    @Override
    public long freeBytes() {
        return path.toFile().getUsableSpace();
    }

    @Override
    public Ownership lock(boolean shared) throws IOException {
        Ownership lock = DirectoryLock.take(path, shared);
        if (shared || !SYNCS_DIRECTORIES) {
            return lock;
        }
        try {
            self = new DiskFile(path, StandardOpenOption.READ);
        } catch (IOException e) {
            lock.close();
            throw e;
        }
        return new Ownership() {
            @Override
            public void announce() throws IOException {
                lock.announce();
            }

            @Override
            public void close() throws IOException {
                DiskFile held = self;
                self = null;
                try (lock) {
                    if (held != null) {
                        held.close();
                    }
                }
            }
        };
    }
}
