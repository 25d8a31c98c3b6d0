package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.lang.reflect.Modifier;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.annotation.TypeAlias;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.model.EntityInstantiators;
import org.springframework.util.ClassUtils;

/** Chooses the mapper for each declared type, and refuses a type whose values would not read back. */
public final class ValueMappers {
    /** The embedded values around a place, innermost first. */
    private record Around(
            TypeInformation<?> type,
            ValueMapper mapper,
            @Nullable Around outer) {}

    private final LarchMappingContext context;
    private final Converters converters;
    private final EntityInstantiators instantiators;
    private final Consumer<Shape> inspector;

    public ValueMappers(LarchMappingContext context) {
        this(context, new Converters(context.getConversions()), new EntityInstantiators(), shape -> {});
    }

    private ValueMappers(
            LarchMappingContext context,
            Converters converters,
            EntityInstantiators instantiators,
            Consumer<Shape> inspector) {
        this.context = context;
        this.converters = converters;
        this.instantiators = instantiators;
        this.inspector = inspector;
    }

    /** Returns mappers that show each embedded class to an inspector before they map its properties. */
    public ValueMappers showingEmbedded(Consumer<Shape> next) {
        return new ValueMappers(context, converters, instantiators, inspector.andThen(next));
    }

    public Shape shape(LarchPersistentEntity<?> entity) {
        return new Shape(entity, instantiators);
    }

    public ValueProperty property(Accessor accessor) {
        return property(accessor.where(), accessor, null);
    }

    private ValueProperty property(String where, Accessor accessor, @Nullable Around around) {
        LarchPersistentProperty property = accessor.property();
        if (property.isLink() || property.isInverse()) {
            throw new MappingException(where + " is a link inside an embedded value. Move it to the entity, or make "
                    + property.getOwner().getType().getSimpleName() + " an @Entity behind a @Link(owned = true).");
        }
        ValueMapper mapper = converters.forProperty(where, property, target -> mapper(where, target, around));
        return new ValueProperty(
                accessor,
                property.getStoredName(),
                mapper != null ? mapper : mapper(where, property.getTypeInformation(), around),
                property.isWritable());
    }

    private ValueMapper mapper(String where, @Nullable TypeInformation<?> declared, @Nullable Around around) {
        Class<?> type = declared == null ? Object.class : ClassUtils.resolvePrimitiveIfNecessary(declared.getType());
        if (declared == null || type == Object.class) {
            return new AnyMapper(where);
        }
        ValueMapper mapper = converters.forType(where, type, target -> mapper(where, target, around));
        if (mapper == null) {
            mapper = ScalarMapper.find(where, type);
        }
        if (mapper != null) {
            return mapper;
        }
        if (type.isEnum()) {
            return new EnumMapper(where, type);
        }
        if (declared.isCollectionLike()) {
            var collection = new CollectionMapper(where, type, mapper(where, declared.getComponentType(), around));
            if (!type.isArray()) {
                checkContainer(where, type, collection.element(), () -> collection.create(0));
            }
            return collection;
        }
        if (Map.class.isAssignableFrom(type)) {
            var map = new MapMapper(
                    type,
                    mapper(where, declared.getComponentType(), around),
                    mapper(where, declared.getMapValueType(), around));
            checkContainer(where, type, map.keys(), () -> map.create(0));
            return map;
        }
        return object(where, declared, around);
    }

    private ValueMapper object(String where, TypeInformation<?> declared, @Nullable Around around) {
        Class<?> type = declared.getType();
        if (type == Ref.class || AnnotatedElementUtils.hasAnnotation(type, Entity.class)) {
            throw new MappingException(where + " refers to an entity. Mark it @Link or @Inverse; either takes an"
                    + " entity, a Ref, or a Set or List of them.");
        }
        if (type == BinaryLargeObject.class || type == CharacterLargeObject.class) {
            throw new MappingException(
                    where + " is a large object inside another value. Make it a property of an entity.");
        }
        int level = 0;
        for (Around each = around; each != null; each = each.outer(), level++) {
            if (each.type().getType() == type && each.type().getTypeArguments().equals(declared.getTypeArguments())) {
                return new EnclosingMapper(each.mapper(), level);
            }
        }
        if (!Modifier.isAbstract(type.getModifiers())) {
            return embedded(where, declared, around);
        }
        if (!type.isSealed()) {
            throw unsupported(where, type);
        }
        SealedMapper sealed = new SealedMapper(where, type);
        Around inside = new Around(declared, sealed, around);
        for (Class<?> variant : variants(type, new LinkedHashSet<>())) {
            TypeAlias alias = variant.getDeclaredAnnotation(TypeAlias.class);
            sealed.add(
                    alias == null ? variant.getSimpleName() : alias.value(),
                    mapper(where, TypeInformation.of(variant), inside));
        }
        return sealed;
    }

    private ValueMapper embedded(String where, TypeInformation<?> declared, @Nullable Around around) {
        LarchPersistentEntity<?> entity = context.getPersistentEntity(declared);
        if (entity == null) {
            throw unsupported(where, declared.getType());
        }
        Shape shape = shape(entity);
        inspector.accept(shape);
        EmbeddedMapper embedded = new EmbeddedMapper(where, declared.getType(), shape);
        Around inside = new Around(declared, embedded, around);
        for (Accessor accessor : shape.accessors()) {
            embedded.add(property(where + "." + accessor.property().getName(), accessor, inside));
        }
        return embedded;
    }

    private static Set<Class<?>> variants(Class<?> type, Set<Class<?>> found) {
        if (type.isEnum() || !type.isSealed() || !Modifier.isAbstract(type.getModifiers())) {
            found.add(type);
        }
        if (type.isSealed() && !type.isEnum()) {
            for (Class<?> permitted : type.getPermittedSubclasses()) {
                variants(permitted, found);
            }
        }
        return found;
    }

    private static void checkContainer(String where, Class<?> type, ValueMapper keys, Supplier<Object> factory) {
        Object empty;
        try {
            empty = factory.get();
        } catch (IllegalArgumentException e) {
            throw unsupported(where, type);
        }
        if ((empty instanceof SortedSet || empty instanceof SortedMap)
                && !Comparable.class.isAssignableFrom(keys.javaType())) {
            throw new MappingException(
                    where + " is sorted, but " + keys.javaType().getSimpleName() + " is not"
                            + " Comparable and a comparator cannot be stored. Declare a Set or a Map, which keep their order.");
        }
    }

    private static MappingException unsupported(String where, Class<?> type) {
        return new MappingException(where + " is a " + type.getName() + ", which Larch cannot store. Use a concrete"
                + " or sealed type of your own, register converters for it, or mark the property @Transient.");
    }
}
