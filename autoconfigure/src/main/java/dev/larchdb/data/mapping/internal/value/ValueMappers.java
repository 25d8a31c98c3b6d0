package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.data.mapping.internal.container.Initializer;
import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.data.mapping.internal.shape.BeanAccessor;
import dev.larchdb.data.mapping.internal.shape.ClassShape;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.model.EntityInstantiators;

/** Chooses the mapper for each declared type, and refuses a type whose values would not read back. */
public final class ValueMappers {
    private final LarchMappingContext context;
    private final Converters converters;
    private final EntityInstantiators instantiators;
    private final Consumer<ClassShape> inspector;

    public ValueMappers(LarchMappingContext context) {
        this(context, new Converters(context.getConversions()), new EntityInstantiators(), shape -> {});
    }

    private ValueMappers(
            LarchMappingContext context,
            Converters converters,
            EntityInstantiators instantiators,
            Consumer<ClassShape> inspector) {
        this.context = context;
        this.converters = converters;
        this.instantiators = instantiators;
        this.inspector = inspector;
    }

    /** Returns mappers that show each embedded class to an inspector before they map its properties. */
    public ValueMappers showingEmbedded(Consumer<ClassShape> next) {
        return new ValueMappers(context, converters, instantiators, inspector.andThen(next));
    }

    public ClassShape shape(LarchPersistentEntity<?> entity) {
        return new ClassShape(entity, instantiators);
    }

    /** Maps a property of an entity. */
    public ValueProperty property(BeanAccessor accessor) {
        LarchPersistentProperty property = accessor.property();
        LarchPersistentProperty declaration = declaration(property);
        return property(
                accessor,
                new Place(
                        accessor.where(),
                        property.getTypeInformation(),
                        declaration.getTypeInformation(),
                        declaration.getOwner().getType() != property.getOwner().getType(),
                        false,
                        null));
    }

    /** Maps the values of a type, at a place that is no property of a class which the context describes. */
    public ValueMapper ofType(String where, TypeInformation<?> type) {
        return mapper(new Place(where, type, type, false, false, null));
    }

    /** Returns a property as the highest entity that has it sees it. */
    private LarchPersistentProperty declaration(LarchPersistentProperty property) {
        LarchPersistentProperty highest = property;
        Class<?> above = property.getOwner().getType().getSuperclass();
        for (; above != null; above = above.getSuperclass()) {
            LarchPersistentProperty inherited = LarchAnnotations.isEntity(above)
                    ? context.getRequiredPersistentEntity(above).getPersistentProperty(property.getName())
                    : null;
            highest = inherited == null ? highest : inherited;
        }
        return highest;
    }

    private ValueProperty property(BeanAccessor accessor, Place place) {
        LarchPersistentProperty property = accessor.property();
        if (accessor.isLink()) {
            throw new MappingException(place.where() + " is a link inside an embedded value. Move it to the entity, or"
                    + " make " + property.getOwner().getType().getSimpleName()
                    + " an @Entity behind a @Link(owned = true).");
        }
        ValueMapper mapper = converters.forProperty(place, property, this::mapper);
        if (mapper == null) {
            mapper = mapper(place, accessor);
        }
        return new ValueProperty(accessor, property.getStoredName(), mapper, property.isWritable());
    }

    private ValueMapper mapper(Place place) {
        return mapper(place, null);
    }

    /** Chooses a mapper, given the property if the place is the whole of one. */
    private ValueMapper mapper(Place place, @Nullable BeanAccessor whole) {
        Class<?> type = place.type();
        if (type == Object.class) {
            return new AnyMapper(place.where());
        }
        if (place.erased().getType() != place.declared().getType()) {
            return ofTypeArgument(place, whole);
        }
        ValueMapper mapper = converters.forType(place, this::mapper);
        if (mapper == null) {
            mapper = known(place);
        }
        if (mapper != null) {
            return mapper;
        }
        if (type.isArray()) {
            return new ArrayMapper(place.where(), type, mapper(place.part(TypeInformation::getComponentType)));
        }
        if (place.declared().isCollectionLike() || Map.class.isAssignableFrom(type)) {
            return container(place, whole);
        }
        // Anywhere else a box is an embedded value, as format 1 has it.
        InlineClass inline = whole != null && whole.isCreatorArgument() ? InlineClass.of(type) : null;
        if (inline != null && InlineClass.unboxedType(type).isPrimitive()) {
            TypeInformation<?> wrapped = TypeInformation.of(InlineClass.unboxedType(type));
            return new InlineMapper(type, inline, mapper(place.as(wrapped, wrapped)));
        }
        return object(place);
    }

    /** Maps a place of which the schema knows only a type variable, or its bound. */
    private ValueMapper ofTypeArgument(Place place, @Nullable BeanAccessor whole) {
        if (place.inherited()) {
            boolean takesAnything = place.erased().getType() == Object.class;
            return mapper(takesAnything ? place.asUntyped() : place.as(place.declared(), place.declared()), whole);
        }
        boolean open = place.erased().getType() == Object.class && !AnyMapper.suits(place.declared());
        ValueMapper typed = open ? attempt(place.asUntyped()) : null;
        return typed != null
                ? new ErasedMapper(place.where(), typed)
                : mapper(place.as(place.erased(), place.erased()));
    }

