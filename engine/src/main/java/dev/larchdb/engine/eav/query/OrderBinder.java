package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.value.Direction;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.filter.Operand;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.Path;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks an order and a position against a schema, and makes an {@link Ordering} of them. */
final class OrderBinder {
    private OrderBinder() {}

    /** Checks a request's order, and leaves out the keys that cannot matter: those that the filter fixes. */
    static Ordering bind(Request request, WantedSlots shape, Filter filter) {
        EntityScope scope = shape.scope();
        List<Order> orders = request.orders();
        List<Ordering.Key> keys = new ArrayList<>(orders.size());
        Ordering found = null;
        for (int i = 0; i < orders.size(); i++) {
            Order order = orders.get(i);
            Path path = scope.path(order.path()).single("sort by");
            boolean byId = path.is(scope.id());
            if (!byId && !Values.isOrdered(path.field().type())) {
                throw new IllegalArgumentException(path.field() + " has parts, and so no order. Sort by its parts.");
            }
            boolean fold = order.ignoreCase() && Values.isText(path.field().type());
            if (found == null && byId && !fold) {
                found = new Ordering(scope, keys, order.descending(), idAt(request, i, scope));
            } else if (found == null) {
                Direction exact = new Direction(order.descending(), order.nullsFirst(), fold);
                Ordering.Key key = new Ordering.Key(path, exact, valueAt(request, i, path.field(), fold));
                if (!key.isFixedBy(filter, request.position() != null)) {
                    path.wantedBy(shape);
                    keys.add(key);
                }
            }
        }
        return found != null ? found : new Ordering(scope, keys, false, idAt(request, orders.size(), scope));
    }

    private static @Nullable Object idAt(Request request, int place, EntityScope scope) {
        Object id = valueAt(request, place, scope.id(), false);
        if (id == null && request.position() != null) {
            throw new IllegalArgumentException("The position " + Display.value(request.position()) + " has no id.");
        }
        return id;
    }

    private static @Nullable Object valueAt(Request request, int place, Field field, boolean fold) {
        List<@Nullable Object> position = request.position();
        if (position != null && place >= position.size()) {
            throw new IllegalArgumentException("The position " + Display.value(position) + " has no value for " + field
                    + ". It needs one for each key of the order, and one for the id.");
        }
        Object given = position == null ? null : position.get(place);
        if (given == null) {
            return null;
        }
        Operand operand = Operand.of(given, field, fold);
        if (operand.side() != 0) {
            throw new IllegalArgumentException(
                    "The position's " + given + " is not a value that " + field + " can have.");
        }
        return operand.value();
    }
}
