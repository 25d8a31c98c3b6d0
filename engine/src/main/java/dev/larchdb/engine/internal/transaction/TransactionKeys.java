package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.error.TransactionTooLargeException;
import dev.larchdb.engine.internal.commit.Collision;
import dev.larchdb.engine.internal.commit.Proposal;
import dev.larchdb.engine.internal.commit.Proposal.Growth;
import dev.larchdb.engine.internal.commit.Sequences;
import dev.larchdb.engine.internal.lock.LockTable;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord.Label;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Pending;
import dev.larchdb.engine.internal.space.ValueLimit;
import dev.larchdb.engine.internal.state.Budgets;
import dev.larchdb.engine.internal.state.KeyView;
import dev.larchdb.engine.internal.state.ReadSet;
import dev.larchdb.engine.internal.state.Reads;
import dev.larchdb.engine.internal.state.SchemaSlot;
import dev.larchdb.engine.internal.state.Workspace;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeCursor;
import dev.larchdb.engine.internal.tree.TreeDiff;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A transaction's private tree, with the record of what it read and wrote. */
public final class TransactionKeys extends KeyView implements KeyEditor, Pending.Source {
    private final Transactions shared;
    private final Budgets budgets;
    private final Draft draft;
    private final Workspace work;
    private final ReadSet checked;
    private final Locker locker;

    /** Whether this is one of several attempts, which keep their locks until one commits. */
    private final boolean attempt;

    private final boolean readOnly;
    private final boolean bulk;
    private final UndoLog undo;
    private final Sequences.Uses ids = new Sequences.Uses();
    private @Nullable List<Runnable> beforeCommit;
    private TransactionMemory.@Nullable Share share;
    private long weighAt;
    private int bulkDepth;
    private long growth;
    private @Nullable Object editStamp;
    private boolean endedByUser;
    private boolean conflicted;
    private boolean unlimited;
    private boolean ownTimeout;
    private boolean readsCommitted;

    /** Whether entities may have been read through these keys, and not only through {@link CommittedKeys}. */
    private boolean readsChecked;

    TransactionKeys(Transactions shared, Draft draft, Locker locker, Mode mode, boolean attempt) {
        super(shared.snapshots, draft.pin, draft.work.tree, draft.schema, draft.seen);
        this.shared = shared;
        this.budgets = shared.store.budgets();
        this.draft = draft;
        this.work = draft.work;
        this.checked = draft.reads;
        this.undo = draft.undo;
        this.locker = locker;
        this.attempt = attempt;
        this.readOnly = mode.readOnly();
        this.bulk = mode.bulk();
        this.weighAt = shared.memory.allowance();
        this.bulkDepth = bulk ? 1 : 0;
    }

    /** Returns the same transaction at read committed. What is read through these keys stays checked. */
    public CommittedKeys readCommitted() {
        readsCommitted = true;
        return new CommittedKeys(snapshots, this, draft, locker);
    }

    /** From now on, changes past the size limit go on as bulk work. Their guards get more room before they are joined. */
    public void liftSizeLimit() {
        if (!unlimited) {
            unlimited = true;
            checked.raiseLimit(4 * budgets.ranges());
        }
    }

    /** Runs work with another timeout for its waits. If that passes, the work fails and the transaction stays open. */
    public <T> T withLockTimeout(Duration timeout, Supplier<T> action) {
        long lasting = locker.timeoutNanos();
        boolean hadOwn = ownTimeout;
        locker.timeoutNanos(TimeUnit.NANOSECONDS.convert(timeout));
        ownTimeout = true;
        try {
            return action.get();
        } finally {
            locker.timeoutNanos(lasting);
            ownTimeout = hadOwn;
        }
    }

    @Override
    public Keys unchecked() {
        return new KeyView(snapshots, pin, work.tree, draft.schema, null) {
            @Override
            public Keys frozen() {
                return TransactionKeys.this.frozen().unchecked();
            }

            @Override
            public <T> T schema(Function<Keys, T> parser) {
                return draft.schema.get(parser, this);
            }
        };
    }

    @Override
    public Keys frozen() {
        pin.requireOpen();
        readsChecked = true;
        return new KeyView(snapshots, pin, draft.freeze(), draft.schema, draft.frozenReads()) {
            @Override
            public <T> T schema(Function<Keys, T> parser) {
                draft.usedSchema = true;
                return super.schema(parser);
            }
        };
    }

    @Override
    public <T> T schema(Function<Keys, T> parser) {
        draft.usedSchema = true;
        readsChecked = true;
        return draft.schema.get(parser, this);
    }

    @Override
    public boolean insert(byte[] key, int length) {
        if (length < 1 || length > MAX_BYTES) {
            throw new IllegalArgumentException("A key has 1 to " + MAX_BYTES + " bytes, but this one has " + length);
        }
        return change(true, key, length);
    }

