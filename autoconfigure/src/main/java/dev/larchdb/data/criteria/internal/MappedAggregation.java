package dev.larchdb.data.criteria.internal;

import dev.larchdb.engine.eav.query.Aggregate;
import dev.larchdb.engine.eav.query.Group;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.internal.spill.SpilledList;
import dev.larchdb.engine.item.ItemSpace;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.NumberUtils;

/** Aggregates by Java property, whose keys and extremes are Java values again. */
record MappedAggregation(QueryMapper mapper, List<String> groupBy, List<Aggregate> aggregates) {
    List<Group> of(Query query, ItemSpace space) {
        List<String> keys =
                groupBy.stream().map(path -> mapper.path(path).name()).toList();
        List<Aggregate> stored = aggregates.stream()
                .map(figure ->
                        new Aggregate(figure.kind(), mapper.path(figure.path()).name()))
                .toList();
        return SpilledList.map(query.aggregate(space, keys, stored), this::toJava);
    }

    /** Gives a figure the type that a caller asks for. */
    static <V> @Nullable V as(Class<V> wanted, Aggregate aggregate, @Nullable Object figure) {
        @SuppressWarnings("unchecked")
        Class<V> type = (Class<V>) ClassUtils.resolvePrimitiveIfNecessary(wanted);
        if (figure == null || type.isInstance(figure)) {
            return type.cast(figure);
        }
        boolean needsFinite = type != Double.class && type != Float.class;
        if (figure instanceof Number number
                && Number.class.isAssignableFrom(type)
                && (!needsFinite || Double.isFinite(number.doubleValue()))) {
            Number converted = NumberUtils.convertNumberToTargetClass(number, type.asSubclass(Number.class));
            if (!needsFinite
                    || new BigDecimal(converted.toString()).compareTo(new BigDecimal(number.toString())) == 0) {
                return type.cast(converted);
            }
        }
        throw new IllegalArgumentException(
                aggregate + " is " + figure + ", which cannot be given as a " + type.getSimpleName() + ".");
    }

    private Group toJava(Group group) {
        List<@Nullable Object> keys = new ArrayList<>();
        for (int i = 0; i < groupBy.size(); i++) {
            keys.add(mapper.toJava(groupBy.get(i), group.keys().get(i)));
        }
        List<@Nullable Object> values = new ArrayList<>(group.values());
        for (int i = 0; i < values.size(); i++) {
            Aggregate figure = aggregates.get(i);
            if (figure.kind() == Aggregate.Kind.MIN || figure.kind() == Aggregate.Kind.MAX) {
                values.set(i, mapper.toJava(figure.path(), values.get(i)));
            }
        }
        return new Group(keys, values);
    }
}
