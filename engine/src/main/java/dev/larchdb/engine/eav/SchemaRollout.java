package dev.larchdb.engine.eav;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.internal.evolve.IndexBuilder;
import dev.larchdb.engine.eav.internal.evolve.SchemaEditor;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import java.lang.System.Logger.Level;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Brings a database up to a program's definitions, in commits of bounded size. Several programs may do so at once. */
final class SchemaRollout {
    private static final System.Logger LOG = System.getLogger(Schema.class.getName());

    private final LarchDatabase db;

    SchemaRollout(LarchDatabase db) {
        this.db = db;
    }

    void apply(Collection<EntityDefinition> definitions, boolean dropUndeclared) {
        boolean defined = isDefined(definitions, dropUndeclared);
        while (true) {
            if (!defined) {
                db.write(tx -> new SchemaEditor(KeyEditor.of(tx)).define(definitions, dropUndeclared));
            }
            if (db.options().readOnly() || (defined && !hasUnbuiltIndex())) {
                return;
            }
            DuplicateValueException failure = buildIndexes();
            // An index that is gone now met duplicates, here or in another program that built it at the same time.
            defined = isDefined(definitions, false);
            if (failure != null && !defined) {
                throw failure;
            } else if (failure != null) {
                LOG.log(Level.WARNING, "Dropped an index that another program defined. " + failure.getMessage());
            }
        }
    }

    private boolean isDefined(Collection<EntityDefinition> definitions, boolean dropUndeclared) {
        return db.read(snapshot -> SchemaEditor.isDefined(Keys.of(snapshot), definitions, dropUndeclared));
    }

    private boolean hasUnbuiltIndex() {
        return db.read(snapshot -> IndexBuilder.unbuilt(Keys.of(snapshot)).isPresent());
    }

    /** Builds until no index is left or one fails, and returns that failure. */
    private @Nullable DuplicateValueException buildIndexes() {
        DuplicateValueException failure = null;
        while (failure == null && hasUnbuiltIndex()) {
            failure = OnlineIndexBuild.next(db);
        }
        return failure;
    }
}
