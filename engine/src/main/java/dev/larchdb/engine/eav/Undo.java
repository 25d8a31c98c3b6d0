package dev.larchdb.engine.eav;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.undo.Obstacle;
import dev.larchdb.engine.eav.internal.undo.Reversal;
import dev.larchdb.engine.item.ItemSpace;
import java.util.List;
import java.util.stream.Stream;

/**
 * Takes back a commit, or the deletion of one entity, by a new commit. What other commits have done since then stays.
 * Where one of them stands in the way, nothing is changed and that commit is named.
 *
 * <pre>{@code
 * Undo undo = Undo.ofDeletion(db, "Invoice", 98L);
 * try (Undo.Preview preview = undo.preview()) {
 *     preview.changes().forEach(System.out::println);
 * }
 * undo.apply();
 * }</pre>
 */
public final class Undo {

    private final Reversal reversal;

    private Undo(Reversal reversal) {
        this.reversal = reversal;
    }

    /**
     * Prepares to take back all that a commit did to entities, items, globals and structures.
     *
     * @throws dev.larchdb.engine.error.HistoryUnavailableException if history does not have the commit
     */
    public static Undo ofCommit(LarchDatabase db, long commit) {
        return new Undo(Reversal.ofCommit(db, commit));
    }

    /**
     * Prepares to restore a deleted entity as it last was, with what it owned and the links to it.
     *
     * @throws dev.larchdb.engine.error.NoSuchEntityException if history has no commit that deleted it
     * @throws dev.larchdb.engine.error.UndoRefusedException if it exists
     */
    public static Undo ofDeletion(LarchDatabase db, String type, Object id) {
        return new Undo(Reversal.ofDeletion(db, type, id));
    }

    /** Works out what {@link #apply()} would do now, and stores nothing. This works on a read-only database too. */
    public Preview preview() {
        return new Preview(reversal.dryRun());
    }

    /**
     * Makes the commit, whatever its size, with a note that says what it takes back.
     *
     * @return the new commit's number
     * @throws dev.larchdb.engine.error.UndoRefusedException if something stands in the way
     */
    public long apply() {
        return reversal.apply(null).commit();
    }

    /** Does as {@link #apply()} as one step of a transaction, whose note it leaves alone. A refusal leaves that as it was. */
    public void applyTo(Transaction transaction) {
        reversal.applyTo(transaction);
    }

    /** Says what this takes back, in the words of its commit's note. */
    @Override
    public String toString() {
        return reversal.note();
    }

    /** What an undo would do. It holds a snapshot open, so close it when done. */
    public static final class Preview implements AutoCloseable {

        private final Reversal.DryRun run;

        private Preview(Reversal.DryRun run) {
            this.run = run;
        }

        /** Returns what stands in the way, as sentences that name the commits; at most twenty. If empty, the undo can be made. */
        public List<String> obstacles() {
            return run.outcome().obstacles().stream().map(Obstacle::sentence).toList();
        }

        /** Returns what would not come back, as sentences: a link to an entity that is gone, or an attribute that was dropped. */
        public List<String> omissions() {
            return run.outcome().omissions();
        }

        /** Returns what would happen to entities, lazily. If there are obstacles, that is nothing. */
        public Stream<EntityChange> changes() {
            return run.entities().all().map(EntityChange::new);
        }

        /** Returns the whole database as it would be, until this preview is closed. */
        public ItemSpace result() {
            return run.trial();
        }

        @Override
        public void close() {
            run.close();
        }
    }
}