    @Override
    public boolean delete(byte[] key, int length) {
        return change(false, key, length);
    }

    @Override
    public long deleteRange(byte[] from, byte[] to) {
        prepare(false);
        checked.add(from, to);
        ChangeList edits = undo.edits();
        int start = edits.bytes();
        long limit = Math.min(start + budgets.loggedBulk(), budgets.maxTransaction());
        try {
            TreeCursor cursor = new TreeCursor(work.tree, from, to, true);
            while (edits.bytes() <= limit && cursor.next()) {
                edits.add(false, cursor.key(), cursor.length());
            }
            growth -= edits.bytes() - start;
            if (edits.bytes() > limit) {
                edits.truncate(start);
                growth = Math.min(growth, -1);
                draft.endStage();
            }
            long removed = work.tree.deleteRange(from, to);
            if (removed > 0
                    && Arrays.compareUnsigned(from, SchemaSlot.TO) < 0
                    && Arrays.compareUnsigned(to, SchemaSlot.FROM) > 0) {
                draft.schema = new SchemaSlot();
            }
            return removed;
        } catch (RuntimeException | Error e) {
            end(false);
            throw e;
        }
    }

    @Override
    public void guard(byte[] from, byte[] to) {
        checked.add(from, to);
    }

    @Override
    public <T> T locking(boolean firm, Function<Consumer<byte[]>, T> read, Consumer<T> discard) {
        requireWritable();
        Reads lasting = reads;
        try {
            return locker.readLocked(
                    draft,
                    firm,
                    (ranges, found) -> {
                        reads = ranges;
                        return read.apply(found);
                    },
                    discard);
        } catch (Collision e) {
            throw conflict(e);
        } catch (Locker.Refused e) {
            throw refusal(e);
        } finally {
            reads = lasting;
        }
    }

    @Override
    public Pending pending() {
        pin.requireOpen();
        Tree before = draft.base().tree();
        Tree after = draft.freeze();
        return new Pending(
                new KeyView(snapshots, pin, before, draft.base().schema(), null),
                new KeyView(snapshots, pin, after, draft.schema, null),
                (from, to) -> {
                    TreeDiff diff = new TreeDiff(before, after, from, to);
                    return LazyStream.of(diff::nextChange);
                });
    }

    @Override
    public <T> T atomically(Supplier<T> action) {
        UndoLog.Mark mark = mark();
        try {
            return action.get();
        } catch (RuntimeException | Error e) {
            if (pin.isOpen()) {
                rollbackTo(mark);
            }
            throw e;
        } finally {
            if (pin.isOpen()) {
                undo.release(mark);
            }
        }
    }

    @Override
    public <T> T inBulk(Supplier<T> action) {
        bulkDepth++;
        try {
            return action.get();
        } finally {
            bulkDepth--;
        }
    }

    @Override
    public long sizeLimit() {
        return bulkDepth == 0 && !unlimited && undo.isComplete() ? budgets.maxTransaction() : Long.MAX_VALUE;
    }

    @Override
    public Object editStamp() {
        if (editStamp == null) {
            editStamp = new Object();
        }
        return editStamp;
    }

    @Override
    public void onUndo(Runnable action) {
        undo.onUndo(action);
    }

    @Override
    public void beforeCommit(Runnable action) {
        if (beforeCommit == null) {
            beforeCommit = new ArrayList<>();
        }
        beforeCommit.add(action);
    }

    @Override
    public long nextId(byte[] sequence) {
        requireWritable();
        return shared.sequences.next(sequence, ids);
    }

    @Override
    public void useId(byte[] sequence, long id) {
        requireWritable();
        shared.sequences.use(sequence, id, ids);
    }

    public UndoLog.Mark mark() {
        pin.requireOpen();
        if (bulk) {
            undo.forgetActionsPast(budgets.maxTransaction());
        }
        return undo.mark(draft.schema, growth);
    }

    public void rollbackTo(UndoLog.Mark savepoint) {
        pin.requireOpen();
        UndoLog.Mark mark = undo.unwindTo(savepoint);
        editStamp = null;
        try {
            draft.schema = mark.schema;
            growth = mark.growth;
            undo.keepAsRead(mark, work.tree, draft.seen);
            undo.undo(mark, work, draft.base().tree());
        } catch (RuntimeException | Error e) {
            end(false);
            throw e;
        }
    }

    public void release(UndoLog.Mark savepoint) {
        pin.requireOpen();
        undo.release(savepoint);
    }

