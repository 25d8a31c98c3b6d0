package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.link.Refs;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.mapping.internal.model.StoredPath;
import dev.larchdb.engine.eav.internal.value.Nesting;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * A projection whose properties are known, so that nothing else is read. A property may flatten a path, as
 * {@code albumTitle} does, and a linked entity may be a projection in turn.
 */
final class PartialProjection implements Projection {
    private interface Part {
        @Nullable
        Object read(List<@Nullable Object> values, ProjectionContext context);
    }

    private final QueryMapper mapper;
    private final Projections projections;
    private final ProjectionType type;
    private final List<String> paths = new ArrayList<>(ONLY_THE_ID);
    private final List<Part> parts = new ArrayList<>();
    private boolean loadsById;

    PartialProjection(QueryMapper mapper, Projections projections, ProjectionType type, Set<Class<?>> enclosing) {
        this.mapper = mapper;
        this.projections = projections;
        this.type = type;
        Set<Class<?>> around = new HashSet<>(enclosing);
        around.add(type.type());
        for (ProjectionType.Property property : type.properties()) {
            try {
                parts.add(
                        LargeProperty.isLarge(property.type().toClass())
                                ? loaded(property.name())
                                : part(pathOf(property), property.type(), around));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "The projection's " + type.type().getSimpleName() + "." + property.name()
                                + " cannot be filled. " + e.getMessage(),
                        e);
            }
        }
    }

    @Override
    public List<String> paths() {
        return paths;
    }

    @Override
    public List<String> distinguishing() {
        return loadsById ? List.of() : paths.subList(1, paths.size());
    }

    @Override
    public Object read(List<@Nullable Object> values, ProjectionContext context) {
        @Nullable Object[] arguments = new Object[parts.size()];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = parts.get(i).read(values, context);
        }
        return type.create(arguments, context.proxies());
    }

    private String pathOf(ProjectionType.Property property) {
        return property.isFlag()
                ? CamelCasePath.resolveFlag(mapper.model(), property.name())
                : CamelCasePath.resolve(mapper.model(), property.name());
    }

    private Part part(String name, ResolvableType target, Set<Class<?>> enclosing) {
        StoredPath path = mapper.path(name);
        if (path.many() || path.generic()) {
            return collection(name, path, target, enclosing);
        }
        int place = paths.size();
        paths.add(path.wholeName());
        if (!path.link()) {
            ProjectionType.checkAdaptable(path.type(), target.toClass());
            return (values, context) ->
                    ProjectionType.adapt(mapper.toJava(name, values.get(place)), target, context.proxies());
        }
        BiFunction<Object, ProjectionContext, @Nullable Object> linked = linked(path, target.toClass(), enclosing);
        return (values, context) -> values.get(place) == null ? null : linked.apply(values.get(place), context);
    }

    private Part collection(String name, StoredPath path, ResolvableType target, Set<Class<?>> enclosing) {
        if (name.contains(".")) {
            throw new IllegalArgumentException(name + " lies in or behind a collection. Project each step by itself.");
        }
        Part whole = loaded(name);
        Class<?> element = ProjectionType.elementOf(target).toClass();
        if (!path.link() || element == Ref.class || element.isAssignableFrom(path.type())) {
            return (values, context) -> ProjectionType.adapt(whole.read(values, context), target, context.proxies());
        }
        BiFunction<Object, ProjectionContext, @Nullable Object> linked = linked(path, element, enclosing);
        return (values, context) -> {
            List<@Nullable Object> members = new ArrayList<>();
            for (Object id : context.loader().linkedIds(mapper.model(), Projection.id(values), name)) {
                members.add(linked.apply(id, context));
            }
            return ProjectionType.adapt(members, target, context.proxies());
        };
    }

    /** Returns a property that is no single value, as the entity itself would have it. */
    private Part loaded(String name) {
        loadsById = true;
        return (values, context) -> context.loader().property(mapper.model(), Projection.id(values), name);
    }

    /** Returns what makes a result of the stored id at the end of a link. */
    private BiFunction<Object, ProjectionContext, @Nullable Object> linked(
            StoredPath link, Class<?> target, Set<Class<?>> enclosing) {
        if (target == Ref.class) {
            return (id, context) -> ref(link, id);
        }
        if (target.isAssignableFrom(link.idType()) && target != Object.class) {
            return (id, context) -> link.toJava(id);
        }
        QueryMapper other = mapper.forClass(link.type());
        if (!enclosing.contains(target)) {
            Projection nested = projections.of(other, target, enclosing);
            return (id, context) -> byId(other, nested, id, context);
        }
        // Interfaces that contain each other are filled only as far as their getters are called.
        return target.isInterface()
                ? (id, context) -> byId(other, new Open(other.model(), target), id, context)
                : (id, context) -> byId(other, projections.of(other, target), id, context);
    }

    private Ref<?> ref(StoredPath link, Object id) {
        EntitySessions sessions = mapper.sessions();
        EntityModel<?> target = sessions.model(link.type());
        return Refs.lazy(sessions, target, target.storedId(link.toJava(id)), null);
    }

    private @Nullable Object byId(QueryMapper other, Projection nested, Object id, ProjectionContext context) {
        if (!(nested instanceof PartialProjection)) {
            return nested.read(List.of(id), context);
        }
        if (context.depth() >= Nesting.MAX_LEVELS) {
            throw new InvalidDataAccessApiUsageException(
                    "The projection " + type.type().getSimpleName() + " nests more than " + Nesting.MAX_LEVELS
                            + " levels deep, as it does where links form a cycle. Project an id instead.");
        }
        List<List<@Nullable Object>> found =
                other.all().where(Criteria.where(Query.ID).is(id)).select(context.space(), nested.paths());
        return found.isEmpty() ? null : nested.read(found.get(0), context.deeper());
    }
}
