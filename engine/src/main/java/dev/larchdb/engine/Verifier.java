package dev.larchdb.engine;

import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LayerCheck;
import dev.larchdb.engine.internal.tree.PageMarker;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeCheck;
import dev.larchdb.engine.item.Item;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;

/** Checks a running database from the bottom up: stored bytes, log, tree, and then each layer's invariants. */
final class Verifier {
    private static final int MAX_PROBLEMS = 1000;

    private final Set<String> problems = new LinkedHashSet<>();

    private Verifier() {}

    static List<String> verify(Engine engine) {
        Verifier verifier = new Verifier();
        try (Pin pin = engine.checkpointer.exclusively(() -> pinWithAnchors(engine))) {
            verifier.checkAll(engine, pin);
        }
        return List.copyOf(verifier.problems);
    }

    private static Pin pinWithAnchors(Engine engine) {
        Pin pin = engine.pinLatest();
        pin.staged = engine.past.anchors().stream()
                .map(Anchor::tree)
                .map(tree -> Tree.open(engine.cache, tree))
                .toList();
        return pin;
    }

    private void checkAll(Engine engine, Pin pin) {
        check(() -> engine.storage.verify(this::report));
        check(() -> checkLog(engine, pin.version.number()));
        check(() -> TreeCheck.check(pin.version.tree(), this::report));
        check(() -> {
            PageMarker history = new PageMarker();
            pin.staged.forEach(history::mark);
            history.marked().ascending().forEach(engine.storage::getPage);
        });
        Keys keys = new EngineSnapshot(engine, pin).keys();
        check(() -> checkItems(keys));
        for (LayerCheck layer : ServiceLoader.load(LayerCheck.class, LayerCheck.class.getClassLoader())) {
            check(() -> layer.check(keys, this::report));
        }
    }

    private static void checkLog(Engine engine, long last) {
        long first = engine.past.oldest().number() + 1;
        try {
            engine.past.log().ascending(first, last).forEach(decoded -> {});
        } catch (HistoryUnavailableException e) {
            if (engine.past.oldest().number() < first) {
                throw new LarchException("The log lacks some of the commits from " + first + " to " + last + ".", e);
            }
        }
    }

    private static void checkItems(Keys keys) {
        try (Cursor cursor = keys.ascending(RawItems.FIRST, RawItems.END)) {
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
