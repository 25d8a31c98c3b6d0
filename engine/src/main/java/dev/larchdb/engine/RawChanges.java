package dev.larchdb.engine;

import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.tree.TreeDiff;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The changed keys of the raw space as items. */
abstract class RawChanges implements Changes, KeyChanges {
    static @Nullable KeyChange next(TreeDiff diff) {
        return diff.next() ? new KeyChange(diff.copyKey(), diff.added()) : null;
    }

    @Override
    public final Stream<Change> items() {
        return keyChanges(RawItems.FIRST, RawItems.END)
                .map(change -> new Change(RawItems.item(change.key(), change.key().length), change.added()));
    }
}
