package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.EntityReader;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.item.internal.KeyReader;
import org.jspecify.annotations.Nullable;

/** The keys that one execution of a query reads, on one thread, and its working memory. */
final class Run implements AutoCloseable {
    final KeyReader entry = new KeyReader(new byte[0]);
    private final Keys keys;
    private @Nullable EntityReader reader;
    private @Nullable Run unchecked;
    private @Nullable Scratch scratch;

    Run(Keys keys) {
        this.keys = keys;
    }

    Keys keys() {
        return keys;
    }

    EntityReader reader() {
        if (reader == null) {
            reader = new EntityReader(keys);
        }
        return reader;
    }

    Scratch scratch() {
        if (scratch == null) {
            scratch = keys.scratch();
        }
        return scratch;
    }

    long spilledBytes() {
        return scratch == null ? 0 : scratch.spilledBytes();
    }

    /** Returns the same keys for estimates, which must not make a transaction conflict. */
    Run unchecked() {
        if (unchecked == null) {
            unchecked = new Run(keys.unchecked());
        }
        return unchecked;
    }

    @Override
    public void close() {
        if (scratch != null) {
            scratch.close();
        }
        if (unchecked != null) {
            unchecked.close();
        }
    }
}
