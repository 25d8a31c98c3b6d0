package dev.larchdb.data.template.jpql.internal.terms;

import dev.larchdb.data.mapping.internal.load.EntityLoader;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What statements must know of JPA's classes beyond the shared model, since those describe tables. Paths are dotted Java names. */
public interface TableMappings {
    /** Returns the mapper of an embedded attribute with all its parts, wherever those are stored, or null for any other. */
    @Nullable
    ValueMapper embedded(EntityModel<?> model, String attribute);

    /** Returns the mapper of a basic attribute, or null for any other. */
    @Nullable
    ValueMapper basic(EntityModel<?> model, String path);

    /** As {@link EntityTerm#places}. */
    EntityTerm.@Nullable Places places(EntityModel<?> model, String link);

    /** As {@link EntityTerm#assigning}. */
    UnaryOperator<@Nullable Object> assigning(EntityModel<?> model, String path);

    /** Reads a value, and loads the entities inside it. */
    @Nullable
    Object read(ValueMapper mapper, Object stored, Supplier<EntityLoader> entities);
}
