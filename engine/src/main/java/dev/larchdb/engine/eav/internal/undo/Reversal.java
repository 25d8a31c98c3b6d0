package dev.larchdb.engine.eav.internal.undo;

import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityDeltas;
import dev.larchdb.engine.eav.internal.change.EntityHistory;
import dev.larchdb.engine.eav.internal.change.Transition;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.write.Rewriter;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.UndoRefusedException;
import dev.larchdb.engine.internal.space.Backstage;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Pending;
import dev.larchdb.engine.internal.space.Space;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The undo of a commit or the restore of an entity. Each run works it out afresh from the state that it is run on. */
public final class Reversal {

    private static final int PATIENT_ATTEMPTS = 3;
    private static final int MAX_ATTEMPTS = 10;

    /** What a run came to. If there are obstacles, it has changed nothing. */
    public record Outcome(List<Obstacle> obstacles, List<String> omissions) {}

    /** A run that was not stored, and what it would change. */
    public record DryRun(Outcome outcome, Transaction trial, Pending pending) implements AutoCloseable {
        public EntityDeltas entities() {
            return new EntityDeltas(pending.before(), pending.after(), pending.changes());
        }

        @Override
        public void close() {
            trial.close();
        }
    }

    /** A run that was stored. */
    public record Applied(long commit, List<String> omissions) {}

    private record Deleted(StoredType type, Object id) {
        String name() {
            return type.describe(type.encodeId(id));
        }
    }

    /** Leaves a savepoint's work. */
    private static final class Blocked extends RuntimeException {
        Blocked() {
            super(null, null, false, false);
        }
    }

    private final LarchDatabase db;
    private final long commit;
    private final @Nullable Deleted entity;

    private Reversal(LarchDatabase db, long commit, @Nullable Deleted entity) {
        this.db = db;
        this.commit = commit;
        this.entity = entity;
    }

    public static Reversal ofCommit(LarchDatabase db, long commit) {
        return new Reversal(db, db.history().commit(commit).number(), null);
    }

    /** Finds the last commit that deleted an entity. */
    public static Reversal ofDeletion(LarchDatabase db, String typeName, Object id) {
        History history = db.history();
        try (Snapshot now = db.snapshot();
                EntityHistory past = new EntityHistory(history)) {
            StoredType type = Catalog.of(Keys.of(now)).entity(typeName);
            Deleted entity = new Deleted(type, id);
            if (new EntityReader(Keys.of(now)).exists(type.root(), id)) {
                throw new UndoRefusedException(
                        entity.name()
                                + " exists, so there is nothing to restore. To take back a change of it, undo that commit.",
                        List.of());
            }
            return past.revisions(type.root(), id, 0, now.commitNumber(), true)
                    .findFirst()
                    .filter(last -> last.change().type().isA(type))
                    .map(last -> new Reversal(db, last.commit().number(), entity))
                    .orElseThrow(() -> new NoSuchEntityException("No commit after commit " + history.oldest()
                            + ", where the retained history begins, has deleted " + entity.name()
                            + ". Check the type and the id, or look in a backup."));
        }
    }

    /** Returns the number of the commit that is undone, or that deleted the entity. */
    public long commit() {
        return commit;
    }

    /** Says what this does, as the note of its commit. */
    public String note() {
        return entity == null ? "Undo of commit " + commit : "Restore of " + entity.name() + " from commit " + commit;
    }

    @SuppressWarnings("unchecked")
    public DryRun dryRun() {
        Transaction trial = ((Backstage<Transaction>) db.history()).beginTrial();
        try {
            KeyEditor editor = KeyEditor.of(trial);
            return new DryRun(run(editor), trial, Pending.of(editor));
        } catch (RuntimeException | Error e) {
            trial.close();
            throw e;
        }
    }

