package dev.larchdb.engine.eav;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.internal.IndexBuilder;
import dev.larchdb.engine.eav.internal.SchemaEditor;
import dev.larchdb.engine.eav.internal.StoredIndex;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Brings a database up to a program's definitions, in commits of bounded size. Several programs may do so at once. */
final class SchemaRollout {
    private static final System.Logger LOG = System.getLogger(Schema.class.getName());
    private static final long REPORT_NANOS = Duration.ofSeconds(5).toNanos();

    private final LarchDatabase db;
    private String reported = "";
    private long reportedAt;
    private @Nullable DuplicateValueException failure;

    SchemaRollout(LarchDatabase db) {
        this.db = db;
    }

    void apply(Collection<EntityDefinition> definitions, boolean dropUndeclared) {
        if (!db.read(snapshot -> SchemaEditor.isDefined(Keys.of(snapshot), definitions, dropUndeclared))) {
            db.write(tx -> new SchemaEditor(KeyEditor.of(tx)).define(definitions, dropUndeclared));
        }
        while (db.read(snapshot -> IndexBuilder.unbuilt(Keys.of(snapshot)).isPresent())) {
            db.write(tx -> step(KeyEditor.of(tx)));
            if (failure != null) {
                throw failure;
            }
        }
    }

    private void step(KeyEditor editor) {
        failure = null;
        Optional<StoredIndex> unbuilt = IndexBuilder.unbuilt(editor);
        if (unbuilt.isEmpty()) {
            return;
        }
        StoredIndex index = unbuilt.get();
        IndexBuilder builder = new IndexBuilder(editor, index);
        report(index, builder);
        if (builder.step()) {
            return;
        }
        try {
            builder.finish();
            LOG.log(Level.INFO, "Built the " + index + ": " + builder.total() + " entities");
        } catch (DuplicateValueException duplicates) {
            // Left in place, the index would stop the former version of the program from starting as well.
            new SchemaEditor(editor).dropIndex(index.owner().name(), index.definition());
            failure = duplicates;
        }
    }

    private void report(StoredIndex index, IndexBuilder builder) {
        long now = System.nanoTime();
        if (!reported.equals(index.toString()) || now - reportedAt > REPORT_NANOS) {
            LOG.log(
                    Level.INFO,
                    "Building the " + index + ": " + builder.done() + " of " + builder.total() + " entities");
            reported = index.toString();
            reportedAt = now;
        }
    }
}
