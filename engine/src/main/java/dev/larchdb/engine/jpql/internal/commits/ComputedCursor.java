package dev.larchdb.engine.jpql.internal.commits;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Walks a range of {@link ComputedKeys}. */
final class ComputedCursor implements Cursor {
    private final ComputedKeys keys;
    private final boolean descending;
    private final Runnable onVisit;

    /** The positions that are still to come are those from here, and before {@link #end}. */
    private long start;

    private long end;
    private byte @Nullable [] current;

    ComputedCursor(ComputedKeys keys, byte[] from, byte[] to, boolean descending, Runnable onVisit) {
        this.keys = keys;
        this.descending = descending;
        this.onVisit = onVisit;
        this.start = keys.position(from);
        this.end = keys.position(to);
    }

    /** Counts the keys that are still to come, and may pass them. */
    long count() {
        if (keys.dense()) {
            return Math.max(0, end - start);
        }
        long count = 0;
        while (next()) {
            count++;
        }
        return count;
    }

    @Override
    public boolean next() {
        current = null;
        while (current == null && start < end) {
            onVisit.run();
            current = keys.key().apply(descending ? --end : start++);
        }
        return current != null;
    }

    @Override
    public boolean skip(long n) {
        long passed = keys.dense() && n > 0 ? Math.min(n - 1, count()) : 0;
        start += descending ? 0 : passed;
        end -= descending ? passed : 0;
        for (long left = n - passed; left > 0; left--) {
            if (!next()) {
                return false;
            }
        }
        return current != null;
    }

    @Override
    public boolean seek(byte[] key) {
        if (current != null && (Arrays.compareUnsigned(current, key) < 0) == descending) {
            return true;
        } else if (descending) {
            end = Math.min(end, keys.position(key));
        } else {
            start = Math.max(start, keys.position(key));
        }
        return next();
    }

    @Override
    public byte[] key() {
        return Objects.requireNonNull(current);
    }

    @Override
    public int length() {
        return key().length;
    }

    @Override
    public byte[] copyKey() {
        return copyKey(0);
    }

    @Override
    public byte[] copyKey(int skip) {
        return Arrays.copyOfRange(key(), skip, length());
    }

    @Override
    public KeyReader read(KeyReader in, int skip) {
        return in.reset(key(), skip, length());
    }

    @Override
    public void close() {}
}
