package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LayerCheck;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.state.KeyView;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Snapshots;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.tree.PageMarker;
import dev.larchdb.engine.internal.tree.TreeCheck;
import dev.larchdb.engine.item.Item;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Stream;

/** Checks a running database from the bottom up: stored bytes, log, tree, and then each layer's invariants. */
public final class Verifier {
    private static final int MAX_PROBLEMS = 1000;

    private final TreeStore store;
    private final Snapshots snapshots;
    private final RetainedHistory history;
    private final LastCheckpoint lastCheckpoint;
    private final Set<String> problems = new LinkedHashSet<>();

    public Verifier(TreeStore store, Snapshots snapshots, RetainedHistory history, LastCheckpoint lastCheckpoint) {
        this.store = store;
        this.snapshots = snapshots;
        this.history = history;
        this.lastCheckpoint = lastCheckpoint;
    }

    /** Returns the first thousand problems. */
    public List<String> verify() {
        try (Pin pin = lastCheckpoint.exclusively(this::pinWithAnchors)) {
            checkAll(pin);
        }
        return List.copyOf(problems);
    }

    private Pin pinWithAnchors() {
        Pin pin = snapshots.pinLatest();
        // Only reading a sealed page authenticates it, and the head's own pages may all be in the cache.
        Stream<Anchor> sealed =
                store.seal().encrypts() ? Stream.of(lastCheckpoint.get().latest()) : Stream.empty();
        pin.staged = Stream.concat(history.anchors().stream(), sealed)
                .map(Anchor::tree)
                .map(store::open)
                .toList();
        return pin;
    }

    private void checkAll(Pin pin) {
        check(() -> store.storage().verify(this::report));
        check(() -> checkLog(pin.state.number()));
        check(() -> TreeCheck.check(pin.state.tree(), this::report));
        check(() -> {
            PageMarker retained = new PageMarker();
            pin.staged.forEach(retained::mark);
            retained.marked().ascending().forEach(store.storage()::getPage);
        });
        Keys keys = new KeyView(snapshots, pin);
        check(() -> checkItems(keys));
        for (LayerCheck layer : ServiceLoader.load(LayerCheck.class, LayerCheck.class.getClassLoader())) {
            check(() -> layer.check(keys, this::report));
        }
    }

    private void checkLog(long last) {
        long first = history.oldest().number() + 1;
        try {
            history.log().ascending(first, last).forEach(decoded -> {});
        } catch (HistoryUnavailableException e) {
            if (history.oldest().number() < first) {
                throw new LarchException("The log lacks some of the commits from " + first + " to " + last + ".", e);
            }
        }
    }

    private static void checkItems(Keys keys) {
        try (Cursor cursor = Ranges.under(keys, Space.RAW.key().toBytes())) {
            while (cursor.next()) {
                Item.fromBytes(Arrays.copyOfRange(cursor.key(), 1, cursor.length()));
            }
        }
    }

    private void check(Runnable step) {
        try {
            step.run();
        } catch (LarchException | IllegalArgumentException e) {
            report(String.valueOf(e.getMessage()));
        }
    }

    private void report(String problem) {
        if (problems.size() < MAX_PROBLEMS) {
            problems.add(problem);
        }
    }
}
