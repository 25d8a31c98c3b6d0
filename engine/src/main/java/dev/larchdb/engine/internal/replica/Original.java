package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.replica.form.CommitRun;
import dev.larchdb.engine.internal.replica.form.ObjectKind;
import dev.larchdb.engine.internal.replica.form.Tip;
import dev.larchdb.engine.internal.seal.Envelope;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.PageSet;
import dev.larchdb.engine.internal.storage.sealed.SealedStorage;
import dev.larchdb.engine.internal.tree.PageMarker;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The running database, as its replica reads it: in the bytes that storage holds, and only what is durable. */
public record Original(TreeStore store, Head head, Pins pins, RetainedHistory history, LastCheckpoint lastCheckpoint) {
    /** The last checkpoint, the last commit, and a hold on the pages that recovery to that commit needs. */
    record Held(Checkpoint checkpoint, Stamp last, Pin pin) implements AutoCloseable {
        PageSet pages() {
            PageMarker marker = new PageMarker();
            pin.staged.forEach(marker::mark);
            return marker.marked();
        }

        @Override
        public void close() {
            pin.close();
        }
    }

    long latest() {
        return head.get().number();
    }

    /** Makes the commits so far durable, so that a power loss never leaves the replica ahead of the directory. */
    void sync() {
        store.storage().syncLog();
    }

    /** Returns the wrapped key, which is empty if the database is plain. */
    byte[] keys() {
        byte[] stored = store.raw().checkpoint();
        return stored != null && Envelope.isOne(stored) ? Envelope.keyOnly(stored) : new byte[0];
    }

    /** Returns commits from one on, as many as fill an object, or none if that one is pruned. */
    List<LogRecord> read(long first, long last) {
        List<LogRecord> commits = store.raw().read(first, first == last ? 0 : ObjectKind.FULL_BYTES / 2);
        return commits.subList(0, (int) Math.min(commits.size(), last - first + 1));
    }

    CommitRecord decode(LogRecord stored) {
        return CommitRecord.decode(SealedStorage.open(store.seal(), stored));
    }

    CommitRun runOf(List<LogRecord> commits) {
        long micros = decode(commits.get(commits.size() - 1)).stamp().micros();
        return new CommitRun(System.currentTimeMillis(), micros, commits);
    }

    /** Returns what marks a commit, or null if the database has no trace of it. */
    @Nullable
    Tip tipAt(long commit) {
        List<LogRecord> found = read(commit, commit);
        if (!found.isEmpty()) {
            return runOf(found).tip();
        }
        Stamp oldest = history.oldest();
        return oldest.number() == commit ? new Tip(commit, oldest.micros(), 0) : null;
    }

    /** Anchors that only save time are left out, as each would cost a copy of the pages that changed. */
    Held hold() {
        return lastCheckpoint.exclusively(() -> {
            Checkpoint checkpoint = lastCheckpoint.get();
            Pin pin = pins.pinHead();
            Stamp last = pin.state.stamp();
            Stream<Checkpoint.Anchor> required = Stream.concat(
                            checkpoint.anchors().stream(), history.anchors().stream())
                    .filter(anchor -> anchor.required() && anchor.number() <= last.number());
            pin.staged = Stream.concat(Stream.of(checkpoint.latest()), required)
                    .map(anchor -> store.open(anchor.tree()))
                    .toList();
            pin.state = DatabaseState.of(store, checkpoint.latest());
            return new Held(checkpoint, last, pin);
        });
    }
}
