package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.internal.description.MappingReader;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.ClassShape;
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
    public final ClassShape shape;
    final MappingReader reader;
    public final @Nullable EntityModel<?> parent;

    /** The top of the hierarchy, within which ids are unique. */
    public final EntityModel<?> root;

    public final IdProperty id;
    final int idIndex;
    public final @Nullable VersionProperty version;
    public final boolean concrete;

    /** The same for all classes of a hierarchy. */
    public final int hierarchyHash;

    /** The values other than the id and the version. */
    public final List<ValueProperty> values = new ArrayList<>();

    public final List<LinkProperty> links = new ArrayList<>();

    // The links again, sorted by what loading does with them.
    public final LinkProperty[] toOne;
    public final LinkProperty[] toMany;

    /** The links whose targets must exist before an object of this class is made. */
    public final LinkProperty[] awaited;

    public final List<LargeProperty> largeObjects = new ArrayList<>();

    /** The embedded classes among the values, at any depth. */
    public final List<ClassShape> embedded = new ArrayList<>();

    /** The known entity classes below this one, at any depth. */
    public final List<EntityModel<?>> subtypes = new CopyOnWriteArrayList<>();

    /** Numbers the models of one mapping context from zero, for arrays that hold something for each. */
    final int number;

    private final Class<T> type;
    private final String name;

    EntityModel(
            int number,
            LarchPersistentEntity<T> entity,
            @Nullable EntityModel<?> parent,
            ValueMappers allMappers,
            MappingReader reader) {
        this.number = number;
        this.entity = entity;
        this.type = entity.getType();
        this.name = entity.getStoredName();
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
        this.shape = allMappers.shape(entity);
        this.reader = reader;
        reader.check(entity, false);
        ValueMappers mappers = allMappers
                .showingEmbedded(value -> reader.check(value.entity(), true))
                .showingEmbedded(embedded::add);
        IdProperty foundId = null;
        VersionProperty foundVersion = null;
        for (Accessor accessor : shape.accessors()) {
            refuseHiding(accessor, parent);
            if (entity.isIdProperty(accessor.property())) {
                foundId = IdProperty.of(accessor, mappers, reader);
            } else if (accessor.property().isLink() || accessor.property().isInverse()) {
                links.add(new LinkProperty(this, accessor, reader.describe(accessor.property())));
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

    /** Returns the Java name of the id. */
    public String idName() {
        return id.accessor().property().getName();
    }

    public Object storedId(Object javaId) {
        return id.toStored(javaId);
    }

    public Object javaId(Object storedId) {
        return id.toJava(storedId);
    }

    public @Nullable ValueProperty value(String property) {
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

    public @Nullable LinkProperty link(String property) {
        return links.stream()
                .filter(each -> isNamed(each.accessor, property))
                .findFirst()
                .orElse(null);
    }

    /** Tells whether a property is this class's own, rather than its parent entity's. */
    public boolean declares(Accessor accessor) {
        return parent == null
                || parent.entity.getPersistentProperty(accessor.property().getName()) == null;
    }

    public boolean isA(EntityModel<?> other) {
        return this == other || other.type.isAssignableFrom(type);
    }

    /** Names one entity in a message. */
    public String describe(Object storedId) {
        return type.getSimpleName() + " " + javaId(storedId);
    }

    /** A parent entity's property is stored by the parent, so no other stored name can make room for a second. */
    private static void refuseHiding(Accessor accessor, @Nullable EntityModel<?> parent) {
        Field field = accessor.property().getField();
        if (parent != null && field != null && !field.getDeclaringClass().isAssignableFrom(parent.type)) {
            LarchPersistentProperty hidden = parent.entity.getPersistentProperty(field.getName());
            if (hidden != null) {
                throw ClassShape.hiding(accessor, hidden);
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
