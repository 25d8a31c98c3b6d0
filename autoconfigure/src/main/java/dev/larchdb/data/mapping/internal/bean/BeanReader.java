package dev.larchdb.data.mapping.internal.bean;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.internal.annotations.IgnoredAnnotations;
import dev.larchdb.data.mapping.internal.annotations.JpaLeftovers;
import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.data.mapping.internal.description.PropertyDescription;
import dev.larchdb.data.mapping.internal.model.EntityParts;
import dev.larchdb.data.mapping.internal.model.IdProperty;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.mapping.internal.model.LinkParts;
import dev.larchdb.data.mapping.internal.model.MappingReader;
import dev.larchdb.data.mapping.internal.model.VersionProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.BeanAccessor;
import dev.larchdb.data.mapping.internal.shape.ClassShape;
import dev.larchdb.data.mapping.internal.value.ValueMappers;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.PersistentEntity;

/** Reads the classes of a mapping context. */
public final class BeanReader implements MappingReader {
    private final LarchMappingContext context;
    private final ValueMappers mappers;

    /** For each entity class that has been read: itself, and the classes that are embedded in it at any depth. */
    private final Map<Class<?>, List<ClassShape>> shapes = new ConcurrentHashMap<>();

    public BeanReader(LarchMappingContext context) {
        this.context = context;
        this.mappers = new ValueMappers(context);
    }

    @Override
    public boolean isEntity(Class<?> type) {
        return LarchAnnotations.isEntity(type);
    }

    @Override
    public String entityMarker() {
        return Entity.class.getName();
    }

    @Override
    public void initialize() {
        context.initialize();
    }

    @Override
    public Map<Class<?>, String> entityClasses() {
        Map<Class<?>, String> names = new LinkedHashMap<>();
        context.getPersistentEntities().stream()
                .filter(LarchPersistentEntity::isEntity)
                .sorted(Comparator.comparing(entity -> entity.getType().getName()))
                .forEach(entity -> names.put(entity.getType(), entity.getStoredName()));
        return names;
    }

    @Override
    public EntityParts read(Class<?> type) {
        LarchPersistentEntity<?> entity = context.getRequiredPersistentEntity(type);
        LarchPersistentEntity<?> parent = parentOf(type);
        ClassShape shape = mappers.shape(entity);
        JpaLeftovers.refuseOnEntity(entity);
        List<ClassShape> met = new ArrayList<>(List.of(shape));
        ValueMappers watched = mappers.showingEmbedded(value -> JpaLeftovers.refuseOnEmbedded(value.entity()))
                .showingEmbedded(met::add);
        IdProperty id = null;
        VersionProperty version = null;
        List<ValueProperty> values = new ArrayList<>();
        List<LinkParts> links = new ArrayList<>();
        List<Accessor> largeObjects = new ArrayList<>();
        DeclaredIndexes indexes = new DeclaredIndexes(parent);
        for (BeanAccessor accessor : shape.accessors()) {
            refuseHiding(accessor, parent);
            ValueProperty value = null;
            if (entity.isIdProperty(accessor.property())) {
                id = BeanIds.of(accessor, watched);
                value = id.property();
            } else if (accessor.isLink()) {
                links.add(link(accessor));
            } else if (entity.isVersionProperty(accessor.property())) {
                value = watched.property(accessor);
                version = new VersionProperty(value);
            } else if (LargeProperty.isLarge(accessor.type())) {
                largeObjects.add(accessor);
            } else {
                value = watched.property(accessor);
                values.add(value);
            }
            indexes.addProperty(accessor, value);
        }
        if (id == null) {
            throw new MappingException(type.getSimpleName() + " has no id. Mark a property that is not a link with"
                    + " org.springframework.data.annotation.Id.");
        }
        shapes.put(type, met);
        return new EntityParts(
                entity.getStoredName(), shape, id, version, values, links, largeObjects, indexes.with(type), Map.of());
    }

    @Override
    public Consumer<List<Class<?>>> warnings(BooleanSupplier validated) {
        IgnoredAnnotations ignored = new IgnoredAnnotations(validated);
        return types -> ignored.warnOf(types.stream()
                .flatMap(type -> shapes.getOrDefault(type, List.of()).stream())
                .filter(shape -> !shape.accessors().isEmpty())
                .<PersistentEntity<?, ?>>map(ClassShape::entity)
                .toList());
    }

    private @Nullable LarchPersistentEntity<?> parentOf(Class<?> type) {
        Class<?> above = type.getSuperclass();
        return above == null ? null : isEntity(above) ? context.getRequiredPersistentEntity(above) : parentOf(above);
    }

    private static LinkParts link(BeanAccessor accessor) {
        LarchPersistentProperty property = accessor.property();
        PropertyDescription description = LarchAnnotations.describe(property);
        Class<?> type = property.getType();
        boolean many = property.isToMany();
        if (property.isInverse() && description.link()) {
            throw new MappingException(accessor.where() + " is both a @Link and an @Inverse. Keep one of them."
                    + (description.owned()
                            ? " To own the targets, keep the @Link here and make their side the @Inverse."
                            : ""));
        }
        if (property.isMap() || (many && type != List.class && type != Set.class && type != Collection.class)) {
            throw new MappingException(accessor.where() + " is a " + type.getSimpleName()
                    + ", but a link to many must be declared as a Set, a List or a Collection.");
        }
        if (description.orderBy() != null && !many) {
            throw new MappingException(accessor.where() + " holds one entity, which has no order. Remove orderBy.");
        }
        Set<LinkParts.Trait> traits = EnumSet.allOf(LinkParts.Trait.class);
        traits.removeIf(trait -> !switch (trait) {
            case MANY -> many;
            case LIST -> type == List.class;
            case LAZY -> property.isRef();
            case OWNED -> description.owned();
            case SAVES -> description.saves();
            case DELETES -> description.deletes();
            case REQUIRED -> description.required();
            case EXCLUSIVE -> property.isInverse() ? !many : description.owned();
            case NARROWED -> false;
        });
        return new LinkParts(
                accessor,
                property.getTargetType(),
                description.inverseOf(),
                traits,
                description.foreignKey() ? DeleteRule.REFUSE : DeleteRule.UNLINK,
                description.orderBy());
    }

    /** A parent entity's property is stored by the parent, so no other stored name can make room for a second. */
    private static void refuseHiding(BeanAccessor accessor, @Nullable LarchPersistentEntity<?> parent) {
        Field field = accessor.property().getField();
        if (parent != null && field != null && !field.getDeclaringClass().isAssignableFrom(parent.getType())) {
            LarchPersistentProperty hidden = parent.getPersistentProperty(field.getName());
            if (hidden != null) {
                throw ClassShape.hiding(accessor, hidden);
            }
        }
    }
}
