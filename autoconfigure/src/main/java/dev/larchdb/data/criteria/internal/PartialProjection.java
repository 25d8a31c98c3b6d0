package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.LargeProperty;
import dev.larchdb.data.mapping.internal.StoredPath;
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
        Object read(List<@Nullable Object> values, Reading reading);
    }

    private final Source source;
    private final ProjectionType type;
    private final List<String> paths = new ArrayList<>(ONLY_THE_ID);
    private final List<Part> parts = new ArrayList<>();
    private boolean loadsById;

    private PartialProjection(Source source, ProjectionType type, Set<Class<?>> enclosing) {
        this.source = source;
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

    static Projection of(Source source, Class<?> target, Set<Class<?>> enclosing) {
        ProjectionType type = ProjectionType.of(target);
        return type.isOpen() ? new Open(source.model(), target) : new PartialProjection(source, type, enclosing);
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
    public Object read(List<@Nullable Object> values, Reading reading) {
        @Nullable Object[] arguments = new Object[parts.size()];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = parts.get(i).read(values, reading);
        }
        return type.create(arguments, reading.proxies());
    }

    private String pathOf(ProjectionType.Property property) {
        return property.isFlag()
                ? CamelCasePath.resolveFlag(source.model(), property.name())
                : CamelCasePath.resolve(source.model(), property.name());
    }

    private Part part(String name, ResolvableType target, Set<Class<?>> enclosing) {
        StoredPath path = source.path(name);
        if (path.many() || path.generic()) {
            return collection(name, path, target, enclosing);
        }
        int place = paths.size();
        paths.add(path.wholeName());
        if (!path.link()) {
            ProjectionType.checkAdaptable(path.type(), target.toClass());
            return (values, reading) ->
                    ProjectionType.adapt(source.toJava(name, values.get(place)), target, reading.proxies());
        }
        BiFunction<Object, Reading, @Nullable Object> linked = linked(path, target.toClass(), enclosing);
        return (values, reading) -> values.get(place) == null ? null : linked.apply(values.get(place), reading);
    }

    private Part collection(String name, StoredPath path, ResolvableType target, Set<Class<?>> enclosing) {
        if (name.contains(".")) {
            throw new IllegalArgumentException(name + " lies in or behind a collection. Project each step by itself.");
        }
        Part whole = loaded(name);
        Class<?> element = ProjectionType.elementOf(target).toClass();
        if (!path.link() || element == Ref.class || element.isAssignableFrom(path.type())) {
            return (values, reading) -> ProjectionType.adapt(whole.read(values, reading), target, reading.proxies());
        }
        BiFunction<Object, Reading, @Nullable Object> linked = linked(path, element, enclosing);
        return (values, reading) -> {
            List<@Nullable Object> members = new ArrayList<>();
            for (Object id : reading.load().linkedIds(source.model(), Projection.id(values), name)) {
                members.add(linked.apply(id, reading));
            }
            return ProjectionType.adapt(members, target, reading.proxies());
        };
    }

    /** Returns a property that is no single value, as the entity itself would have it. */
    private Part loaded(String name) {
        loadsById = true;
        return (values, reading) -> reading.load().property(source.model(), Projection.id(values), name);
    }

    /** Returns what makes a result of the stored id at the end of a link. */
    private BiFunction<Object, Reading, @Nullable Object> linked(
            StoredPath link, Class<?> target, Set<Class<?>> enclosing) {
        if (target == Ref.class) {
            return (id, reading) -> source.entities().ref(link.type(), link.toJava(id));
        }
        if (target.isAssignableFrom(link.idType()) && target != Object.class) {
            return (id, reading) -> link.toJava(id);
        }
        Source other = source.queries().source(link.type());
        if (!enclosing.contains(target)) {
            Projection nested = other.projection(target, enclosing);
            return (id, reading) -> byId(other, nested, id, reading);
        }
        // Interfaces that contain each other are filled only as far as their getters are called.
        return target.isInterface()
                ? (id, reading) -> byId(other, new Open(other.model(), target), id, reading)
                : (id, reading) -> byId(other, other.projection(target), id, reading);
    }

    private @Nullable Object byId(Source other, Projection nested, Object id, Reading reading) {
        if (!(nested instanceof PartialProjection)) {
            return nested.read(List.of(id), reading);
        }
        if (reading.depth() >= Nesting.MAX_LEVELS) {
            throw new InvalidDataAccessApiUsageException(
                    "The projection " + type.type().getSimpleName() + " nests more than " + Nesting.MAX_LEVELS
                            + " levels deep, as it does where links form a cycle. Project an id instead.");
        }
        List<List<@Nullable Object>> found =
                other.all().where(Criteria.where(Query.ID).is(id)).select(reading.space(), nested.paths());
        return found.isEmpty() ? null : nested.read(found.get(0), reading.deeper());
    }
}
