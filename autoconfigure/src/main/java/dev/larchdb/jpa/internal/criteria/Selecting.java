package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.CriteriaSelect;
import jakarta.persistence.criteria.Selection;
import java.util.List;

/** A select, or a combination of two. */
interface Selecting<T> extends CriteriaSelect<T>, CriteriaStatement.Source {
    Statement.Retrieval retrieval(Translation translation);

    Class<?> rowType();

    List<Selection<?>> selections();

    @Override
    default CriteriaStatement translate() {
        Translation translation = new Translation();
        return new CriteriaStatement(retrieval(translation), rowType(), selections(), translation);
    }
}
