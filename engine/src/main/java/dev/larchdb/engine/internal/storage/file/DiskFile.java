package dev.larchdb.engine.internal.storage.file;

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

/**
 * A file of the real file system.
 *
 * <p>An interrupt closes a {@code FileChannel} for all its users, and a {@code RandomAccessFile} has neither reads at a
 * position nor {@code fdatasync}. An asynchronous channel has both and ignores interrupts, and since its executor here is
 * the calling thread, each call is still one system call with no hand-over.
 */
final class DiskFile implements Directory.Handle {
    /** The JDK copies through a native buffer as large as the call, and keeps that buffer for each thread. */
    private static final int MAX_TRANSFER = 256 << 10;

    private static final ExecutorService CALLER = new CallingThread();

    private final AsynchronousFileChannel channel;

    DiskFile(Path path, OpenOption... options) throws IOException {
        channel = AsynchronousFileChannel.open(path, Set.of(options), CALLER);
    }

    AsynchronousFileChannel channel() {
        return channel;
    }

    @Override
    public int read(long position, byte[] bytes, int offset, int length) throws IOException {
        int done = 0;
        while (done < length) {
            int count = await(channel.read(slice(bytes, offset + done, length - done), position + done));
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
            done += await(channel.write(slice(bytes, offset + done, length - done), position + done));
        }
    }

    @Override
    public void truncate(long length) throws IOException {
        channel.truncate(length);
    }

    @Override
    public void sync() throws IOException {
        channel.force(false);
    }

    @Override
    public void close() throws IOException {
        channel.close();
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
