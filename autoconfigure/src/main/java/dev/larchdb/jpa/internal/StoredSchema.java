package dev.larchdb.jpa.internal;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.jpa.internal.model.EntityMappings;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.SchemaManager;
import jakarta.persistence.SchemaValidationException;
import java.util.ArrayList;
import java.util.List;

/** The stored schema of a persistence unit's entities, which follows the classes by itself. */
record StoredSchema(EntityMappings mappings) implements SchemaManager {
    @Override
    public void create(boolean createSchemas) {
        mappings.sessions().schema().start(() -> {});
    }

    /** Deletes the entities, and keeps their empty types. */
    @Override
    public void drop(boolean dropSchemas) {
        truncate();
    }

    @Override
    public void validate() throws SchemaValidationException {
        List<Exception> missing = new ArrayList<>();
        mappings.sessions().access().read(space -> {
            EntitySession session = mappings.sessions().open(space);
            return missing.addAll(mappings.all().stream()
                    .filter(mapping -> !session.binding(mapping.model).complete)
                    .map(mapping -> new PersistenceException(
                            "The stored schema lacks attributes of " + mapping.model.name() + "."))
                    .toList());
        });
        if (!missing.isEmpty()) {
            throw new SchemaValidationException(
                    "The stored schema does not match the entities.", missing.toArray(Exception[]::new));
        }
    }

    @Override
    public void truncate() {
        mappings.sessions().access().writeAnySize(transaction -> {
            mappings.deleteAll(transaction);
            return true;
        });
    }
}
