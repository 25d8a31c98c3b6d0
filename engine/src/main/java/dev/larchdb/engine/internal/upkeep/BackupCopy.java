package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Snapshots;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.tree.PageMarker;
import java.util.List;
import java.util.stream.Stream;

/** Copies a running database into an unused storage: its last checkpoint, its history, and the log up to the head. */
public final class BackupCopy {
    private final TreeStore store;
    private final Snapshots snapshots;
    private final RetainedHistory history;
    private final LastCheckpoint lastCheckpoint;
    private final Seal seal;

    private record Source(Checkpoint checkpoint, Pin pin) {}

    public BackupCopy(TreeStore store, Snapshots snapshots, RetainedHistory history, LastCheckpoint lastCheckpoint) {
        this(store, snapshots, history, lastCheckpoint, store.seal());
    }

    private BackupCopy(
            TreeStore store, Snapshots snapshots, RetainedHistory history, LastCheckpoint lastCheckpoint, Seal seal) {
        this.seal = seal;
        this.store = store;
        this.snapshots = snapshots;
        this.history = history;
        this.lastCheckpoint = lastCheckpoint;
    }

    /** Returns a copy that the given key opens. If that is not the database's own, the copy gets a root key of its own. */
    public BackupCopy under(UserKey key) {
        return new BackupCopy(store, snapshots, history, lastCheckpoint, seal.isUnder(key) ? seal : Seal.create(key));
    }

    /** Returns the commit that the copy ends with. */
    public long to(Storage target) {
        return copy(StorageCopy.to(target, seal));
    }

    public long toShared(JdbcStorage tables) {
        return copy(StorageCopy.toShared(tables, seal));
    }

    private long copy(StorageCopy copy) {
        return lastCheckpoint.holdingLog(() -> {
            Source source = lastCheckpoint.exclusively(this::pin);
            try (Pin pin = source.pin) {
                PageMarker marker = new PageMarker();
                pin.staged.forEach(marker::mark);
                copy.from(store.storage(), source.checkpoint, marker.marked(), pin.state.number());
                return pin.state.number();
            }
        });
    }

    private Source pin() {
        Pin pin = snapshots.pinLatest();
        Checkpoint checkpoint = lastCheckpoint.get();
        pin.staged = Stream.of(List.of(checkpoint.latest()), checkpoint.anchors(), history.anchors())
                .flatMap(List::stream)
                .map(Anchor::tree)
                .map(store::open)
                .toList();
        return new Source(checkpoint, pin);
    }
}
