package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.engine.eav.query.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes a result of an entity that a query has selected. */
sealed interface Projection permits Projection.Whole, Projection.Open, PartialProjection {
    List<String> ONLY_THE_ID = List.of(Query.ID);

    /** Returns the stored paths to select, of which the first is the id. */
    default List<String> paths() {
        return ONLY_THE_ID;
    }

    /** Returns the stored paths that tell results apart, or none if every entity gives its own. */
    default List<String> distinguishing() {
        return List.of();
    }

    /** Returns the result for the selected values, or null if the entity has been deleted since. */
    @Nullable
    Object read(List<@Nullable Object> values, ProjectionContext context);

    /** Returns the results of those entities that still exist. */
    default List<?> readAll(List<List<@Nullable Object>> rows, ProjectionContext context) {
        List<Object> results = new ArrayList<>(rows.size());
        for (List<@Nullable Object> row : rows) {
            Object result = read(row, context);
            if (result != null) {
                results.add(result);
            }
        }
        return results;
    }

    static Object id(List<@Nullable Object> values) {
        return Objects.requireNonNull(values.get(0));
    }

    /** The entity itself. */
    record Whole(EntityModel<?> model) implements Projection {
        @Override
        public @Nullable Object read(List<@Nullable Object> values, ProjectionContext context) {
            return context.loader().entity(model, id(values));
        }

        @Override
        public List<?> readAll(List<List<@Nullable Object>> rows, ProjectionContext context) {
            List<Object> ids = new ArrayList<>(rows.size());
            rows.forEach(row -> ids.add(id(row)));
            return context.loader().entities(model, ids);
        }
    }

    /** An interface in front of the whole entity, for getters whose needs cannot be known, as with {@code @Value}. */
    record Open(EntityModel<?> model, Class<?> type) implements Projection {
        @Override
        public @Nullable Object read(List<@Nullable Object> values, ProjectionContext context) {
            Object entity = context.loader().entity(model, id(values));
            return entity == null ? null : ProjectionType.of(type).over(entity, context.proxies());
        }
    }
}
