package dev.larchdb.data.criteria.internal;

import dev.larchdb.engine.eav.query.Order;
import dev.larchdb.engine.eav.query.Query;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;

/** The properties whose values are a position in an order: those of the sort, and the id, which makes it total. */
final class Keyset {
    private final QueryMapper mapper;
    private final KeysetScrollPosition start;
    private final List<String> properties;
    private final List<Order> orders;

    Keyset(QueryMapper mapper, Sort sort, KeysetScrollPosition start) {
        Sort total = sort.and(Sort.by(mapper.model().idName()));
        this.mapper = mapper;
        this.start = start;
        this.properties = total.stream().map(Sort.Order::getProperty).toList();
        this.orders = mapper.stored(total);
        if (start.scrollsBackward()) {
            orders.replaceAll(Order::reversed);
        }
    }

    /** Makes a query that has no order go from the position in its direction. */
    Query resume(Query unordered) {
        Query ordered = unordered.orderBy(orders);
        if (start.isInitial()) {
            return ordered;
        }
        List<@Nullable Object> position = new ArrayList<>();
        for (String property : properties) {
            if (!start.getKeys().containsKey(property)) {
                throw new IllegalArgumentException("The position has no value for '" + property + "', only for "
                        + start.getKeys().keySet() + ". Scroll with the same sort that the position came from.");
            }
            position.add(mapper.toStored(property, start.getKeys().get(property)));
        }
        return ordered.after(position);
    }

    /** Returns some stored paths followed by those of the keys. */
    List<String> appendedTo(List<String> paths) {
        List<String> all = new ArrayList<>(paths);
        orders.forEach(order -> all.add(order.path()));
        return all;
    }

    /** Returns the position of the entity whose selected values end with the keys. */
    ScrollPosition positionOf(List<@Nullable Object> values) {
        Map<String, @Nullable Object> keys = new LinkedHashMap<>();
        int at = values.size() - properties.size();
        for (String property : properties) {
            keys.put(property, mapper.toJava(property, values.get(at++)));
        }
        return ScrollPosition.of(keys, start.getDirection());
    }
}
