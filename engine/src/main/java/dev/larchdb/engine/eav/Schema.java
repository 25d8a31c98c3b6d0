package dev.larchdb.engine.eav;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.evolve.IndexBuilder;
import dev.larchdb.engine.eav.internal.evolve.MigrationRecords;
import dev.larchdb.engine.eav.internal.evolve.SchemaEditor;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The entity types that are stored in a snapshot or a transaction.
 *
 * <p>Definitions only add: what they do not mention stays, and is kept true by every writer. Numbers may widen, a single
 * value or link may become a collection, and enums and embedded types may grow. Any other change to a type that has
 * entities is a {@link dev.larchdb.engine.error.SchemaException}. A change that fails leaves nothing of itself.
 */
public final class Schema {
    /** What becomes of the indexes of a type that its definition no longer declares. Constants may be added. */
    public enum UndeclaredIndexes {
        /** They stay, as they must while another version of the program may use them. */
        KEEP,
        /** They are dropped, and so are a version, an inverse name or an exclusiveness that is no longer declared. */
        DROP
    }

    private final ItemSpace space;

    private Schema(ItemSpace space) {
        this.space = space;
    }

    public static Schema of(ItemSpace space) {
        return new Schema(space);
    }

    /**
     * Defines types as a program does when it starts. New indexes are built in many small commits while others go on
     * writing, and a build that was cut short is taken up where it stopped. If nothing is new, nothing is written.
     */
    public static void apply(LarchDatabase db, Collection<EntityDefinition> definitions, UndeclaredIndexes undeclared) {
        new SchemaRollout(db).apply(definitions, undeclared == UndeclaredIndexes.DROP);
    }

    /** Returns all types, each after its parent. */
    public List<EntityDefinition> definitions() {
        return Catalog.of(Keys.of(space)).entities().stream()
                .map(StoredType::definition)
                .toList();
    }

    public Optional<EntityDefinition> definition(String name) {
        return Optional.ofNullable(Catalog.of(Keys.of(space)).find(name)).map(StoredType::definition);
    }

    /** Defines types and builds their new indexes, all in this transaction. */
    public void define(EntityDefinition... definitions) {
        KeyEditor keys = KeyEditor.of(space);
        keys.atomically(() -> {
            editor().define(List.of(definitions), false);
            IndexBuilder.buildAll(keys);
            return true;
        });
    }

    public void dropIndex(String entity, IndexDefinition index) {
        editor().dropIndex(entity, index);
    }

    public void renameEntity(String from, String to) {
        editor().renameEntity(from, to);
    }

    /** Renames an attribute, or with a path such as {@code address.zip} a field of an embedded value. */
    public void renameAttribute(String entity, String from, String to) {
        editor().renameAttribute(entity, from, to);
    }

    /** Drops a type that has no subtypes and that no other links to, and deletes its entities and what they own. */
    public void dropEntity(String name) {
        editor().dropEntity(name);
    }

    /** Drops an attribute with its values and indexes. The targets of a link stay, even if it owned them. */
    public void dropAttribute(String entity, String name) {
        editor().dropAttribute(entity, name);
    }

    /**
     * Records that a migration runs in this transaction, and returns false if it has run before. Of two transactions
     * that record one name, only one commits.
     */
    public boolean recordMigration(String name) {
        return MigrationRecords.record(KeyEditor.of(space), name, Instant.now());
    }

    /** Returns when each recorded migration ran, by name. */
    public Map<String, Instant> migrations() {
        return MigrationRecords.all(Keys.of(space));
    }

    private SchemaEditor editor() {
        return new SchemaEditor(KeyEditor.of(space));
    }
}