    public long commit(Label label, boolean sync) {
        boolean committed = false;
        try {
            pin.requireOpen();
            if (beforeCommit != null) {
                beforeCommit.forEach(Runnable::run);
            }
            if (share != null) {
                share.beginCommit();
            }
            long number = shared.commit(draft, locker, ids, new Proposal.Terms(label, sync, growth()));
            committed = true;
            return number;
        } catch (Collision e) {
            throw conflict(e);
        } catch (Locker.Refused e) {
            throw refusal(e);
        } finally {
            endedByUser = true;
            end(committed);
        }
    }

    public void rollback() {
        endedByUser = true;
        end(false);
    }

    public boolean isOpen() {
        return pin.isOpen();
    }

    public void requireOpen() {
        pin.requireOpen();
    }

    public boolean endedByUser() {
        return endedByUser;
    }

    /** Tells whether the transaction has lost a conflict, at its commit or as it took a lock. */
    public boolean hasConflicted() {
        return conflicted;
    }

    void waiting(Runnable wait) {
        try {
            wait.run();
        } catch (Locker.Refused e) {
            throw refusal(e);
        }
    }

    /** At read committed, only a write can lose a race. Over an id, a unique value or a target it has broken a rule. */
    LarchException conflict(Collision collision) {
        conflicted = true;
        byte[] key = collision.key();
        LarchException broken = readsCommitted && !readsChecked
                ? WaitsAndConflicts.brokenRule(
                        unchecked(), key, draft.base().tree().contains(key, key.length), checked)
                : null;
        LarchException failure = broken != null
                ? broken
                : WaitsAndConflicts.conflict(
                        unchecked(), key, checked, draft.base().number());
        shared.noteConflict();
        return failure;
    }

    /** Ends the transaction at once, since others may be waiting for its locks. */
    private LarchException refusal(Locker.Refused refused) {
        if (ownTimeout && refused.why == LockTable.Outcome.TIMEOUT) {
            return WaitsAndConflicts.notInTime(unchecked(), refused.name, locker.timeoutNanos());
        }
        LarchException failure =
                WaitsAndConflicts.refusal(unchecked(), refused.name, refused.why, locker.timeoutNanos());
        pin.revoke(() -> failure);
        shared.release(locker);
        end(false);
        return failure;
    }

    private Growth growth() {
        if (growth >= 0) {
            return Growth.GROWS;
        }
        return work.tree.count() < draft.base().tree().count() ? Growth.DELETES : Growth.SHRINKS;
    }

    private boolean change(boolean add, byte[] key, int length) {
        prepare(add);
        try {
            if (!(add ? work.tree.insert(key, length) : work.tree.delete(key, length))) {
                checked.addKey(key, length);
                return false;
            }
            undo.edits().add(add, key, length);
        } catch (RuntimeException | Error e) {
            end(false);
            throw e;
        }
        growth += add ? length : -length;
        if (SchemaSlot.holds(key)) {
            draft.schema = new SchemaSlot();
        }
        return true;
    }

    /** Makes room on the heap for one more edit, or refuses it. */
    private void prepare(boolean add) {
        requireWritable();
        editStamp = null;
        if (((bulkDepth > 0 || !undo.isComplete()) && undo.edits().bytes() > budgets.loggedBulk())
                || (unlimited && undo.edits().bytes() > budgets.maxTransaction())) {
            draft.endStage();
        }
        if (bulkDepth == 0 && !unlimited && undo.bytes() > budgets.maxTransaction()) {
            throw new TransactionTooLargeException(
                    "This transaction's changes have passed its limit of " + budgets.maxTransaction()
                            + " bytes. Split the work into several transactions, " + ValueLimit.ADVICE);
        }
        if (work.isHeavy() && add && growth > 0) {
            shared.store.storage().requireRoom();
            work.spill();
        } else if (work.isHeavy()) {
            work.spillIfRoom();
        }
        if (weight() > weighAt) {
            keepToBudget();
        }
    }

    /** The edits count twice, as a commit copies them. */
    private long weight() {
        return undo.bytes() + undo.edits().bytes() + work.tree.privateBytes();
    }

    /** Waits for the heap that other transactions hold, or else goes on as bulk work does. */
    private void keepToBudget() {
        if (share == null) {
            share = shared.memory.newShare();
        }
        weighAt = share.weigh(weight());
        if (!(undo.isComplete() ? share.awaitRoom() : share.mayGrow())) {
            pin.requireOpen();
            draft.endStage();
            work.spillIfRoom();
            weighAt = share.weigh(weight());
        }
    }

    void requireWritable() {
        pin.requireOpen();
        if (readOnly) {
            throw new ReadOnlyException("The database was opened read-only.");
        }
    }

    private void end(boolean committed) {
        pin.close();
        if (!(attempt && conflicted)) {
            shared.release(locker);
        }
        work.tree.reset(draft.base().tree());
        if (share != null) {
            share.release();
        }
        undo.end(committed);
        shared.awaitReads(draft);
    }
}