    /** Does it in a commit of its own. Where it keeps losing conflicts, it takes a turn. */
    public Applied apply(@Nullable String user) {
        for (int attempt = 1; ; attempt++) {
            try (Transaction transaction =
                    db.begin(TransactionOptions.defaults().bulk(true).queued(attempt > PATIENT_ATTEMPTS))) {
                List<String> omissions = applyTo(transaction);
                transaction.setNote(note());
                if (user != null) {
                    transaction.setUser(user);
                }
                return new Applied(transaction.commit(), omissions);
            } catch (ConflictException e) {
                if (attempt == MAX_ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    /** Does it in a transaction, and returns what had to be left out. */
    public List<String> applyTo(Transaction transaction) {
        Outcome outcome = run(KeyEditor.of(transaction));
        if (!outcome.obstacles.isEmpty()) {
            throw refusal(outcome.obstacles);
        }
        return outcome.omissions;
    }

    public UndoRefusedException refusal(List<Obstacle> obstacles) {
        return new UndoRefusedException(
                (entity == null ? "Commit " + commit + " cannot be undone" : entity.name() + " cannot be restored")
                        + ", and nothing was changed. "
                        + obstacles.stream().map(Obstacle::sentence).collect(Collectors.joining(" ")),
                obstacles.stream()
                        .flatMap(obstacle -> obstacle.commits().stream())
                        .distinct()
                        .sorted(Comparator.reverseOrder())
                        .toList());
    }

    private Outcome run(KeyEditor editor) {
        History history = db.history();
        Findings findings = new Findings();
        try (Transition past = Transition.of(history, history.commit(commit));
                Rewriter rewriter = new Rewriter(editor)) {
            return editor.atomically(() -> {
                Revival revival = new Revival(Side.of(Keys.of(past.before())), editor, rewriter, findings);
                takeBack(revival, Side.of(Keys.of(past.after())), past.keys());
                finish(rewriter, findings);
                if (!findings.isClear()) {
                    throw new Blocked();
                }
                return new Outcome(List.of(), findings.omissions());
            });
        } catch (Blocked blocked) {
            // A turn may show commits that are not durable yet, and so not in the history.
            long last = Math.min(editor.commit(), history.latest());
            return new Outcome(
                    findings.obstacles(history, commit, entity == null ? commit + 1 : commit, last), List.of());
        }
    }

    private void takeBack(Revival revival, Side after, KeyChanges changes) {
        Findings findings = revival.findings;
        if (entity != null) {
            new EntityRestore(revival, after).run(entity.type, entity.type.encodeId(entity.id));
            return;
        }
        if (KeyRange.under(Space.MIGRATION.key().toBytes()).isChangedBy(changes)) {
            findings.block("It ran a migration, which only another migration can take back");
        } else if (!onlyAdds(revival.past, after)) {
            findings.block(
                    "It renamed, converted or dropped a part of the schema, which only a migration can take back");
        } else {
            if (KeyRange.SCHEMA.isChangedBy(changes)) {
                findings.omit("What the commit changed in the schema stays.");
            }
            new EntityUndo(revival, after, changes).run();
            new KeyUndo(revival, after, changes).run();
        }
        if (findings.isClear() && !revival.wrote()) {
            findings.block("It changed no data, or all that it changed is as before again");
        }
    }

    private static boolean onlyAdds(Side before, Side after) {
        return before.catalog().entities().stream().allMatch(type -> {
            StoredType later = after.counterpart(type);
            return later != null
                    && later.name().equals(type.name())
                    && type.attributes().stream()
                            .allMatch(attribute -> isKept(attribute, after.counterpart(attribute)));
        });
    }

    private static boolean isKept(StoredAttribute attribute, @Nullable StoredAttribute later) {
        return later != null
                && later.name().equals(attribute.name())
                && (attribute.link() == null
                        || attribute.asLink().definition().cardinality()
                                == later.asLink().definition().cardinality());
    }

    private static void finish(Rewriter rewriter, Findings findings) {
        try {
            if (findings.isClear()) {
                rewriter.finish();
            }
        } catch (DuplicateValueException e) {
            KeyRange[] values =
                    rewriter.contests().stream().map(KeyRange::under).toArray(KeyRange[]::new);
            findings.block(causeOf(e), values);
        } catch (BrokenLinkException e) {
            findings.block(causeOf(e));
        }
    }

    /** Returns a message without its last sentence, whose advice is for one who saves an entity. */
    private static String causeOf(LarchException failure) {
        String message = String.valueOf(failure.getMessage());
        return message.substring(0, Math.max(0, message.lastIndexOf(". ")));
    }
}
