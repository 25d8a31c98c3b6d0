package dev.larchdb.engine.jpql.internal.commits;

import dev.larchdb.engine.History;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.space.ReadLimitException;
import dev.larchdb.engine.internal.space.Spot;
import dev.larchdb.engine.internal.spill.Scratch;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot's keys and schema, with the log up to its commit as one more entity type. The planner finds that type's keys
 * where it expects them, so it joins, counts and seeks commits as it does entities. One thread uses it for one statement.
 */
public final class KeysWithLog implements Keys {
    /** The visits to the log's keys, which all views share. */
    private static final class Visits {
        long count;
        long limit = Long.MAX_VALUE;
    }

    private final Keys stored;
    private final StoredType log;
    private final CommitKeys commits;
    private final Visits visits;

    private KeysWithLog(Keys stored, StoredType log, CommitKeys commits, Visits visits) {
        this.stored = stored;
        this.log = log;
        this.commits = commits;
        this.visits = visits;
    }

    public static Keys of(Keys stored, History history) {
        StoredType log = LogType.addedTo(stored);
        return new KeysWithLog(
                stored, log, new CommitKeys(log, new CommitWindow(history, stored.commit())), new Visits());
    }

    @Override
    public boolean contains(byte[] key) {
        return commits.partAt(key) == null
                ? stored.contains(key)
                : ascending(key, Arrays.copyOf(key, key.length + 1)).next();
    }

    @Override
    public Cursor ascending(byte[] from, byte[] to) {
        ComputedKeys part = commits.partAt(from);
        return part == null ? stored.ascending(from, to) : new ComputedCursor(part, from, to, false, this::visit);
    }

    @Override
    public Cursor descending(byte[] from, byte[] to) {
        ComputedKeys part = commits.partAt(from);
        return part == null ? stored.descending(from, to) : new ComputedCursor(part, from, to, true, this::visit);
    }

    @Override
    public long count(byte[] from, byte[] to) {
        ComputedKeys part = commits.partAt(from);
        return part == null ? stored.count(from, to) : new ComputedCursor(part, from, to, false, this::visit).count();
    }

    /** The log has no pages, so its spots send their readers to a cursor. */
    @Override
    public Spot spot(byte[] prefix, int length) {
        return commits.partAt(Arrays.copyOf(prefix, length)) == null
                ? stored.spot(prefix, length)
                : (in, visitor) -> false;
    }

    @Override
    public Spot[] spots(byte[][] prefixes) {
        return Arrays.stream(prefixes).allMatch(prefix -> commits.partAt(prefix) == null)
                ? stored.spots(prefixes)
                : Arrays.stream(prefixes)
                        .map(prefix -> spot(prefix, prefix.length))
                        .toArray(Spot[]::new);
    }

    @Override
    public <T extends Leaves.Decoded> @Nullable Leaves<T> leaves(byte[] prefix, Leaves.Decoder<T> decoder) {
        return commits.partAt(prefix) == null ? stored.leaves(prefix, decoder) : null;
    }

    @Override
    public Keys unchecked() {
        return new KeysWithLog(stored.unchecked(), log, commits, visits);
    }

    @Override
    public Keys frozen() {
        throw new UnsupportedOperationException("The log is read by one thread.");
    }

    @Override
    public CompletableFuture<Void> preload(byte[] from, byte[] to) {
        return stored.preload(from, to);
    }

    @Override
    public void unload(byte[] from, byte[] to) {
        stored.unload(from, to);
    }

    @Override
    @SuppressWarnings("unchecked") // There is only one parser, which makes a catalog.
    public <T> T schema(Function<Keys, T> parser) {
        return (T) log.catalog();
    }

    @Override
    public Scratch scratch() {
        return stored.scratch();
    }

    @Override
    public long commit() {
        return stored.commit();
    }

    @Override
    public long keysRead() {
        return stored.keysRead() + visits.count;
    }

    @Override
    public void limitReads(long keys) {
        stored.limitReads(keys);
        visits.limit = keysRead() + Math.min(keys, Long.MAX_VALUE - keysRead());
    }

    private void visit() {
        visits.count++;
        if (keysRead() > visits.limit) {
            throw new ReadLimitException();
        }
    }
}
