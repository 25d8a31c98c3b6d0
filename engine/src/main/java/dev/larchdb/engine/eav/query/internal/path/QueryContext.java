package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.item.internal.KeyReader;
import org.jspecify.annotations.Nullable;

/** The keys that one execution of a query reads, on one thread, and its working memory. */
public final class QueryContext implements AutoCloseable {
    public final KeyReader entry = new KeyReader(new byte[0]);
    private final Keys keys;
    private @Nullable EntityReader reader;
    private @Nullable QueryContext unchecked;
    private @Nullable Scratch scratch;

    public QueryContext(Keys keys) {
        this.keys = keys;
    }

    public Keys keys() {
        return keys;
    }

    public EntityReader reader() {
        if (reader == null) {
            reader = new EntityReader(keys);
        }
        return reader;
    }

    public Scratch scratch() {
        if (scratch == null) {
            scratch = keys.scratch();
        }
        return scratch;
    }

    public long spilledBytes() {
        return scratch == null ? 0 : scratch.spilledBytes();
    }

    /** Returns the same keys for estimates, which must not make a transaction conflict. */
    public QueryContext unchecked() {
        if (unchecked == null) {
            unchecked = new QueryContext(keys.unchecked());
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
