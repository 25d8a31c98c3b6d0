package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.internal.value.Accessor;
import dev.larchdb.data.mapping.internal.value.Shape;
import dev.larchdb.data.mapping.internal.value.ValueMappers;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** An entity class, with its properties sorted by how they are stored. */
public final class EntityModel<T> {
    final LarchPersistentEntity<T> entity;
    final Shape shape;
    final @Nullable EntityModel<?> parent;

    /** The top of the hierarchy, within which ids are unique. */
    final EntityModel<?> root;

    final IdProperty id;
    final int idIndex;
    final @Nullable VersionProperty version;
    final boolean concrete;

    /** The same for all classes of a hierarchy. */
    final int hierarchyHash;

    /** The values other than the id and the version. */
    final List<ValueProperty> values = new ArrayList<>();

    final List<LinkProperty> links = new ArrayList<>();

    // The links again, sorted by what loading does with them.
    final LinkProperty[] toOne;
    final LinkProperty[] toMany;

    /** The links whose targets must exist before an object of this class is made. */
    final LinkProperty[] awaited;

    final List<LargeProperty> largeObjects = new ArrayList<>();

    /** The embedded classes among the values, at any depth. */
    final List<Shape> embedded = new ArrayList<>();

    /** The known entity classes below this one, at any depth. */
    final List<EntityModel<?>> subtypes = new CopyOnWriteArrayList<>();

    /** Whether the stored schema is known to hold this class. */
    volatile boolean synced;

    // The latest bindings. They are immutable and made again on a miss, so threads may race.
    @Nullable
    Binding presentBinding;

    @Nullable
    Binding pastBinding;

    private final Class<T> type;
    private final String name;

    EntityModel(LarchPersistentEntity<T> entity, @Nullable EntityModel<?> parent, ValueMappers allMappers) {
        this.entity = entity;
        this.type = entity.getType();
        this.name = entity.getStoredName();
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
        this.shape = allMappers.shape(entity);
        JpaAnnotations.refuseOnEntity(entity, shape);
        ValueMappers mappers =
                allMappers.showingEmbedded(JpaAnnotations::refuseOnEmbedded).showingEmbedded(embedded::add);
        IdProperty foundId = null;
        VersionProperty foundVersion = null;
        for (Accessor accessor : shape.accessors()) {
            refuseHiding(accessor, parent);
            if (entity.isIdProperty(accessor.property())) {
                foundId = IdProperty.of(accessor, mappers);
            } else if (accessor.property().isLink() || accessor.property().isInverse()) {
                links.add(new LinkProperty(this, accessor));
            } else if (entity.isVersionProperty(accessor.property())) {
                foundVersion = new VersionProperty(mappers.property(accessor));
            } else if (LargeProperty.isLarge(accessor.property().getType())) {
                largeObjects.add(new LargeProperty(this, accessor));
            } else {
                values.add(mappers.property(accessor));
            }
        }
        if (foundId == null) {
            throw new MappingException(type.getSimpleName() + " has no id. Mark a property that is not a link with"
                    + " org.springframework.data.annotation.Id.");
        }
        this.id = foundId;
        this.idIndex = id.accessor().index();
        this.concrete = !Modifier.isAbstract(type.getModifiers());
        this.hierarchyHash = parent == null ? name.hashCode() : parent.hierarchyHash;
        this.toOne = linksThat(link -> !link.many);
        this.toMany = linksThat(link -> link.many);
        this.awaited = linksThat(link -> link.eager() && (link.accessor.isCreatorArgument() || type.isRecord()));
        this.version = foundVersion;
        if (parent != null && version != null && parent.version == null) {
            throw new MappingException(version.accessor().where() + " is a @Version in a subclass. Move it to "
                    + root.type.getSimpleName() + ", the top of the hierarchy.");
        }
    }

    public Class<T> type() {
        return type;
    }

    /** Returns the name under which the class is stored. */
    public String name() {
        return name;
    }

    /** Returns an entity's id, or null if it has none yet. */
    public @Nullable Object idOf(Object bean) {
        return id.of(bean);
    }

    public Object storedId(Object javaId) {
        return id.toStored(javaId);
    }

    public Object javaId(Object storedId) {
        return id.toJava(storedId);
    }

    /** Resolves a path of Java property names, such as {@code album.title}. */
    public StoredPath path(String javaPath) {
        return StoredPath.resolve(this, javaPath);
    }

    @Nullable
    ValueProperty value(String property) {
        if (isNamed(id.accessor(), property)) {
            return id.property();
        }
        if (version != null && isNamed(version.accessor(), property)) {
            return version.property();
        }
        return values.stream()
                .filter(each -> isNamed(each.accessor(), property))
                .findFirst()
                .orElse(null);
    }

    @Nullable
    LinkProperty link(String property) {
        return links.stream()
                .filter(each -> isNamed(each.accessor, property))
                .findFirst()
                .orElse(null);
    }

    /** Tells whether a property is this class's own, rather than its parent entity's. */
    boolean declares(Accessor accessor) {
        return parent == null
                || parent.entity.getPersistentProperty(accessor.property().getName()) == null;
    }

    boolean isA(EntityModel<?> other) {
        return this == other || other.type.isAssignableFrom(type);
    }

    /** Names one entity in a message. */
    String describe(Object storedId) {
        return type.getSimpleName() + " " + javaId(storedId);
    }

    /** A parent entity's property is stored by the parent, so no other stored name can make room for a second. */
    private static void refuseHiding(Accessor accessor, @Nullable EntityModel<?> parent) {
        Field field = accessor.property().getField();
        if (parent != null && field != null && !field.getDeclaringClass().isAssignableFrom(parent.type)) {
            LarchPersistentProperty hidden = parent.entity.getPersistentProperty(field.getName());
            if (hidden != null) {
                throw Shape.hiding(accessor, hidden);
            }
        }
    }

    private LinkProperty[] linksThat(Predicate<LinkProperty> test) {
        return links.stream().filter(test).toArray(LinkProperty[]::new);
    }

    private static boolean isNamed(Accessor accessor, String property) {
        return accessor.property().getName().equals(property);
    }
}
