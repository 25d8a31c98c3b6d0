package dev.larchdb.data.mapping.internal.shape;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.internal.compat.Zero;
import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.data.mapping.internal.kotlin.KotlinDeclarations;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.InstanceCreatorMetadata;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.Parameter;
import org.springframework.data.mapping.PreferredConstructor;
import org.springframework.data.mapping.model.EntityInstantiator;
import org.springframework.data.mapping.model.MappingInstantiationException;
import org.springframework.data.mapping.model.ParameterValueProvider;
import org.springframework.util.ClassUtils;

/** Calls the constructor or factory method of a class, with the properties that it takes. */
public sealed class Creator permits KotlinCreator {
    /** Stands for an argument that is left to its default. */
    static final Object DEFAULT = new Object();

    private static final Object[] NO_ARGUMENTS = {};

    private final LarchPersistentEntity<?> entity;
    private final EntityInstantiator instantiator;
    private final Map<String, BeanAccessor> byName = new HashMap<>();

    /** The constructor, if it has no parameters and so needs nothing of the instantiator. */
    private final @Nullable Constructor<?> plain;

    Creator(LarchPersistentEntity<?> entity, EntityInstantiator instantiator, List<BeanAccessor> accessors) {
        this.entity = entity;
        this.instantiator = instantiator;
        this.plain = entity.getInstanceCreatorMetadata() instanceof PreferredConstructor<?, ?> creator
                        && creator.isNoArgConstructor()
                ? creator.getConstructor()
                : null;
        accessors.forEach(accessor -> byName.put(accessor.name(), accessor));
        if (!Modifier.isAbstract(entity.getType().getModifiers()) && InlineClass.of(entity.getType()) == null) {
            check();
        }
    }

    static Creator of(LarchPersistentEntity<?> entity, EntityInstantiator instantiator, List<BeanAccessor> accessors) {
        return KotlinDeclarations.isKotlin(entity.getType())
                        && InlineClass.of(entity.getType()) == null
                        && entity.getInstanceCreatorMetadata() instanceof PreferredConstructor<?, ?> constructor
                        && constructor.hasParameters()
                ? new KotlinCreator(entity, instantiator, accessors, constructor)
                : new Creator(entity, instantiator, accessors);
    }

    /** Makes an instance, given the values of all properties in the order of their accessors. */
    public Object create(@Nullable Object[] values) {
        if (plain != null) {
            return construct(plain, NO_ARGUMENTS);
        }
        return instantiate(parameter -> {
            BeanAccessor accessor = accessor(parameter);
            Object value = accessor == null ? null : values[accessor.index()];
            return value == null || value == Shape.LATER ? Zero.of(parameter.getRawType()) : value;
        });
    }

    /** Tells whether a property is a parameter with a default value. */
    public boolean hasDefault(BeanAccessor accessor) {
        return false;
    }

    public final boolean takesNothing() {
        return plain != null;
    }

    final @Nullable BeanAccessor accessor(Parameter<?, ?> parameter) {
        return byName.get(parameter.getName());
    }

    final Object construct(Constructor<?> constructor, @Nullable Object... arguments) {
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new MappingInstantiationException(entity, List.of(), e);
        }
    }

    final Object instantiate(Function<Parameter<?, ?>, @Nullable Object> arguments) {
        return instantiator.createInstance(entity, new ParameterValueProvider<LarchPersistentProperty>() {
            @Override
            @SuppressWarnings("unchecked")
            public <T> @Nullable T getParameterValue(Parameter<T, LarchPersistentProperty> parameter) {
                return (T) arguments.apply(parameter);
            }
        });
    }

    private void check() {
        String name = entity.getType().getSimpleName();
        if (ClassUtils.isInnerClass(entity.getType())) {
            throw new MappingException(
                    name + " is an inner class, which needs an instance of the class around it. Make it static.");
        }
        InstanceCreatorMetadata<LarchPersistentProperty> creator = entity.getInstanceCreatorMetadata();
        if (creator == null) {
            throw new MappingException(name + " has several constructors, and none without parameters. Add one, or"
                    + " mark the one to use with @PersistenceCreator.");
        }
        for (Parameter<Object, LarchPersistentProperty> parameter : creator.getParameters()) {
            if (InlineClass.isMarker(parameter.getRawType())) {
                continue;
            }
            if (!parameter.hasName()) {
                throw new MappingException("The constructor of " + name + " has no parameter names. Compile with"
                        + " -parameters, or add a constructor without parameters.");
            }
            if (accessor(parameter) == null && !entity.isTransient(parameter.getRequiredName())) {
                throw new MappingException(name + "." + parameter.getName() + " is a constructor parameter but not a"
                        + " property. Name it after its field, or add a constructor without parameters.");
            }
        }
    }
}
