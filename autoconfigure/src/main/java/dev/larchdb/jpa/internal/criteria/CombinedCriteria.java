package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.CriteriaSelect;
import jakarta.persistence.criteria.Selection;
import java.util.List;

/** A union, an intersection or a difference, whose results have the form of the first query's. */
record CombinedCriteria<T>(Statement.SetOperator operator, boolean all, Selecting<?> left, Selecting<?> right)
        implements Selecting<T> {
    static <T> CriteriaSelect<T> of(
            Statement.SetOperator operator, boolean all, CriteriaSelect<?> left, CriteriaSelect<?> right) {
        return new CombinedCriteria<>(
                operator, all, Selected.own(Selecting.class, left), Selected.own(Selecting.class, right));
    }

    @Override
    public Statement.Retrieval retrieval(Translation translation) {
        Statement.Rows both = new Statement.Combination(
                Translation.AT, operator, all, left.retrieval(translation), right.retrieval(translation));
        return new Statement.Retrieval(Translation.AT, both, List.of(), null, null);
    }

    @Override
    public Class<?> rowType() {
        return left.rowType();
    }

    @Override
    public List<Selection<?>> selections() {
        return left.selections();
    }
}
