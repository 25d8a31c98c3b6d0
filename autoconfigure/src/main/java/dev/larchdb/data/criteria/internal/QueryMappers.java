package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps the query mapper of each class that one template has queried. */
final class QueryMappers {
    private final EntitySessions sessions;
    private final LarchMappingContext context;
    private final Map<Class<?>, QueryMapper> known = new ConcurrentHashMap<>();

    QueryMappers(EntitySessions sessions, LarchMappingContext context) {
        this.sessions = sessions;
        this.context = context;
    }

    QueryMapper of(Class<?> type) {
        QueryMapper mapper = known.get(type);
        if (mapper == null) {
            mapper = new QueryMapper(sessions, context, sessions.model(type), this::of);
            known.put(type, mapper);
        }
        return mapper;
    }
}
