package dev.larchdb.engine.internal.lock;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a lock protects. An entity's lock is named by the prefix of its values. */
@SuppressWarnings("ArrayRecordComponent") // Compared by content, and never changed.
public record LockName(byte[] prefix) implements Comparable<LockName> {
    /** The lock of the whole database. A turn holds it alone, and whoever locks an entity shares it. */
    public static final LockName DATABASE = new LockName(new byte[0]);

    /** The lock of work that has kept losing conflicts. No key starts with this byte. */
    public static final LockName PRIORITY = new LockName(new byte[] {0});

    public boolean isEntity() {
        return !equals(DATABASE) && !equals(PRIORITY);
    }

    @Override
    public int compareTo(LockName other) {
        return Arrays.compareUnsigned(prefix, other.prefix);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LockName name && Arrays.equals(prefix, name.prefix);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(prefix);
    }
}
