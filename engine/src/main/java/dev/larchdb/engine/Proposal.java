package dev.larchdb.engine;

import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.CommitRecord.Label;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeDiff;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transaction that asks to be committed, and how it turns a head into the next version. */
@SuppressWarnings("ReferenceEquality") // Only the very same version is known to need no check.
final class Proposal {
    static final byte[] FIRST_KEY = {};
    static final byte[] END_OF_KEYS = {(byte) 0xFF};

    final Thread thread = Thread.currentThread();
    final Changes changes;
    final boolean sync;
    final Growth growth;

    /** Links those who wait, and then those of one group. */
    @Nullable
    Proposal next;

    long number;

    @Nullable
    Throwable failure;

    volatile boolean settled;

    private final Checks checks;
    private final Sequences.Uses ids;
    private final Label label;
    private boolean treeUsed;

    /**
     * What the transaction relied on.
     *
     * @param schema the schema's slot as the transaction left it
     */
    record Checks(Pin pin, Version base, ReadSet ranges, boolean usedSchema, SchemaSlot schema) {}

    /** What a transaction does to the size of the data, which decides its rights on a full disk. */
    enum Growth {
        GROWS,
        /** It replaces keys by shorter ones. */
        SHRINKS,
        /** It leaves fewer bytes and fewer keys. */
        DELETES
    }

    sealed interface Changes {}

    /** Changes that go into the log: every edit, their net effect, and the tree that they made of the base. */
    record Listed(ChangeList edits, ChangeList net, TreeEditor tree) implements Changes {}

    /** Changes too many to list: just the tree that they made of the base. */
    record Staged(Tree tree) implements Changes {}

    /** The next version, its record, and how much it adds to the unwritten pages. */
    record Outcome(Version version, CommitRecord record, long unwritten) {}

    Proposal(Checks checks, Changes changes, Sequences.Uses ids, Label label, boolean sync, Growth growth) {
        this.checks = checks;
        this.changes = changes;
        this.ids = ids;
        this.label = label;
        this.sync = sync;
        this.growth = growth;
    }

    boolean grows() {
        return growth == Growth.GROWS;
    }

    long baseNumber() {
        return checks.base.number();
    }

    /** Returns the version after the head, or null if nothing would change. The committer's lock must be held. */
    @Nullable
    Outcome applyTo(Version head, Engine engine) {
        checks.pin.requireOpen();
        if (changes instanceof Listed listed) {
            return applyListed(listed, head, engine);
        }
        return applyStaged((Staged) changes, head, engine);
    }

    private @Nullable Outcome applyListed(Listed listed, Version head, Engine engine) {
        boolean adopt = head == checks.base && !treeUsed;
        treeUsed = true;
        TreeEditor tree = adopt ? listed.tree : head.tree().edit();
        if (!adopt && listed.net.bytes() > 0) {
            listed.tree.reset(head.tree());
            validate(head);
            Workspace work = new Workspace(engine, tree, unused -> {});
            for (ChangeList.Reader edit = listed.edits.reader(0); edit.next(); ) {
                if (!work.apply(edit.added(), edit.key(), edit.length())) {
                    throw conflict("wrote");
                }
            }
        }
        ChangeList raised = ids.raise(tree);
        if (listed.net.bytes() + raised.bytes() == 0) {
            return null;
        }
        CommitRecord record = CommitRecord.of(head.stamp(), label, List.of(listed.net, raised));
        if (record.stamp().micros() == head.stamp().micros() + 1 && setsTimeBack(head, engine)) {
            return byReference(head, head.stamp().at(0), tree.freeze(), engine);
        }
        return new Outcome(new Version(record.stamp(), tree.freeze(), schemaOn(head)), record, tree.newlyUnwritten());
    }

    /** Brings the commits made since the base into the staged tree, which is less work than the other way round. */
    private Outcome applyStaged(Staged staged, Version head, Engine engine) {
        validate(head);
        Workspace work = new Workspace(engine, staged.tree.edit(), unused -> {});
        for (TreeDiff since = new TreeDiff(checks.base.tree(), head.tree(), FIRST_KEY, END_OF_KEYS); since.next(); ) {
            if (!work.apply(since.added(), since.key(), since.length())) {
                throw conflict("wrote");
            }
        }
        ids.raise(work.tree);
        Stamp previous = setsTimeBack(head, engine) ? head.stamp().at(0) : head.stamp();
        return byReference(head, previous, work.tree.freeze(), engine);
    }

    /** That takes room for pages, and reads the log, which has none of the commits of the group so far. */
    private boolean setsTimeBack(Version head, Engine engine) {
        return grows() && head == engine.head.get() && engine.past.timeline.isToBeSetBack(head.stamp());
    }

    private Outcome byReference(Version head, Stamp previous, Tree after, Engine engine) {
        CommitRecord.Trees trees = new CommitRecord.Trees(engine.pages.write(head.tree()), engine.pages.write(after));
        engine.storage.syncPages();
        CommitRecord record = CommitRecord.of(previous, label, trees);
        return new Outcome(new Version(record.stamp(), after, schemaOn(head)), record, 0);
    }

    private void validate(Version head) {
        Version base = checks.base;
        if (head == base) {
            return;
        }
        if (checks.usedSchema
                && head.schema() != base.schema()
                && TreeDiff.differ(base.tree(), head.tree(), SchemaSlot.FROM, SchemaSlot.TO)) {
            throw new ConflictException("The schema changed while this transaction ran. Run the transaction again.");
        }
        if (checks.ranges.changedBetween(base.tree(), head.tree())) {
            throw conflict("read or wrote");
        }
    }

    private SchemaSlot schemaOn(Version head) {
        if (checks.schema == checks.base.schema()) {
            return head.schema();
        }
        return head.schema() == checks.base.schema() ? checks.schema : new SchemaSlot();
    }

    private ConflictException conflict(String what) {
        return new ConflictException("Data that this transaction " + what + " has been changed by another since commit "
                + checks.base.number() + ", where it began. Nothing was stored; run the transaction again.");
    }
}
