package dev.larchdb.engine.internal.health;

import dev.larchdb.engine.error.StorageException;
import org.jspecify.annotations.Nullable;

/** One reason to refuse writes. Raising and clearing it allocate nothing, so they work when the heap is exhausted. */
public final class Alarm {
    private final String refusal;
    private volatile @Nullable Throwable cause;

    /** Makes an alarm for a part that reports it itself; others get theirs from {@link Troubles#alarm}. */
    public Alarm(String refusal) {
        this.refusal = refusal;
    }

    public void raise(Throwable why) {
        cause = why;
    }

    /** Ends the alarm. While it is not raised this is one read, so every commit may call it. */
    public void clear() {
        if (cause != null) {
            cause = null;
        }
    }

    public boolean isRaised() {
        return cause != null;
    }

    /** Returns null unless the alarm is raised. A storage's exception speaks for itself; any other cause is explained. */
    public @Nullable StorageException trouble() {
        Throwable why = cause;
        if (why == null || why instanceof StorageException) {
            return (StorageException) why;
        }
        return new StorageException(refusal + " The cause is " + why, why);
    }
}
