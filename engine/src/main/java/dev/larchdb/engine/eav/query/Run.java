package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.EntityReader;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.internal.KeyReader;
import org.jspecify.annotations.Nullable;

/** The keys that one execution of a query reads, on one thread. */
final class Run {
    final KeyReader scratch = new KeyReader(new byte[0]);
    private final Keys keys;
    private @Nullable EntityReader reader;
    private @Nullable Run unchecked;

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

    /** Returns the same keys for estimates, which must not make a transaction conflict. */
    Run unchecked() {
        if (unchecked == null) {
            unchecked = new Run(keys.unchecked());
        }
        return unchecked;
    }
}
