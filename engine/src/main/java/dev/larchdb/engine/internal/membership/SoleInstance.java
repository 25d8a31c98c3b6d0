package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.health.Troubles;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.tree.PageMarker;

/** An engine that has its storage to itself. Only a failure between an append and its publishing leaves the log ahead. */
public final class SoleInstance implements Membership {
    private final Storage storage;
    private final Recovery recovery;
    private final Alarm behind;

    public SoleInstance(Storage storage, Recovery recovery, Troubles troubles) {
        this.storage = storage;
        this.recovery = recovery;
        behind = troubles.alarm("Writes are refused until the end of the log has been replayed.");
    }

    @Override
    public boolean followsLog() {
        return false;
    }

    @Override
    public Ids idsOf(byte[] sequence) {
        return counter -> {
            long before = counter.getAndUpdate(id -> id == Long.MAX_VALUE ? id : id + 1);
            return before == Long.MAX_VALUE ? 0 : before + 1;
        };
    }

    @Override
    public boolean sharesIds() {
        return false;
    }

    @Override
    public void catchUp() {
        try {
            // No reader may see a commit that a power loss could take back.
            storage.syncLog();
            recovery.run();
            behind.clear();
        } catch (RuntimeException | Error e) {
            behind.raise(e);
            throw e;
        }
    }

    @Override
    public void requireSweepable(DatabaseState head) {
        if (storage.lastCommit() > head.number()) {
            catchUp();
        }
    }

    @Override
    public boolean publish(Checkpoint checkpoint) {
        storage.publish(checkpoint.encode());
        return true;
    }

    @Override
    public void prune(long before) {
        if (storage.firstCommit() < before) {
            storage.prune(before);
        }
    }

    @Override
    public long sweep(PageMarker marker, long below, boolean thorough) {
        storage.sweep(marker.marked(), below, thorough);
        return 0;
    }
}
