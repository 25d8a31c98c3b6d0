package dev.larchdb.engine;

import dev.larchdb.engine.Proposal.Growth;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.error.TransactionTooLargeException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord.Label;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.ValueLimit;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeCursor;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A transaction's private tree, with the record of what it read and wrote. */
final class TransactionKeys extends KeyView implements KeyEditor {
    private final Version base;
    private final Workspace work;
    private final ReadSet checked;
    private final boolean serializable;
    private final boolean readOnly;
    private final boolean bulk;
    private final Journal journal = new Journal();
    private final Sequences.Uses ids = new Sequences.Uses();
    private @Nullable Set<Tree> frozenTrees;
    private @Nullable List<Runnable> beforeCommit;
    private TransactionMemory.@Nullable Share share;
    private long weighAt;
    private int bulkDepth;
    private long growth;
    private boolean usedSchema;
    private boolean endedByUser;

    private TransactionKeys(
            Engine engine, Pin pin, TreeEditor tree, ReadSet checked, TransactionOptions how, boolean readOnly) {
        super(engine, pin, tree, pin.version.schema(), how.isolation() == Isolation.SERIALIZABLE ? checked : null);
        this.base = pin.version;
        this.work = new Workspace(engine, tree, this::keep);
        this.checked = checked;
        this.serializable = how.isolation() == Isolation.SERIALIZABLE;
        this.readOnly = readOnly;
        this.bulk = how.bulk();
        this.weighAt = engine.transactionMemory.allowance();
        this.bulkDepth = bulk ? 1 : 0;
    }

    static TransactionKeys begin(Engine engine, TransactionOptions how, boolean readOnly) {
        ReadSet checked = new ReadSet(engine.budgets.ranges());
        Pin pin = engine.pinLatest();
        try {
            return new TransactionKeys(engine, pin, pin.version.tree().edit(), checked, how, readOnly);
        } catch (Error e) {
            pin.close();
            throw e;
        }
    }

    @Override
    public Keys unchecked() {
        return new KeyView(engine, pin, work.tree, schema, null) {
            @Override
            public Keys frozen() {
                return TransactionKeys.this.frozen().unchecked();
            }

            @Override
            public <T> T schema(Function<Keys, T> parser) {
                return TransactionKeys.this.schema.get(parser, this);
            }
        };
    }

    @Override
    public Keys frozen() {
        pin.requireOpen();
        Tree tree = work.tree.freeze();
        if (frozenTrees == null) {
            frozenTrees = Collections.newSetFromMap(new WeakHashMap<>());
        }
        frozenTrees.add(tree);
        return new KeyView(engine, pin, tree, schema, serializable ? checked : null) {
            @Override
            public <T> T schema(Function<Keys, T> parser) {
                usedSchema = true;
                return super.schema(parser);
            }
        };
    }

