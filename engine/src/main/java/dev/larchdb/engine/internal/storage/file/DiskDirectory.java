package dev.larchdb.engine.internal.storage.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** A directory of the real file system. */
final class DiskDirectory implements Directory {
    /** Windows cannot open a directory to sync it, and journals its names by itself. */
    private static final boolean SYNCS_DIRECTORIES = File.separatorChar == '/';

    private final Path path;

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
        if (SYNCS_DIRECTORIES) {
            try (DiskFile self = new DiskFile(path, StandardOpenOption.READ)) {
                self.channel().force(true);
            }
        }
    }

    @Override
    public long freeBytes() {
        return path.toFile().getUsableSpace();
    }

    @Override
    public Ownership lock(boolean shared) throws IOException {
        return DirectoryLock.take(path, shared);
    }
}
