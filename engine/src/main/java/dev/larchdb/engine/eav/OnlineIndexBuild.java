package dev.larchdb.engine.eav;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.evolve.ChangedEntities;
import dev.larchdb.engine.eav.internal.evolve.IndexBuilder;
import dev.larchdb.engine.eav.internal.evolve.SchemaEditor;
import dev.larchdb.engine.eav.internal.evolve.SortedEntries;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Builds one index in commits of bounded size, while others write.
 *
 * <p>The entries are sorted from one snapshot. Each commit first learns which entities have changed since, from the
 * difference between its own state and the one before, so that only their entries need another look.
 */
final class OnlineIndexBuild implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Schema.class.getName());
    private static final long REPORT_NANOS = Duration.ofSeconds(5).toNanos();

    private final LarchDatabase db;
    private final StoredIndex index;
    private final Snapshot source;
    private final ChangedEntities changed;

    /** The state up to which changes are known, once that is no longer the source. */
    private @Nullable Snapshot followed;

    private long reportAt = System.nanoTime();
    private @Nullable DuplicateValueException failure;

    private OnlineIndexBuild(LarchDatabase db, Snapshot source, StoredIndex index) {
        this.db = db;
        this.source = source;
        this.index = index;
        this.changed = new ChangedEntities(index.owner());
    }

    /**
     * Builds the first unbuilt index, if there is any. It stops early if the schema changes, as it does when another program
     * finishes the same index.
     *
     * @return why the index was dropped instead, or null
     */
    static @Nullable DuplicateValueException next(LarchDatabase db) {
        try (Snapshot source = db.snapshot()) {
            StoredIndex index = IndexBuilder.unbuilt(Keys.of(source)).orElse(null);
            if (index == null) {
                return null;
            }
            try (OnlineIndexBuild build = new OnlineIndexBuild(db, source, index)) {
                return build.run();
            }
        }
    }

    @Override
    public void close() {
        if (followed != null) {
            followed.close();
        }
    }

    private @Nullable DuplicateValueException run() {
        try (SortedEntries entries = new SortedEntries(Keys.of(source), index, this::report)) {
            while (!changed.schemaChanged()) {
                List<byte[]> batch = entries.nextBatch();
                if (batch.isEmpty()) {
                    commit(this::finish);
                    break;
                }
                commit(editor -> new IndexBuilder(editor, index).load(batch, changed));
            }
        }
        return changed.schemaChanged() ? null : failure;
    }

    /** Runs a step on the latest state, unless that has another schema. */
    private void commit(Consumer<KeyEditor> step) {
        Snapshot earlier = followed;
        Snapshot later = db.snapshot();
        followed = later;
        try (earlier) {
            db.write(tx -> {
                KeyEditor editor = KeyEditor.of(tx);
                changed.add(editor.changesSince(Keys.of(earlier == null ? source : earlier)));
                changed.add(editor.changesSince(Keys.of(later)));
                if (!changed.schemaChanged()) {
                    step.accept(editor);
                }
            });
        }
    }

    private void finish(KeyEditor editor) {
        failure = null;
        try {
            IndexBuilder builder = new IndexBuilder(editor, index);
            builder.finish();
            LOG.log(Level.INFO, "Built the " + index + ": " + builder.total() + " entities");
        } catch (DuplicateValueException duplicates) {
            // Left in place, the index would refuse writes that the former version of the program allows.
            new SchemaEditor(editor).dropIndex(index.owner().name(), index.definition());
            failure = duplicates;
        }
    }

    private void report(long done, long total, String what) {
        long now = System.nanoTime();
        if (now - reportAt >= 0) {
            LOG.log(Level.INFO, "Building the " + index + ": " + done + " of " + total + " " + what);
            reportAt = now + REPORT_NANOS;
        }
    }
}
