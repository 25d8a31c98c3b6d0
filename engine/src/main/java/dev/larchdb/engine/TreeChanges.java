package dev.larchdb.engine;

import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.tree.TreeDiff;
import java.util.stream.Stream;

/** The difference between two pinned states. */
final class TreeChanges extends RawChanges {
    private final Pin before;
    private final Pin after;

    TreeChanges(Pin before, Pin after) {
        this.before = before;
        this.after = after;
    }

    @Override
    public Stream<KeyChange> keyChanges(byte[] from, byte[] to) {
        TreeDiff diff = new TreeDiff(before.state.tree(), after.state.tree(), from, to);
        return LazyStream.of(() -> {
            before.requireOpen();
            return diff.nextChange();
        });
    }

    @Override
    public void close() {
        before.close();
        after.close();
    }
}
