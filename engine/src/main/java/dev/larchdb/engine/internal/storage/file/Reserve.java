package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DiskFullException;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file that only takes up room, and is removed when the disk is full so that deleting and compacting can go on. */
final class Reserve {
    static final String NAME = "larch.reserve";
    static final String ADVICE =
            "Reads and deletes go on. Free some room, or delete data and compact; writing then resumes by itself.";

    private final Directory directory;
    private final Room room;
    private final int blockBytes;
    private final Consumer<IOException> otherFailures;
    private final ReentrantLock lock = new ReentrantLock();
    private long wanted;
    private long held;
    private volatile boolean givenUp;

    /** Makes a reserve of no size; {@code otherFailures} is told of those that are not for lack of room. */
    Reserve(Directory directory, Room room, int blockBytes, Consumer<IOException> otherFailures) {
        this.room = room;
        this.otherFailures = otherFailures;
        this.directory = directory;
        this.blockBytes = blockBytes;
    }

    /** Sets the size. A reserve that was given up stays so, since its room may be in use. */
    void resize(long bytes) {
        locked(() -> {
            wanted = bytes;
            if (!givenUp) {
                take();
            }
        });
    }

    /** Takes the reserve again, if it was given up and there is room for it. */
    void retake() {
        if (givenUp) {
            locked(this::take);
        }
    }

    void giveUp() {
        locked(() -> {
            givenUp = true;
            release();
        });
    }

    void release() {
        locked(() -> {
            held = 0;
            Volume.attempt("remove the reserve in " + directory.place(), () -> directory.delete(NAME));
        });
    }

    @Nullable
    DiskFullException shortage() {
        return givenUp
                ? new DiskFullException("The disk that holds " + directory.place() + " is full. " + ADVICE, null)
                : null;
    }

    private void take() {
        try {
            // Asking first spares a full disk from being filled to the brim by every refused commit.
            if ((givenUp || wanted > held) && room.lacks(wanted - held)) {
                giveUp();
                return;
            }
            if (wanted != held) {
                fill();
            }
            givenUp = false;
        } catch (IOException e) {
            if (room.explains(e)) {
                giveUp();
            } else {
                givenUp = false;
                otherFailures.accept(e);
            }
        }
    }

    private void fill() throws IOException {
        try (Directory.Handle file = held == 0 ? directory.create(NAME) : directory.open(NAME, true)) {
            if (held == 0) {
                file.write(0, FileKind.RESERVE.header(0), 0, FileKind.HEADER_BYTES);
                held = FileKind.HEADER_BYTES;
            }
            // Zeros would take no room on a file system that compresses.
            byte[] noise = new byte[(int) Math.max(0, Math.min(blockBytes, wanted - held))];
            new SplittableRandom().nextBytes(noise);
            for (; held < wanted; held += noise.length) {
                file.write(held, noise, 0, (int) Math.min(noise.length, wanted - held));
            }
            file.truncate(Math.max(wanted, FileKind.HEADER_BYTES));
            held = wanted;
        }
    }

    private void locked(Runnable action) {
        lock.lock();
        try {
            action.run();
        } finally {
            lock.unlock();
        }
    }
}
