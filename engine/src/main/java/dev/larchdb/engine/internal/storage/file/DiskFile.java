package dev.larchdb.engine.internal.storage.file;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A file of the real file system.
 *
 * <p>An interrupt closes a {@code FileChannel} for all its users, and a {@code RandomAccessFile} has neither reads at a
 * position nor {@code fdatasync}. An asynchronous channel has both and ignores interrupts, and since its executor here is
 * the calling thread, each call is still one system call with no hand-over.
 *
 * <p>On Windows a channel with an executor of its own gets a completion port and a thread of its own. So there all
 * channels share the JDK's default pool.
 */
final class DiskFile implements Directory.Handle {
    /** The JDK copies through a native buffer as large as the call, and keeps that buffer for each thread. */
    private static final int MAX_TRANSFER = 256 << 10;

    private static final @Nullable ExecutorService EXECUTOR = executorFor(File.separatorChar);

    private final AsynchronousFileChannel channel;

    /**
     * Whether the heap ran out inside the channel. Its read lock may then be held by nobody, for which closing would wait
     * for ever.
     */
    private volatile boolean struck;

    DiskFile(Path path, OpenOption... options) throws IOException {
        channel = AsynchronousFileChannel.open(path, Set.of(options), EXECUTOR);
    }

    /** Returns the executor for a system, or null for the JDK's default pool. */
    static @Nullable ExecutorService executorFor(char separator) {
        return separator == '/' ? new CallingThread() : null;
    }

    AsynchronousFileChannel channel() {
        return channel;
    }

    @Override
    public int read(long position, byte[] bytes, int offset, int length) throws IOException {
        int done = 0;
        while (done < length) {
            int count = transfer(false, slice(bytes, offset + done, length - done), position + done);
            if (count < 0) {
                break;
            }
            done += count;
        }
        return done;
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) throws IOException {
        int done = 0;
        while (done < length) {
            done += transfer(true, slice(bytes, offset + done, length - done), position + done);
        }
    }

    @Override
    public void truncate(long length) throws IOException {
        try {
            channel.truncate(length);
        } catch (IllegalMonitorStateException | Error e) {
            throw struckBy(e);
        }
    }

    @Override
    public void sync() throws IOException {
        try {
            channel.force(false);
        } catch (IllegalMonitorStateException | Error e) {
            throw struckBy(e);
        }
    }

    @Override
    public void close() throws IOException {
        if (struck) {
            Thread closer = new Thread(() -> Volume.attempt("close a file", channel::close), "larch-close");
            closer.setDaemon(true);
            closer.start();
        } else {
            channel.close();
        }
    }

    private int transfer(boolean write, ByteBuffer bytes, long position) throws IOException {
        try {
            return await(write ? channel.write(bytes, position) : channel.read(bytes, position));
        } catch (IllegalMonitorStateException | Error e) {
            throw struckBy(e);
        }
    }

    /** Passes an error on. Where the channel then failed to unlock, that has hidden the error. */
    private IOException struckBy(Throwable failure) {
        struck = true;
        if (failure instanceof Error error) {
            throw error;
        }
        return new IOException("the heap ran out during the call", failure);
    }

    private static ByteBuffer slice(byte[] bytes, int offset, int length) {
        return ByteBuffer.wrap(bytes, offset, Math.min(length, MAX_TRANSFER));
    }

    private static int await(Future<Integer> transfer) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return transfer.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                } catch (ExecutionException e) {
                    throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static final class CallingThread extends AbstractExecutorService {
        @Override
        public void execute(Runnable task) {
            task.run();
        }

        @Override
        public void shutdown() {}

        @Override
        public List<Runnable> shutdownNow() {
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return false;
        }

        @Override
        public boolean isTerminated() {
            return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return false;
        }
    }
}
