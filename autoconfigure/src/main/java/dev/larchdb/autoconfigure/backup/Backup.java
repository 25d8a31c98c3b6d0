package dev.larchdb.autoconfigure.backup;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A finished backup. */
public final class Backup {
    private final Path directory;
    private final Instant time;
    private final long commit;

    Backup(Path directory, Instant time, long commit) {
        this.directory = directory;
        this.time = time;
        this.commit = commit;
    }

    /** Returns a database that can be opened as it is. */
    public Path directory() {
        return directory;
    }

    /** Returns when the backup began. */
    public Instant time() {
        return time;
    }

    /** Returns the number of the last commit that it holds. */
    public long commit() {
        return commit;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Backup that
                && directory.equals(that.directory)
                && time.equals(that.time)
                && commit == that.commit;
    }

    @Override
    public int hashCode() {
        return Objects.hash(directory, time, commit);
    }

    @Override
    public String toString() {
        return "Backup[directory=" + directory + ", time=" + time + ", commit=" + commit + "]";
    }
}
