package dev.larchdb.engine.internal.spill;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.seal.Sealer;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that one query has spilled. All spilled bytes leave the heap in {@link #put} and return in {@link #get}.
 *
 * <p>The system deletes the file when it is closed or the process dies: on Unix it has no name from the moment it is
 * open. The JDK closes a channel that is collected as garbage. Freed blocks are used again.
 * For an encrypted database, blocks are sealed under a key that only this object has.
 */
final class ScratchFile {
    private static final String ADVICE = " Set larch.queries.scratch-directory (LarchOptions.scratchDirectory) to a"
            + " writable directory with room, or raise larch.queries.memory (LarchOptions.queryMemory).";

    private final Path directory;
    private final FileChannel channel;
    private final int blockSize;
    private final @Nullable Sealer sealer;
    private final BitSet inUse = new BitSet();
    private int searchFrom;
    private long written;

    private ScratchFile(Path directory, FileChannel channel, int blockSize, @Nullable Sealer sealer) {
        this.directory = directory;
        this.channel = channel;
        this.blockSize = blockSize;
        this.sealer = sealer;
    }

    static ScratchFile open(List<Path> directories, int blockSize, @Nullable Sealer sealer) {
        @Nullable IOException first = null;
        for (Path directory : directories) {
            try {
                return new ScratchFile(directory, create(directory), blockSize, sealer);
            } catch (IOException e) {
                first = first == null ? e : first;
            }
        }
        throw new StorageException(
                "A query has outgrown its memory, and no scratch file can be made in " + directories + ": " + first
                        + "." + ADVICE,
                first);
    }

    static IllegalStateException ended() {
        return new IllegalStateException("This query is closed, or its snapshot or transaction has ended.");
    }

    private static FileChannel create(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
        }
        Path path = Files.createTempFile(directory, "larch-", ".scratch");
        try {
            return FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE);
        } catch (IOException e) {
            Files.deleteIfExists(path);
            throw e;
        }
    }

    /** Stores the first bytes of an array, at most a block's size, and returns the number of their block. */
    int put(byte[] bytes, int length) {
        int block = inUse.nextClearBit(searchFrom);
        ByteBuffer stored = sealer == null
                ? ByteBuffer.wrap(bytes, 0, length)
                : ByteBuffer.wrap(sealer.seal(Sealer.Kind.SCRATCH, block, bytes, length));
        transfer(block, stored, true);
        inUse.set(block);
        searchFrom = block + 1;
        written += length;
        return block;
    }

    /** Reads a block, given the length that it was stored with. */
    void get(int block, byte[] bytes, int length) {
        if (sealer == null) {
            transfer(block, ByteBuffer.wrap(bytes, 0, length), false);
            return;
        }
        byte[] stored = new byte[length + Sealer.OVERHEAD];
        transfer(block, ByteBuffer.wrap(stored), false);
        byte[] plain = sealer.open(Sealer.Kind.SCRATCH, block, stored);
        if (plain == null) {
            throw new StorageException("A query's scratch file in " + directory + " was changed while the query ran."
                    + " The database is unharmed. Check the disk, and run the query again.");
        }
        System.arraycopy(plain, 0, bytes, 0, length);
    }

    void free(int block) {
        inUse.clear(block);
        searchFrom = Math.min(searchFrom, block);
    }

    int blockSize() {
        return blockSize;
    }

    long written() {
        return written;
    }

    void close() {
        try {
            channel.close();
        } catch (IOException ignored) {
            // The descriptor is gone even so, and nothing in the file is needed any more.
        }
    }

    private void transfer(int block, ByteBuffer buffer, boolean write) {
        // A channel closes when a thread that was interrupted earlier uses it.
        boolean interrupted = Thread.interrupted();
        try {
            while (buffer.hasRemaining()) {
                long position = (long) block * (blockSize + (sealer == null ? 0 : Sealer.OVERHEAD)) + buffer.position();
                if ((write ? channel.write(buffer, position) : channel.read(buffer, position)) < 0) {
                    throw new EOFException("the file was cut short");
                }
            }
        } catch (ClosedByInterruptException e) {
            throw new StorageException("The query was interrupted while it used its scratch file.", e);
        } catch (ClosedChannelException e) {
            throw ended();
        } catch (IOException e) {
            throw new StorageException(
                    "A query has outgrown its memory, and its scratch file in " + directory + " cannot be "
                            + (write ? "written: " : "read: ") + e.getMessage() + "." + ADVICE,
                    e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
