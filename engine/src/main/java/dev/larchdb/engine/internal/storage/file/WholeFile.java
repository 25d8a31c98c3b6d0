package dev.larchdb.engine.internal.storage.file;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A small file that is only ever replaced whole, by renaming a draft. */
record WholeFile(Volume volume, String name, String draft) {
    /** How long a rename is tried. On Windows it fails while a virus scanner or an indexer has either file open. */
    private static final long RENAME_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** Replaces the file atomically and durably. */
    void replaceWith(byte[] bytes) {
        Directory directory = volume.directory();
        try {
            volume.write(draft, () -> {
                try (Directory.Handle file = directory.create(draft)) {
                    file.write(0, bytes, 0, bytes.length);
                    volume.settle(draft, file::sync);
                }
                return bytes;
            });
            volume.write(name, () -> {
                putDraftInPlace();
                return bytes;
            });
        } catch (RuntimeException e) {
            volume.remove(draft);
            throw e;
        }
        volume.syncNames();
    }

    private void putDraftInPlace() throws IOException {
        long start = System.nanoTime();
        boolean interrupted = false;
        try {
            while (!tryToRename(System.nanoTime() - start > RENAME_NANOS)) {
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(RENAME_NANOS / 100);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private boolean tryToRename(boolean lastTry) throws IOException {
        try {
            volume.directory().rename(draft, name);
            return true;
        } catch (IOException e) {
            // A rename is atomic, so while the draft is there nothing has happened.
            volume.alter(name, () -> requireDraft(e));
            if (lastTry) {
                throw e;
            }
            return false;
        }
    }

    private void requireDraft(IOException failedRename) throws IOException {
        try {
            volume.directory().size(draft);
        } catch (IOException e) {
            throw failedRename;
        }
    }
}
