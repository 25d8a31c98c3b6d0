package dev.larchdb.engine;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeDiff;
import java.lang.ref.SoftReference;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A commit as the log has it. A large one gives up its changes when the heap runs short, and then reads them again. */
final class LoggedCommit implements Commit {
    private static final int LARGE_BYTES = 16 << 10;

    private final Engine engine;
    private final Stamp stamp;
    private final CommitRecord.Label label;
    private final Supplier<@Nullable CommitRecord> held;

    LoggedCommit(Engine engine, CommitRecord record) {
        this.engine = engine;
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
        return engine.past.timeline.corrected(stamp).time();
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
        CommitRecord record = Objects.requireNonNullElseGet(
                held.get(), () -> engine.past.log().get(number()));
        return new RawChanges() {
            @Override
            public Stream<KeyChange> keyChanges(byte[] from, byte[] to) {
                CommitRecord.Trees trees = record.trees();
                return trees == null ? listed(from, to) : referenced(trees, from, to);
            }

            @Override
            public void close() {}

            private Stream<KeyChange> listed(byte[] from, byte[] to) {
                List<KeyChange> found = new ArrayList<>();
                for (ChangeList.Reader change = record.changes(); change.next(); ) {
                    if (Arrays.compareUnsigned(change.key(), 0, change.length(), from, 0, from.length) >= 0
                            && Arrays.compareUnsigned(change.key(), 0, change.length(), to, 0, to.length) < 0) {
                        found.add(new KeyChange(change.copyKey(), change.added()));
                    }
                }
                found.sort(Comparator.comparing(KeyChange::key, Arrays::compareUnsigned));
                return found.stream();
            }

            private Stream<KeyChange> referenced(CommitRecord.Trees trees, byte[] from, byte[] to) {
                TreeDiff diff = new TreeDiff(
                        Tree.open(engine.cache, trees.before()), Tree.open(engine.cache, trees.after()), from, to);
                return LazyStream.of(() -> {
                    try {
                        return next(diff);
                    } catch (DamagedDatabaseException e) {
                        // Nothing but retention keeps these pages.
                        throw number() <= engine.past.oldest().number() ? engine.past.unavailable(number()) : e;
                    }
                });
            }
        };
    }

    @Override
    public String toString() {
        return "Commit " + number() + " at " + time();
    }
}
