package dev.larchdb.data.criteria.internal;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Chooses the projection of an entity class to a type of result, and keeps those that took working out. */
final class Projections {
    private record Key(Class<?> entity, Class<?> result) {}

    private final Map<Key, Projection> known = new ConcurrentHashMap<>();

    Projection of(QueryMapper mapper, Class<?> type) {
        return of(mapper, type, Set.of());
    }

    /** Returns a projection that lies inside others, which are still being worked out. */
    Projection of(QueryMapper mapper, Class<?> type, Set<Class<?>> enclosing) {
        if (type.isAssignableFrom(mapper.model().type())) {
            return new Projection.Whole(mapper.model());
        }
        Key key = new Key(mapper.model().type(), type);
        Projection projection = known.get(key);
        if (projection == null) {
            ProjectionType result = ProjectionType.of(type);
            projection = result.isOpen()
                    ? new Projection.Open(mapper.model(), type)
                    : new PartialProjection(mapper, this, result, enclosing);
            known.put(key, projection);
        }
        return projection;
    }
}