    @Override
    public <T> T schema(Function<Keys, T> parser) {
        usedSchema = true;
        return super.schema(parser);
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
        ChangeList edits = journal.edits();
        int start = edits.bytes();
        long limit = Math.min(start + engine.budgets.loggedBulk(), engine.options.maxTransactionSize());
        try {
            TreeCursor cursor = new TreeCursor(work.tree, from, to, true);
            while (edits.bytes() <= limit && cursor.next()) {
                edits.add(false, cursor.key(), cursor.length());
            }
            growth -= edits.bytes() - start;
            if (edits.bytes() > limit) {
                edits.truncate(start);
                growth = Math.min(growth, -1);
                endStage();
            }
            long removed = work.tree.deleteRange(from, to);
            if (removed > 0
                    && Arrays.compareUnsigned(from, SchemaSlot.TO) < 0
                    && Arrays.compareUnsigned(to, SchemaSlot.FROM) > 0) {
                schema = new SchemaSlot();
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
    public <T> T atomically(Supplier<T> action) {
        Journal.Mark mark = mark();
        try {
            return action.get();
        } catch (RuntimeException | Error e) {
            if (pin.isOpen()) {
                rollbackTo(mark);
            }
            throw e;
        } finally {
            if (pin.isOpen()) {
                journal.release(mark);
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
        return bulkDepth == 0 && journal.isComplete() ? engine.options.maxTransactionSize() : Long.MAX_VALUE;
    }

    @Override
    public void onUndo(Runnable action) {
        journal.onUndo(action);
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
        return engine.sequences.next(sequence, ids);
    }

    @Override
    public void useId(byte[] sequence, long id) {
        requireWritable();
        engine.sequences.use(sequence, id, ids);
    }

    Journal.Mark mark() {
        pin.requireOpen();
        if (bulk) {
            journal.forgetActionsPast(engine.options.maxTransactionSize());
        }
        return journal.mark(schema, growth);
    }

    void rollbackTo(Transaction.Savepoint savepoint) {
        pin.requireOpen();
        Journal.Mark mark = journal.unwindTo(savepoint);
        try {
            schema = mark.schema;
            growth = mark.growth;
            if (serializable) {
                journal.keepAsRead(mark, work.tree, checked);
            }
            journal.undo(mark, work, base.tree());
        } catch (RuntimeException | Error e) {
            end(false);
            throw e;
        }
    }

    void release(Transaction.Savepoint savepoint) {
        pin.requireOpen();
        journal.release(savepoint);
    }

    long commit(Label label, boolean sync) {
        boolean committed = false;
        try {
            pin.requireOpen();
            if (beforeCommit != null) {
                beforeCommit.forEach(Runnable::run);
            }
            if (share != null) {
                share.beginCommit();
            }
            Proposal.Changes changes = changes();
            long number = base.number();
            if (changes != null) {
                Proposal.Checks checks = new Proposal.Checks(pin, base, checked, usedSchema, schema);
                Proposal proposal = new Proposal(checks, changes, ids, label, sync, growth());
                number = engine.call(() -> engine.committer.commit(proposal));
            }
            committed = true;
            return number;
        } finally {
            endedByUser = true;
            end(committed);
        }
    }

    void rollback() {
        endedByUser = true;
        end(false);
    }

    boolean endedByUser() {
        return endedByUser;
    }

    private Growth growth() {
        if (growth >= 0) {
            return Growth.GROWS;
        }
        return work.tree.count() < base.tree().count() ? Growth.DELETES : Growth.SHRINKS;
    }

    private Proposal.@Nullable Changes changes() {
        if (!journal.isComplete()) {
            endStage();
            Tree tree = work.tree.freeze();
            keep(tree);
            return new Proposal.Staged(tree);
        }
        ChangeList net = journal.edits().net();
        return net.bytes() == 0 && ids.isEmpty() ? null : new Proposal.Listed(journal.edits(), net, work.tree);
    }

    private boolean change(boolean add, byte[] key, int length) {
        prepare(add);
        try {
            if (!(add ? work.tree.insert(key, length) : work.tree.delete(key, length))) {
                checked.addKey(key, length);
                return false;
            }
            journal.edits().add(add, key, length);
        } catch (RuntimeException | Error e) {
            end(false);
            throw e;
        }
        growth += add ? length : -length;
        if (SchemaSlot.holds(key)) {
            schema = new SchemaSlot();
        }
        return true;
    }

    /** Makes room on the heap for one more edit, or refuses it. */
    private void prepare(boolean add) {
        requireWritable();
        if ((bulkDepth > 0 || !journal.isComplete()) && journal.edits().bytes() > engine.budgets.loggedBulk()) {
            endStage();
        }
        if (bulkDepth == 0 && journal.bytes() > engine.options.maxTransactionSize()) {
            throw new TransactionTooLargeException(
                    "This transaction's changes have passed its limit of " + engine.options.maxTransactionSize()
                            + " bytes. Split the work into several transactions, " + ValueLimit.ADVICE);
        }
        if (work.isHeavy() && add && growth > 0) {
            engine.storage.requireRoom();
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
        return journal.bytes() + journal.edits().bytes() + work.tree.privateBytes();
    }

    /** Waits for the heap that other transactions hold, or else goes on as bulk work does. */
    private void keepToBudget() {
        if (share == null) {
            share = engine.transactionMemory.newShare();
        }
        weighAt = share.weigh(weight());
        if (!(journal.isComplete() ? share.awaitRoom() : share.mayGrow())) {
            pin.requireOpen();
            endStage();
            work.spillIfRoom();
            weighAt = share.weigh(weight());
        }
    }

    private void endStage() {
        // A commit by reference sees only the outcome, so it would miss a race with an edit that was later reversed.
        for (ChangeList.Reader edit = journal.edits().reader(0); edit.skip(); ) {
            if (!edit.added()) {
                checked.addKey(edit.copyKey(), edit.length());
            }
        }
        journal.endStage(work.tree.freeze());
    }

    private void keep(Tree tree) {
        List<Tree> trees = journal.heldTrees();
        trees.add(tree);
        if (frozenTrees != null) {
            trees.addAll(frozenTrees);
        }
        pin.staged = trees;
    }

    private void requireWritable() {
        pin.requireOpen();
        if (readOnly) {
            throw new ReadOnlyException("The database was opened read-only.");
        }
    }

    private void end(boolean committed) {
        pin.close();
        work.tree.reset(base.tree());
        if (share != null) {
            share.release();
        }
        journal.end(committed);
    }
}
