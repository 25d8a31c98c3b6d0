package dev.larchdb.engine.internal.history;

import dev.larchdb.engine.internal.log.CommitIndex;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Spot;
import dev.larchdb.engine.internal.space.Subjects;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.KeyView;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Replay;
import dev.larchdb.engine.internal.state.SchemaSlot;
import dev.larchdb.engine.internal.state.Snapshots;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.state.Workspace;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a past commit, made from a known state one {@linkplain Subjects subject} at a time. Before a read, the
 * commits that changed its subject are redone or undone in a private tree. A read across subjects gets a whole snapshot.
 */
public final class PartialReplay implements Keys {
    private final TreeStore store;
    private final Snapshots snapshots;
    private final RetainedHistory history;
    private final Head head;
    private final Pin base;
    private final Workspace work;
    /** The commit that each subject has been moved to. All others are as in the base. */
    private final Map<ByteBuffer, Long> moved = new HashMap<>();

    private KeyView view;
    private SchemaSlot schema;
    private long commit;
    private @Nullable Pin whole;

    /** Starts at a pinned state, and from here on owns the pin. */
    public PartialReplay(TreeStore store, Snapshots snapshots, RetainedHistory history, Head head, Pin base) {
        this.store = store;
        this.snapshots = snapshots;
        this.history = history;
        this.head = head;
        this.base = base;
        // A cursor may still be open on a tree that was written earlier.
        this.work = new Workspace(
                store,
                base.state.tree().edit(),
                tree -> base.staged =
                        Stream.concat(base.staged.stream(), Stream.of(tree)).toList());
        this.schema = base.state.schema();
        this.view = new KeyView(snapshots, base);
        this.commit = base.state.number();
    }

    /** Tells whether going on from here is no dearer than starting afresh from another state. */
    public boolean isNearer(long target, long other) {
        return Math.abs(target - commit) <= Math.abs(target - other) + CommitIndex.BLOCK;
    }

    public void moveTo(long target) {
        if (target != commit) {
            closeWhole();
            commit = target;
        }
    }

    public void close() {
        closeWhole();
        base.close();
    }

    @Override
    public boolean contains(byte[] key) {
        return under(key, key.length).contains(key);
    }

    @Override
    public Cursor ascending(byte[] from, byte[] to) {
        return between(from, to).ascending(from, to);
    }

    @Override
    public Cursor descending(byte[] from, byte[] to) {
        return between(from, to).descending(from, to);
    }

    @Override
    public long count(byte[] from, byte[] to) {
        return between(from, to).count(from, to);
    }

    @Override
    public Spot spot(byte[] prefix, int length) {
        return under(prefix, length).spot(prefix, length);
    }

    @Override
    public Spot[] spots(byte[][] prefixes) {
        return Stream.of(prefixes).map(prefix -> spot(prefix, prefix.length)).toArray(Spot[]::new);
    }

    @Override
    public <T> T schema(Function<Keys, T> parser) {
        catchUp(SchemaSlot.FROM);
        return schema.get(parser, this);
    }

    @Override
    public Keys unchecked() {
        return this;
    }

    @Override
    public Keys frozen() {
        return whole();
    }

    @Override
    public CompletableFuture<Void> preload(byte[] from, byte[] to) {
        return view.preload(from, to);
    }

    @Override
    public void unload(byte[] from, byte[] to) {
        view.unload(from, to);
    }

    @Override
    public Scratch scratch() {
        return view.scratch();
    }

    @Override
    public long commit() {
        return commit;
    }

    @Override
    public long keysRead() {
        return view.keysRead();
    }

    @Override
    public void limitReads(long keys) {
        view.limitReads(keys);
    }

    private Keys under(byte[] prefix, int length) {
        int subject = Subjects.subjectLength(prefix, length);
        return subject == 0 ? whole() : catchUp(Arrays.copyOf(prefix, subject));
    }

    private Keys between(byte[] from, byte[] to) {
        byte[] subject = Arrays.copyOf(from, Subjects.subjectLength(from, from.length));
        return subject.length > 0 && Arrays.compareUnsigned(to, endOf(subject)) <= 0 ? catchUp(subject) : whole();
    }

    private Keys catchUp(byte[] subject) {
        long at = moved.getOrDefault(ByteBuffer.wrap(subject), base.state.number());
        if (at != commit) {
            boolean forward = at < commit;
            CommitSearch search = new CommitSearch(
                    history, head, List.of(subject), forward ? at + 1 : at, forward ? commit : commit + 1);
            for (CommitRecord record = search.next(); record != null; record = search.next()) {
                apply(record, subject, forward);
            }
            moved.put(ByteBuffer.wrap(subject), commit);
            view = new KeyView(snapshots, base, work.tree.freeze(), schema, null);
        }
        return view;
    }

    private void apply(CommitRecord record, byte[] subject, boolean forward) {
        KeyChanges changes = new CommitChanges(store, history, record);
        changes.keyChanges(subject, endOf(subject)).forEachOrdered(change -> {
            if (!work.apply(change.added() == forward, change.key(), change.key().length)) {
                throw Replay.misfit(record);
            }
            if (SchemaSlot.holds(subject)) {
                schema = new SchemaSlot();
            }
        });
    }

    private static byte[] endOf(byte[] subject) {
        return SchemaSlot.holds(subject) ? SchemaSlot.TO : KeyWriter.upperBound(subject, subject.length);
    }

    private Keys whole() {
        if (whole == null) {
            whole = history.moveTo(snapshots.pinLatest(), commit);
        }
        return new KeyView(snapshots, whole);
    }

    private void closeWhole() {
        if (whole != null) {
            whole.close();
            whole = null;
        }
    }
}
