package dev.larchdb.engine.eav.internal.change;

import dev.larchdb.engine.Changes;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import java.util.function.Supplier;

/** Two states of the database and what differs between them, held open together. */
public record Transition(Snapshot before, Snapshot after, Changes changes) implements AutoCloseable {

    /** Opens the two sides of a commit. Taking commits one after the other, in either direction, is cheap. */
    public static Transition of(History history, Commit commit) {
        return open(history, commit.number() - 1, commit.number(), commit::changes);
    }

    public static Transition between(History history, long from, long to) {
        return open(history, from, to, () -> history.diff(from, to));
    }

    private static Transition open(History history, long from, long to, Supplier<Changes> changes) {
        Snapshot before = history.snapshotAt(from);
        Snapshot after = null;
        try {
            after = history.snapshotAt(to);
            return new Transition(before, after, changes.get());
        } catch (RuntimeException | Error e) {
            before.close();
            if (after != null) {
                after.close();
            }
            throw e;
        }
    }

    public KeyChanges keys() {
        return (KeyChanges) changes;
    }

    public EntityDeltas entities() {
        return new EntityDeltas(Keys.of(before), Keys.of(after), keys());
    }

    @Override
    public void close() {
        changes.close();
        after.close();
        before.close();
    }
}
