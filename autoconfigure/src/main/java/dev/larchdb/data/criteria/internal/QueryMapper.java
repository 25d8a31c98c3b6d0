package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.StoredPath;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.value.Nesting;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Operator;
import dev.larchdb.engine.eav.query.Order;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.query.Update;
import dev.larchdb.engine.internal.space.Door;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;

/** An entity class as the start of queries. It says in stored names and values what was said in Java's. */
final class QueryMapper {
    /** Paths may come from a request's sort parameter, so only so many are remembered. */
    private static final int REMEMBERED_PATHS = 1000;

    /** For the same reason, only short names are searched for the steps in them. */
    private static final int LONGEST_CAMEL_CASE = 100;

    private static final MethodHandle RESOLVED_BY =
            Door.toFactory(Query.class, "resolvedBy", String.class, Function.class);

    private final EntitySessions sessions;
    private final LarchMappingContext context;
    private final Function<Class<?>, QueryMapper> others;
    private final EntityModel<?> model;
    private final Query all;
    private final Map<String, StoredPath> paths = new ConcurrentHashMap<>();

    QueryMapper(
            EntitySessions sessions,
            LarchMappingContext context,
            EntityModel<?> model,
            Function<Class<?>, QueryMapper> others) {
        this.sessions = sessions;
        this.context = context;
        this.others = others;
        this.model = model;
        Function<Catalog, @Nullable PathResolver> resolvers = catalog -> sessions.resolver(model, catalog);
        this.all = Door.open(() -> (Query) RESOLVED_BY.invokeExact(model.name(), resolvers));
    }

    /** Returns the mapper of another class in the same template. */
    QueryMapper forClass(Class<?> type) {
        return others.apply(type);
    }

    LarchMappingContext context() {
        return context;
    }

    /** Returns the sessions, whose schema then holds this class even if it was met in a transaction or a migration. */
    EntitySessions sessions() {
        sessions.model(model.type());
        return sessions;
    }

    EntityModel<?> model() {
        return model;
    }

    Query all() {
        return all;
    }

    StoredPath path(String name) {
        StoredPath path = paths.get(name);
        if (path == null) {
            path = StoredPath.of(model, withDots(name));
            if (paths.size() < REMEMBERED_PATHS) {
                paths.put(name, path);
            }
        }
        return path;
    }

    Criteria stored(Criteria criteria) {
        return stored(criteria, 0);
    }

    List<Order> stored(Sort sort) {
        List<Order> orders = new ArrayList<>(2);
        for (Sort.Order order : sort) {
            boolean nullsFirst = switch (order.getNullHandling()) {
                case NATIVE -> order.isAscending();
                case NULLS_FIRST -> true;
                case NULLS_LAST -> false;
            };
            String path = path(order.getProperty()).name();
            Order key = order.isDescending() ? Order.descending(path) : Order.ascending(path);
            key = nullsFirst ? key.withNullsFirst() : key.withNullsLast();
            orders.add(order.isIgnoreCase() ? key.ignoringCase() : key);
        }
        return orders;
    }

    Update stored(Update update) {
        StoredPath path = path(update.path());
        Object argument = update.argument();
        return new Update(update.kind(), path.wholeName(), argument == null ? null : path.toStoredWhole(argument));
    }

    @Nullable
    Object toStored(String path, @Nullable Object value) {
        return value == null ? null : path(path).toStored(value);
    }

    @Nullable
    Object toJava(String path, @Nullable Object stored) {
        return stored == null ? null : path(path).toJava(stored);
    }

    private String withDots(String name) {
        if (name.equals(Query.ID)) {
            return model.idName();
        }
        return name.contains(".") || name.length() > LONGEST_CAMEL_CASE ? name : CamelCasePath.resolve(model, name);
    }

    private Criteria stored(Criteria criteria, int depth) {
        if (criteria instanceof Criteria.Condition condition) {
            return stored(condition);
        }
        if (depth >= Nesting.MAX_LEVELS) {
            throw new IllegalArgumentException(
                    "Criteria may lie within each other at most " + Nesting.MAX_LEVELS + " levels deep.");
        }
        if (criteria instanceof Criteria.Not not) {
            return new Criteria.Not(stored(not.criteria(), depth + 1));
        }
        if (criteria instanceof Criteria.Some some) {
            StoredPath link = path(some.path());
            Criteria inner = link.link() ? forClass(link.type()).stored(some.criteria(), depth + 1) : Criteria.all();
            return new Criteria.Some(link.name(), inner);
        }
        List<Criteria> parts =
                new ArrayList<>(criteria instanceof Criteria.And and ? and.parts() : ((Criteria.Or) criteria).parts());
        parts.replaceAll(part -> stored(part, depth + 1));
        return criteria instanceof Criteria.And ? new Criteria.And(parts) : new Criteria.Or(parts);
    }

    private Criteria stored(Criteria.Condition condition) {
        StoredPath path = path(condition.path());
        Operator operator = condition.operator();
        List<@Nullable Object> arguments = new ArrayList<>(condition.arguments());
        for (int i = 0; i < arguments.size(); i++) {
            Object argument = arguments.get(i);
            if (argument instanceof Character && path.type() == String.class) {
                arguments.set(i, argument.toString());
            } else if (argument != null) {
                arguments.set(i, path.toStored(argument));
            }
        }
        if (path.keyed() && path.collection()) {
            // The path leads on into the members, so the engine would not take it for a collection.
            if (operator == Operator.CONTAINING || operator == Operator.NOT_CONTAINING) {
                Criteria member =
                        new Criteria.Condition(path.name(), Operator.EQUAL, arguments, condition.ignoreCase());
                return operator == Operator.CONTAINING ? member : new Criteria.Not(member);
            } else if (operator == Operator.IS_EMPTY || operator == Operator.IS_NOT_EMPTY) {
                return new Criteria.Condition(path.wholeName(), operator, arguments, condition.ignoreCase());
            }
        }
        return new Criteria.Condition(path.name(), operator, arguments, condition.ignoreCase());
    }
}