    /** Returns the mapper of an enum, or of a type of the JDK's or Jackson's that is not a container. */
    private @Nullable ValueMapper known(Place place) {
        String where = place.where();
        Class<?> type = place.type();
        ScalarMapper scalar = ScalarMapper.find(where, type);
        if (scalar != null) {
            return place.untyped() ? new UntypedScalarMapper(where, scalar) : scalar;
        } else if (type.isEnum()) {
            return new EnumMapper(where, type);
        } else if (DateMapper.handles(type)) {
            return new DateMapper(where, type);
        } else if (CalendarMapper.handles(type)) {
            TypeInformation<?> parts = TypeInformation.of(CalendarMapper.Parts.class);
            // The application's converters and its mapping context have no say in this form.
            return new CalendarMapper(
                    where, type, new ValueMappers(new LarchMappingContext()).embedded(place.as(parts, parts)));
        }
        return isJsonNode(type) ? new JsonNodeMapper(where, type) : null;
    }

    private ContainerMapper container(Place place, @Nullable BeanAccessor whole) {
        ValueMapper keys = mapper(place.part(TypeInformation::getComponentType));
        ContainerMapper container = place.declared().isCollectionLike()
                ? new CollectionMapper(place.where(), place.type(), keys)
                : new MapMapper(
                        place.where(), place.type(), keys, mapper(place.part(TypeInformation::getMapValueType)));
        container.belongTo(whole == null ? null : new Initializer(whole));
        return container;
    }

    private ValueMapper object(Place place) {
        String where = place.where();
        Class<?> type = place.type();
        if (type == Ref.class || LarchAnnotations.isOrExtendsEntity(type)) {
            throw new MappingException(where + " refers to an entity. Mark it @Link or @Inverse; either takes an"
                    + " entity, a Ref, or a Set or List of them.");
        }
        if (type == BinaryLargeObject.class || type == CharacterLargeObject.class) {
            throw new MappingException(
                    where + " is a large object inside another value. Make it a property of an entity.");
        }
        ValueMapper enclosing = place.enclosing();
        if (enclosing != null) {
            return enclosing;
        }
        if (!Modifier.isAbstract(type.getModifiers())) {
            return embedded(place);
        }
        if (!type.isSealed()) {
            throw unsupported(where, type);
        }
        return sealed(place);
    }

    private ValueMapper sealed(Place place) {
        SealedMapper sealed = new SealedMapper(place.where(), place.type());
        Place inside = place.inside(sealed);
        for (ResolvableType variant : Variants.of(place.declared().toResolvableType())) {
            Class<?> type = variant.toClass();
            String name = LarchAnnotations.describe(type).alias();
            Place typed = inside.asRaw(TypeInformation.of(variant));
            if (place.untyped() || !variant.hasGenerics() || typed.declared().equals(typed.erased())) {
                sealed.add(name, mapper(typed));
                continue;
            }
            Place raw = typed.as(typed.erased(), typed.erased());
            ValueMapper without = attempt(raw);
            ValueMapper with = without == null || needsArguments(typed) ? attempt(typed.asUntyped()) : null;
            if (without != null || with == null) {
                sealed.add(name, without != null ? without : mapper(raw));
            }
            if (with != null) {
                sealed.addWithArguments(name, new ErasedMapper(place.where(), with));
            }
        }
        return sealed;
    }

    /** Tells whether a class of a sealed type has a property that only its type arguments make readable. */
    private boolean needsArguments(Place variant) {
        LarchPersistentEntity<?> typed = context.getPersistentEntity(variant.declared());
        if (typed == null || variant.declared().getTypeArguments().stream().allMatch(AnyMapper::suits)) {
            return false;
        }
        LarchPersistentEntity<?> raw = context.getRequiredPersistentEntity(variant.erased());
        for (LarchPersistentProperty property : typed) {
            if (!property.getTypeInformation()
                    .equals(raw.getRequiredPersistentProperty(property.getName())
                            .getTypeInformation())) {
                return true;
            }
        }
        return false;
    }

    /** Returns null for a type that cannot be stored, where there is another way to store some of its values. */
    private @Nullable ValueMapper attempt(Place place) {
        try {
            return mapper(place);
        } catch (MappingException unstorable) {
            return null;
        }
    }

    private ValueMapper embedded(Place place) {
        LarchPersistentEntity<?> entity = context.getPersistentEntity(place.declared());
        if (entity == null) {
            throw unsupported(place.where(), place.type());
        }
        ClassShape shape;
        try {
            shape = shape(entity);
        } catch (MappingException e) {
            throw new MappingException(
                    place.where() + " cannot be stored. " + e.getMessage() + " If "
                            + place.type().getName() + " is not yours to change, register converters for it.",
                    e);
        }
        inspector.accept(shape);
        EmbeddedMapper embedded = new EmbeddedMapper(place.where(), place.type(), shape);
        LarchPersistentEntity<?> erased = context.getRequiredPersistentEntity(place.erased());
        for (BeanAccessor accessor : shape.accessors()) {
            String name = accessor.name();
            Place part = place.inside(embedded)
                    .named(name)
                    .as(
                            accessor.property().getTypeInformation(),
                            erased.getRequiredPersistentProperty(name).getTypeInformation());
            embedded.add(property(accessor, part));
        }
        return embedded;
    }

    /** Goes by names, so that Jackson is not needed. */
    private static boolean isJsonNode(Class<?> type) {
        return type.getName().startsWith("tools.jackson.")
                && (type.getName().equals("tools.jackson.databind.JsonNode")
                        || isJsonNode(Objects.requireNonNullElse(type.getSuperclass(), Object.class)));
    }

    private static MappingException unsupported(String where, Class<?> type) {
        return new MappingException(where + " is a " + type.getName() + ", which Larch cannot store. Use a concrete"
                + " or sealed type of your own, register converters for it, or mark the property @Transient.");
    }
}
