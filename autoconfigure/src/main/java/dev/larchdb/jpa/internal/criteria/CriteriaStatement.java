package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.ParameterExpression;
import jakarta.persistence.criteria.Selection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A criteria query as it stood when it was translated.
 *
 * @param tree equal for all queries that differ only in the values of their conditions and assignments
 * @param rowType what each row is given as
 * @param selections what is selected, by which a tuple is asked for its values
 * @param parameters each parameter, with its name in the tree
 * @param arguments the values that the query holds, by their names in the tree
 */
public record CriteriaStatement(
        Statement tree,
        Class<?> rowType,
        List<Selection<?>> selections,
        Map<ParameterExpression<?>, String> parameters,
        Map<String, @Nullable Object> arguments) {

    /** What can be run. */
    interface Source {
        CriteriaStatement translate();
    }

    CriteriaStatement(Statement tree, Class<?> rowType, List<Selection<?>> selections, Translation translation) {
        this(tree, rowType, selections, translation.parameters(), translation.arguments());
    }

    /** Translates a select, an update or a delete. */
    public static CriteriaStatement of(Object criteria) {
        return Selected.own(Source.class, criteria).translate();
    }
}
