package dev.larchdb.data.template.jpql.internal.result;

import dev.larchdb.data.criteria.internal.EntityQueries;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.template.jpql.internal.terms.ClassTerm;
import dev.larchdb.data.template.jpql.internal.terms.ClassVocabulary;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** Gives the rows of one statement as one Java type. The entities of each column are read together. */
public final class RowMapper {
    private final Cell cell;
    private final List<ResultItem.Single> loaded;
    private final List<ResultItem.Single> projected;

    /** The class of the entities, if each result is just the entity of the first column. */
    private final @Nullable EntityModel<?> only;

    /** Works out how to make the results, or throws an {@link IllegalArgumentException} that says why there is no way. */
    public RowMapper(
            List<ResultItem> items, ResolvableType type, ClassVocabulary vocabulary, @Nullable EntityQueries queries) {
        CellFactory cells = new CellFactory(vocabulary, queries);
        this.cell = new RowShapes(cells).of(items, type);
        this.loaded = cells.loaded();
        this.projected = cells.projected();
        this.only = items.size() == 1
                        && items.get(0) instanceof ResultItem.Single single
                        && single.term() instanceof ClassTerm entity
                        && type.toClass().isAssignableFrom(entity.model().type())
                ? entity.model()
                : null;
    }

    public List<@Nullable Object> readAll(List<@Nullable Object[]> rows, RowContext context) {
        for (ResultItem.Single column : loaded) {
            List<Object> ids = new ArrayList<>(rows.size());
            for (@Nullable Object[] row : rows) {
                Object id = row[column.column()];
                if (id != null) {
                    ids.add(id);
                }
            }
            List<?> entities = context.loader().entities(modelOf(column), ids);
            if (only != null && entities.size() == rows.size()) {
                return asResults(entities);
            }
        }
        List<@Nullable Object> results = new ArrayList<>(rows.size());
        for (@Nullable Object[] row : rows) {
            results.add(cell.read(row, context));
        }
        return results;
    }

    public @Nullable Object read(@Nullable Object[] row, RowContext context) {
        return cell.read(row, context);
    }

    /** Tells whether the entities that a row's result holds still exist. They may have been deleted since a stream began. */
    public boolean isCurrent(@Nullable Object[] row, RowContext context) {
        for (ResultItem.Single column : loaded) {
            Object id = row[column.column()];
            if (id != null && context.loader().entity(modelOf(column), id) == null) {
                return false;
            }
        }
        for (ResultItem.Single column : projected) {
            Object id = row[column.column()];
            if (id != null && !context.session().exists(modelOf(column), id)) {
                return false;
            }
        }
        return true;
    }

    @SuppressWarnings("unchecked") // The list is the caller's own.
    private static List<@Nullable Object> asResults(List<?> entities) {
        return (List<@Nullable Object>) entities;
    }

    private static EntityModel<?> modelOf(ResultItem.Single column) {
        return ((ClassTerm) column.term()).model();
    }
}
