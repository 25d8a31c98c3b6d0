package dev.larchdb.engine;

import dev.larchdb.engine.internal.history.CommitChanges;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.state.TreeStore;
import java.lang.ref.SoftReference;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A commit as the log has it. A large one gives up its changes when the heap runs short, and then reads them again. */
final class LoggedCommit implements Commit {
    private static final int LARGE_BYTES = 16 << 10;

    private final TreeStore store;
    private final RetainedHistory history;
    private final Stamp stamp;
    private final CommitRecord.Label label;
    private final Supplier<@Nullable CommitRecord> held;

    LoggedCommit(TreeStore store, RetainedHistory history, CommitRecord record) {
        this.store = store;
        this.history = history;
        this.stamp = record.stamp();
        this.label = record.label();
        this.held = record.bytes() > LARGE_BYTES ? new SoftReference<>(record)::get : () -> record;
    }

    @Override
    public long number() {
        return stamp.number();
    }

    @Override
    public Instant time() {
        return history.timeline.corrected(stamp).time();
    }

    @Override
    public Optional<String> user() {
        return Optional.ofNullable(label.user());
    }

    @Override
    public Optional<String> note() {
        return Optional.ofNullable(label.note());
    }

    @Override
    public Changes changes() {
        CommitRecord record =
                Objects.requireNonNullElseGet(held.get(), () -> history.log().get(number()));
        KeyChanges changes = new CommitChanges(store, history, record);
        return new RawChanges() {
            @Override
            public Stream<KeyChange> keyChanges(byte[] from, byte[] to) {
                return changes.keyChanges(from, to);
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public String toString() {
        return "Commit " + number() + " at " + time();
    }
}
