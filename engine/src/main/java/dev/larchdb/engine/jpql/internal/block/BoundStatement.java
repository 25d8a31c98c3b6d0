package dev.larchdb.engine.jpql.internal.block;

import dev.larchdb.engine.eav.query.internal.path.FieldUpdate;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A statement whose names have been resolved in one schema. It is immutable, and serves any number of executions.
 *
 * @param rows the result; or, of an update or a delete, each entity's id and then its new values
 * @param change null for a select
 * @param aliases how many there are, in subqueries too
 * @param entities the tops of the hierarchies whose entities can change its result
 */
public record BoundStatement(
        RowSet rows,
        List<ResultItem> results,
        @Nullable Change change,
        List<RowSet> subqueries,
        List<Argument> arguments,
        int aliases,
        Set<EntityTerm> entities) {

    /**
     * What an update or a delete does.
     *
     * @param targets the columns that an update sets
     *
     */
    public record Change(
            Alias entity, boolean deletes, List<Target> targets, FieldUpdate.Versions versions, Excerpt at) {}

    /** A column that an update sets, and what makes each new value fit for it. */
    public record Target(Column column, UnaryOperator<@Nullable Object> fit) {}
}
