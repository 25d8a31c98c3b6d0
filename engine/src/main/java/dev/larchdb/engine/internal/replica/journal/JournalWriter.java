package dev.larchdb.engine.internal.replica.journal;

import dev.larchdb.engine.error.ReplicaConflictException;
import dev.larchdb.engine.error.ReplicaUnavailableException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.replica.form.CommitRun;
import dev.larchdb.engine.internal.replica.form.Journal;
import dev.larchdb.engine.internal.replica.form.ObjectNames;
import dev.larchdb.engine.internal.replica.form.ReplicaIndex;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Appends to the journal of a replica that this database has claimed, until another claims it. */
public final class JournalWriter {
    private static final int MAX_CLAIMS = 100;

    private final ReplicaObjects objects;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile Journal journal;
    private volatile @Nullable String ousted;

    /** An entry whose write has failed, and so may be in its slot or yet arrive there. No other may be tried. */
    private byte @Nullable [] inDoubt;

    private JournalWriter(ReplicaObjects objects, Journal journal) {
        this.objects = objects;
        this.journal = journal;
    }

    /**
     * Takes a replica over, even from an owner that is still writing.
     *
     * @param read the journal as it was read a moment ago
     * @param check sees the journal that the claim is about to follow, and throws if it must not
     */
    public static JournalWriter claim(
            ReplicaObjects objects, Journal read, String owner, long commit, Consumer<Journal> check) {
        Journal journal = read;
        for (int attempt = 0; attempt < MAX_CLAIMS; attempt++) {
            check.accept(journal);
            if (!journal.claims().owner().equals(owner)) {
                String name = journal.next();
                byte[] claim = journal.claimEntry(owner, commit);
                byte[] there = objects.create(name, claim) ? claim : objects.bytesOf(name);
                journal = there == null
                        ? JournalReading.of(objects).whole()
                        : journal.then(objects.decode(name, there, Journal.Entry::decode));
            } else if (objects.list(ObjectNames.JOURNAL).tailMap(journal.next()).isEmpty()) {
                requireConditions(objects, ObjectNames.ofEntry(journal.slot()));
                return new JournalWriter(objects, journal);
            } else {
                // The slot was free only because the owner had passed it and deleted it since.
                journal = JournalReading.of(objects).whole();
            }
        }
        throw new ReplicaConflictException("Another database keeps writing to the replica " + objects.url()
                + ". Stop it first, or give each database a replica of its own.");
    }

    private static void requireConditions(ReplicaObjects objects, String claim) {
        if (objects.create(claim, objects.get(claim, (name, bytes) -> bytes))) {
            throw new StorageException("The store of the replica " + objects.url()
                    + " ignores If-None-Match, so two databases could overwrite each other's commits there."
                    + " Use a store, or a version of it, that has conditional writes.");
        }
    }

    public Journal journal() {
        return journal;
    }

    public ReplicaIndex index() {
        return journal.index();
    }

    /** Appends an index that is made from the newest. */
    public Journal change(UnaryOperator<ReplicaIndex> change) {
        return append(now -> now.indexEntry(change.apply(now.index())));
    }

    /** Appends commits, unless the replica has meanwhile got the first of them. */
    public void append(CommitRun run) {
        append(now -> now.index().tip().commit() + 1 == run.first() ? run.encode(now.next()) : null);
    }

    /** Repeats the last write, if it has failed. */
    public void settle() {
        append(now -> null);
    }

    private Journal append(Function<Journal, byte @Nullable []> entry) {
        lock.lock();
        try {
            write();
            inDoubt = entry.apply(journal);
            write();
            return journal;
        } finally {
            lock.unlock();
        }
    }

    private void write() {
        byte[] entry = inDoubt;
        String name = journal.next();
        if (ousted == null && entry != null) {
            if (objects.createOrFind(name, entry)) {
                Journal next = journal.then(Journal.Entry.decode(name, entry));
                inDoubt = null;
                journal = next;
            } else if (objects.bytesOf(name) == null) {
                throw new ReplicaUnavailableException(
                        "The replica " + objects.url() + " has refused " + name + ", but does not have it.", null);
            } else {
                ousted =
                        "Another database has taken over the replica " + objects.url() + ", so this one refuses writes."
                                + " Its commits after " + journal.index().tip().commit()
                                + " are only in its own directory. Stop this service, and give each database a replica of its own.";
            }
        }
        if (ousted != null) {
            throw new ReplicaConflictException(ousted);
        }
    }
}
