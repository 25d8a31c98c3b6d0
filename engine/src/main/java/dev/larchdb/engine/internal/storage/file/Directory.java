package dev.larchdb.engine.internal.storage.file;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * All that storage asks of a file system, so that tests can put one in its place that loses power or runs out of room.
 *
 * <p>A file's bytes and length are durable only after {@link Handle#sync()}, and its name only after {@link #sync()}.
 * An interrupt neither ends a call nor closes a handle, and stays set.
 */
public interface Directory {
    /** Says where the directory is, for messages. */
    String place();

    List<String> list() throws IOException;

    long size(String name) throws IOException;

    Handle open(String name, boolean writable) throws IOException;

    /** Makes an empty file, in place of any that has the name. */
    Handle create(String name) throws IOException;

    /** Gives a file another's name, atomically. */
    void rename(String from, String to) throws IOException;

    /** Removes a file if it exists. */
    void delete(String name) throws IOException;

    void sync() throws IOException;

    /** Returns the usable space, or 0 if the file system does not tell. */
    long freeBytes() throws IOException;

    /** Keeps other writers out, and readers too unless {@code shared}, or throws {@code DatabaseLockedException}. */
    Ownership lock(boolean shared) throws IOException;

    /** An open file, which any number of threads may use at once. */
    interface Handle extends Closeable {
        /** Reads up to {@code length} bytes, and returns fewer only at the end of the file. */
        int read(long position, byte[] bytes, int offset, int length) throws IOException;

        void write(long position, byte[] bytes, int offset, int length) throws IOException;

        void truncate(long length) throws IOException;

        void sync() throws IOException;
    }

    /** A lock on the directory. */
    interface Ownership extends Closeable {
        /** Records who the owner is, for the errors that others get. */
        void announce() throws IOException;
    }
}
