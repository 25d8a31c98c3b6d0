package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Path;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import dev.larchdb.engine.jpql.internal.block.Rank;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Offers a query's order to the planner, where its keys are values of one source. */
final class SourceOrder {
    private SourceOrder() {}

    static boolean serves(List<Rank> order, Alias source) {
        for (Rank rank : order) {
            boolean plain = rank.value() instanceof Column column
                    && column.sources() == source.source()
                    && column.field() != null
                    && Values.isOrdered(column.field().type())
                    && column.alias().route() != null;
            if (!plain) {
                return false;
            }
        }
        return true;
    }

    /** Returns the order by some keys and then by id, or null if the planner cannot give it. */
    static @Nullable Ordering of(List<Rank> order, Alias source, Filter filter) {
        EntityScope scope = source.scope();
        if (scope == null || !serves(order, source)) {
            return null;
        }
        List<Ordering.Key> keys = new ArrayList<>(order.size());
        for (Rank rank : order) {
            Column column = (Column) rank.value();
            Path path = Path.of(
                    column.name(),
                    scope,
                    Objects.requireNonNull(column.alias().route()),
                    Objects.requireNonNull(column.field()),
                    false);
            if (path.is(scope.id())) {
                return new Ordering(scope, keys, rank.direction().descending(), null);
            }
            Ordering.Key key = new Ordering.Key(path, rank.direction(), null);
            if (!key.isFixedBy(filter, false)) {
                keys.add(key);
            }
        }
        return new Ordering(scope, keys, false, null);
    }
}
