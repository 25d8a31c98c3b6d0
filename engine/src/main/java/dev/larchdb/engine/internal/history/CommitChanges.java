package dev.larchdb.engine.internal.history;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.KeyChanges.KeyChange;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.tree.TreeDiff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys that one commit added and removed, from its record or from the two trees that it names. */
public final class CommitChanges implements KeyChanges {
    private static final Comparator<KeyChange> BY_KEY = Comparator.comparing(KeyChange::key, Arrays::compareUnsigned);

    private final TreeStore store;
    private final RetainedHistory history;
    private final CommitRecord record;
    private boolean scanned;
    private volatile @Nullable List<KeyChange> sorted;

    public CommitChanges(TreeStore store, RetainedHistory history, CommitRecord record) {
        this.store = store;
        this.history = history;
        this.record = record;
    }

    @Override
    public Stream<KeyChange> keyChanges(byte[] from, byte[] to) {
        CommitRecord.Trees trees = record.trees();
        return trees == null ? listed(from, to) : referenced(trees, from, to);
    }

    /** One range is found by a scan. Whoever asks for a second may ask for many, so the record is then sorted once. */
    private Stream<KeyChange> listed(byte[] from, byte[] to) {
        if (!scanned) {
            scanned = true;
            return scan(from, to).stream();
        }
        List<KeyChange> all = sorted;
        if (all == null) {
            all = scan(Ranges.FIRST_KEY, Ranges.END_OF_KEYS);
            sorted = all;
        }
        int first = rank(all, from);
        return all.subList(first, Math.max(first, rank(all, to))).stream();
    }

    private static int rank(List<KeyChange> all, byte[] key) {
        int place = Collections.binarySearch(all, new KeyChange(key, true), BY_KEY);
        return place < 0 ? -place - 1 : place;
    }

    private List<KeyChange> scan(byte[] from, byte[] to) {
        List<KeyChange> found = new ArrayList<>();
        for (ChangeList.Reader change = record.changes(); change.next(); ) {
            if (Ranges.holds(from, to, change.key(), change.length())) {
                found.add(new KeyChange(change.copyKey(), change.added()));
            }
        }
        found.sort(BY_KEY);
        return found;
    }

    private Stream<KeyChange> referenced(CommitRecord.Trees trees, byte[] from, byte[] to) {
        TreeDiff diff = new TreeDiff(store.open(trees.before()), store.open(trees.after()), from, to);
        long number = record.stamp().number();
        return LazyStream.of(() -> {
            try {
                return diff.nextChange();
            } catch (DamagedDatabaseException e) {
                // Nothing but retention keeps these pages.
                throw number <= history.oldest().number() ? history.unavailable(number) : e;
            }
        });
    }
}
