package dev.larchdb.data.template;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * What a migration works with. All names are stored names.
 *
 * <p>A new database runs every migration too, so renaming or dropping what it does not have does nothing.
 */
public final class MigrationContext {
    private static final Log LOG = LogFactory.getLog(MigrationContext.class);

    private final LarchTemplate template;
    private final Transaction transaction;

    MigrationContext(LarchTemplate template, Transaction transaction) {
        this.template = template;
        this.transaction = transaction;
    }

    /** Tells whether the database has an entity type. */
    public boolean has(String entity) {
        return schema().definition(entity).isPresent();
    }

    /** Tells whether the database has an attribute, declared by that very entity type. */
    public boolean has(String entity, String attribute) {
        Optional<EntityDefinition> definition = schema().definition(entity);
        return definition.isPresent()
                && (definition.get().attributes().containsKey(attribute)
                        || definition.get().idName().equals(attribute));
    }

    public void renameEntity(String from, String to) {
        if (finds(from)) {
            schema().renameEntity(from, to);
        }
    }

    public void renameAttribute(String entity, String from, String to) {
        if (finds(entity, from)) {
            schema().renameAttribute(entity, from, to);
        }
    }

    /** Deletes an entity type with all of its entities. */
    public void dropEntity(String entity) {
        if (finds(entity)) {
            schema().dropEntity(entity);
        }
    }

    /** Deletes an attribute with its values and indexes. */
    public void dropAttribute(String entity, String attribute) {
        if (finds(entity, attribute)) {
            schema().dropAttribute(entity, attribute);
        }
    }

    /** Drops an index. It is built again if a class still declares it. */
    public void dropIndex(String entity, IndexDefinition index) {
        Optional<EntityDefinition> definition = schema().definition(entity);
        if (definition.isPresent() && definition.get().indexes().contains(index)) {
            schema().dropIndex(entity, index);
        } else {
            skip("the " + index + " of " + entity);
        }
    }

    /** Returns the stored schema, to define attributes. */
    public Schema schema() {
        return Schema.of(transaction);
    }

    /** Returns the entities as maps of stored values, which do not depend on today's classes. */
    public Entities entities() {
        return Entities.of(transaction);
    }

    /** Returns the template, in this transaction. A class that it is used with is added to the schema at that moment. */
    public LarchTemplate template() {
        return template;
    }

    public Transaction transaction() {
        return transaction;
    }

    private boolean finds(String entity) {
        return has(entity) || skip(entity);
    }

    private boolean finds(String entity, String attribute) {
        return has(entity, attribute) || skip(entity + "." + attribute);
    }

    private boolean skip(String name) {
        if (!schema().definitions().isEmpty()) {
            LOG.warn("A migration names " + name + ", which this database does not have. That step is skipped.");
        }
        return false;
    }
}
