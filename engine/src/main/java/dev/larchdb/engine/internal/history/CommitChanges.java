package dev.larchdb.engine.internal.history;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.tree.TreeDiff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys that one commit added and removed, from its record or from the two trees that it names. */
public final class CommitChanges implements KeyChanges {
    private final TreeStore store;
    private final RetainedHistory history;
    private final CommitRecord record;

    public CommitChanges(TreeStore store, RetainedHistory history, CommitRecord record) {
        this.store = store;
        this.history = history;
        this.record = record;
    }

    /** Returns a difference's next key, or null at its end. */
    public static @Nullable KeyChange next(TreeDiff diff) {
        return diff.next() ? new KeyChange(diff.copyKey(), diff.added()) : null;
    }

    @Override
    public Stream<KeyChange> keyChanges(byte[] from, byte[] to) {
        CommitRecord.Trees trees = record.trees();
        return trees == null ? listed(from, to) : referenced(trees, from, to);
    }

    private Stream<KeyChange> listed(byte[] from, byte[] to) {
        List<KeyChange> found = new ArrayList<>();
        for (ChangeList.Reader change = record.changes(); change.next(); ) {
            if (Ranges.holds(from, to, change.key(), change.length())) {
                found.add(new KeyChange(change.copyKey(), change.added()));
            }
        }
        found.sort(Comparator.comparing(KeyChange::key, Arrays::compareUnsigned));
        return found.stream();
    }

    private Stream<KeyChange> referenced(CommitRecord.Trees trees, byte[] from, byte[] to) {
        TreeDiff diff = new TreeDiff(store.open(trees.before()), store.open(trees.after()), from, to);
        long number = record.stamp().number();
        return LazyStream.of(() -> {
            try {
                return next(diff);
            } catch (DamagedDatabaseException e) {
                // Nothing but retention keeps these pages.
                throw number <= history.oldest().number() ? history.unavailable(number) : e;
            }
        });
    }
}
