package dev.larchdb.engine;

import dev.larchdb.engine.internal.space.KeyChanges;
import java.util.stream.Stream;

/** The changed keys of the raw space as items. */
abstract class RawChanges implements Changes, KeyChanges {
    @Override
    public final Stream<Change> items() {
        return keyChanges(RawItems.FIRST, RawItems.END)
                .map(change -> new Change(RawItems.item(change.key(), change.key().length), change.added()));
    }
}
