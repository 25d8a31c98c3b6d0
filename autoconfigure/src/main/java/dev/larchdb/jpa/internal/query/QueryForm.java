package dev.larchdb.jpa.internal.query;

import dev.larchdb.data.template.jpql.internal.terms.JavaTypes;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import jakarta.persistence.Tuple;
import jakarta.persistence.TupleElement;
import jakarta.persistence.criteria.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.util.ClassUtils;

/**
 * A statement, and what its rows are given as.
 *
 * @param mapped the type that the row mapper makes, which for a tuple is an array
 * @param tuple the elements, if each row is a tuple
 *
 */
record QueryForm(
        PreparedQuery prepared,
        ResolvableType mapped,
        @Nullable List<TupleElement<?>> tuple) {
    private static final ResolvableType ANY = ResolvableType.forClass(Object.class);
    private static final ResolvableType ARRAY = ResolvableType.forClass(Object[].class);

    /**
     * Returns the form, or throws an {@link IllegalArgumentException} if the rows cannot be given as that type.
     *
     * @param selections those of a criteria query, and none for a text
     */
    static QueryForm of(PreparedQuery prepared, Class<?> rowType, List<Selection<?>> selections) {
        if (prepared.statement.modifies()) {
            if (rowType != Object.class) {
                throw new IllegalArgumentException(
                        "An update or a delete has no results, so give it no result class: " + prepared.statement);
            }
            return new QueryForm(prepared, ANY, null);
        }
        List<TupleElement<?>> tuple = rowType != Tuple.class
                ? null
                : selections.isEmpty() ? ResultTuple.elementsOf(prepared.results) : List.copyOf(selections);
        ResolvableType mapped = tuple != null
                ? ARRAY
                : rowType == Object.class
                        ? ANY
                        : ResolvableType.forClass(ClassUtils.resolvePrimitiveIfNecessary(rowType));
        try {
            prepared.statement.checkResults(mapped);
        } catch (InvalidDataAccessApiUsageException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        return new QueryForm(prepared, mapped, tuple);
    }

    /** Returns the class of the results, as far as the statement tells it. */
    Class<?> resultType() {
        if (tuple != null) {
            return Tuple.class;
        } else if (mapped.toClass() != Object.class || prepared.results.isEmpty()) {
            return mapped.toClass();
        }
        return prepared.results.size() > 1
                ? Object[].class
                : prepared.results.get(0) instanceof ResultItem.Single only ? JavaTypes.of(only.term()) : Object.class;
    }

    @Nullable
    Object finished(@Nullable Object mappedRow) {
        return tuple == null || mappedRow == null ? mappedRow : new ResultTuple(tuple, (@Nullable Object[]) mappedRow);
    }
}
