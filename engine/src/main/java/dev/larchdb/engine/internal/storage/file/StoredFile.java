package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.StorageException;
import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** A log file or segment. It is opened, and its header checked, when it is first used. */
final class StoredFile {
    private final Volume volume;
    private final FileId id;
    private final String name;
    private final ReentrantLock opening = new ReentrantLock();
    private volatile Directory.@Nullable Handle handle;
    private volatile boolean closed;

    StoredFile(Volume volume, FileId id) {
        this.volume = volume;
        this.id = id;
        this.name = id.name();
    }

    /** Makes a file whose name is durable, as it must be before the manifest lists it. Its header is not yet. */
    static StoredFile create(Volume volume, FileKind kind) {
        StoredFile file = new StoredFile(volume, volume.newFile(kind));
        try {
            volume.openFiles().add(file);
            file.handle = volume.write(file.name, () -> volume.directory().create(file.name));
            file.write(0, kind.header(file.id.salt()), 0, FileKind.HEADER_BYTES);
            volume.syncNames();
            return file;
        } catch (RuntimeException e) {
            file.delete();
            throw e;
        }
    }

    FileId id() {
        return id;
    }

    long size() {
        return volume.read(name, () -> volume.directory().size(name));
    }

    void read(long position, byte[] bytes, int offset, int length) {
        read(handle(), position, bytes, offset, length);
    }

    private void read(Directory.Handle from, long position, byte[] bytes, int offset, int length) {
        int count = volume.read(name, () -> from.read(position, bytes, offset, length));
        if (count < length) {
            throw damage(position + count, "the file ends too early");
        }
    }

    void write(long position, byte[] bytes, int offset, int length) {
        Directory.Handle to = handle();
        volume.write(name, () -> {
            to.write(position, bytes, offset, length);
            return length;
        });
    }

    /** Writes zeros as far as there is room, and tells whether it wrote all. */
    boolean tryToZero(long position, int length) {
        try {
            handle().write(position, new byte[length], 0, length);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    void truncate(long length) {
        Directory.Handle file = handle();
        volume.alter(name, () -> file.truncate(length));
    }

    void sync() {
        Directory.Handle file = handle();
        volume.settle(name, file::sync);
    }

    void checkHeader() {
        checkHeader(handle());
    }

    private void checkHeader(Directory.Handle from) {
        byte[] header = new byte[FileKind.HEADER_BYTES];
        read(from, 0, header, 0, header.length);
        id.kind().check(header, id.salt(), volume.pathOf(name));
    }

    String place(long offset) {
        return volume.pathOf(name) + ", offset " + offset;
    }

    DamagedDatabaseException damage(long offset, String problem) {
        return new DamagedDatabaseException(place(offset), problem);
    }

    /** Tells a reader whose read failed whether that is because the file was taken from under it. */
    boolean isClosed() {
        return closed;
    }

    void close() {
        opening.lock();
        try {
            closed = true;
            Directory.Handle open = handle;
            handle = null;
            volume.openFiles().remove(this);
            if (open != null) {
                Volume.attempt("close " + volume.pathOf(name), open::close);
            }
        } finally {
            opening.unlock();
        }
    }

    void delete() {
        close();
        volume.remove(name);
    }

    private Directory.Handle handle() {
        Directory.Handle open = handle;
        return open != null ? open : open();
    }

    private Directory.Handle open() {
        opening.lock();
        try {
            if (closed) {
                throw new StorageException(volume.pathOf(name) + " is closed");
            }
            Directory.Handle open = handle;
            if (open == null) {
                open = volume.read(name, () -> volume.directory().open(name, !volume.readOnly()));
                try {
                    checkHeader(open);
                    volume.openFiles().add(this);
                } catch (RuntimeException | Error e) {
                    Volume.attempt("close " + volume.pathOf(name), open::close);
                    throw e;
                }
                handle = open;
            }
            return open;
        } finally {
            opening.unlock();
        }
    }
}
