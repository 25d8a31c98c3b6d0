package dev.larchdb.data.mapping.internal.shape;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.internal.compat.Zero;
import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.data.mapping.internal.kotlin.KotlinDeclarations;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.Parameter;
import org.springframework.data.mapping.PreferredConstructor;
import org.springframework.data.mapping.model.EntityInstantiator;
import org.springframework.data.mapping.model.MappingInstantiationException;
import org.springframework.util.ReflectionUtils;

/**
 * Calls a Kotlin constructor, whose parameters may refuse null and may have defaults.
 *
 * <p>A default is used only where null cannot have been saved. A non-null link without a target gets a stand-in, and is
 * null afterwards: in a cycle it is set later, and an entity that has lost its target must load in order to be mended.
 */
final class KotlinCreator extends Creator {
    private record Slot(Parameter<?, ?> parameter, @Nullable BeanAccessor accessor, boolean hasDefault) {}

    private final Constructor<?> constructor;
    private final List<Slot> slots = new ArrayList<>();
    private final List<Parameter<?, ?>> parameters = new ArrayList<>();

    KotlinCreator(
            LarchPersistentEntity<?> entity,
            EntityInstantiator instantiator,
            List<BeanAccessor> accessors,
            PreferredConstructor<?, ?> preferred) {
        super(entity, instantiator, accessors);
        this.constructor = preferred.getConstructor();
        ReflectionUtils.makeAccessible(constructor);
        Set<String> defaults = KotlinDeclarations.parametersWithDefaults(constructor);
        for (Parameter<?, ?> parameter : preferred.getParameters()) {
            parameters.add(parameter);
            if (!InlineClass.isMarker(parameter.getRawType())) {
                slots.add(new Slot(parameter, accessor(parameter), defaults.contains(parameter.getRequiredName())));
            }
        }
    }

    @Override
    public boolean hasDefault(BeanAccessor accessor) {
        return slots.stream().anyMatch(slot -> slot.accessor() == accessor && slot.hasDefault());
    }

    @Override
    public Object create(@Nullable Object[] values) {
        @Nullable Object[] arguments = new Object[constructor.getParameterCount()];
        List<BeanAccessor> unset = new ArrayList<>();
        BeanAccessor missing = null;
        boolean defaults = false;
        for (int i = 0; i < slots.size(); i++) {
            Slot slot = slots.get(i);
            BeanAccessor accessor = slot.accessor();
            Object value = accessor == null ? DEFAULT : values[accessor.index()];
            if (value != null && value != Shape.LATER && value != DEFAULT) {
                arguments[i] = value;
            } else if (slot.hasDefault() && (accessor == null || value == DEFAULT || accessor.refusesNull())) {
                defaults = true;
            } else if (accessor == null || slot.parameter().getRawType().isPrimitive()) {
                arguments[i] = Zero.of(slot.parameter().getRawType());
            } else if (!accessor.refusesNull()) {
                unset.add(accessor);
            } else {
                arguments[i] =
                        accessor.isLink() && accessor.isPlainField() ? StandIn.forLink(accessor.property()) : null;
                if (arguments[i] == null) {
                    missing = accessor;
                } else {
                    unset.add(accessor);
                }
            }
        }
        Object bean = call(arguments, defaults, missing);
        for (BeanAccessor accessor : unset) {
            // Spring Data takes every null for a wish for the default.
            if (accessor.isPlainField() && (accessor.refusesNull() || (defaults && hasDefault(accessor)))) {
                accessor.set(bean, null);
            }
        }
        return bean;
    }

    private Object call(@Nullable Object[] arguments, boolean defaults, @Nullable BeanAccessor missing) {
        try {
            return defaults
                    ? instantiate(parameter -> arguments[parameters.indexOf(parameter)])
                    : construct(constructor, arguments);
        } catch (MappingInstantiationException e) {
            if (missing == null) {
                throw e;
            }
            throw new MappingException(
                    missing.where() + " may not be null, but nothing is stored for it. Give it a default value, make it"
                            + " nullable, or set it in a migration.",
                    e);
        }
    }
}
