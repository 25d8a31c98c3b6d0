package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.LinkCollection;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.BeanWrapper;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.data.mapping.PreferredConstructor;
import org.springframework.data.mapping.model.PreferredConstructorDiscoverer;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.projection.ProjectionInformation;
import org.springframework.data.projection.SpelAwareProxyProjectionFactory;
import org.springframework.data.util.DirectFieldAccessFallbackBeanWrapper;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;

/**
 * An interface, a record or a class that results are given as: the properties that it takes, and how one is made.
 *
 * @param constructor null for an interface
 */
record ProjectionType(
        Class<?> type, List<Property> properties, @Nullable Constructor<?> constructor, boolean isOpen) {
    record Property(String name, ResolvableType type) {}

    private static final ConversionService CONVERSIONS = DefaultConversionService.getSharedInstance();
    private static final ClassValue<ProjectionType> KNOWN = new ClassValue<>() {
        @Override
        protected ProjectionType computeValue(Class<?> type) {
            if (isPlain(type)) {
                throw new IllegalArgumentException("An entity cannot be given as a " + type.getSimpleName()
                        + ". Use the entity's class, or an interface or a record with some of its properties.");
            }
            return type.isInterface() ? ofInterface(type) : ofClass(type);
        }
    };

    static ProjectionType of(Class<?> type) {
        return KNOWN.get(type);
    }

    Object create(@Nullable Object[] values, ProjectionFactory proxies) {
        if (constructor != null) {
            for (int i = 0; i < values.length; i++) {
                if (constructor.getParameterTypes()[i] == Optional.class) {
                    values[i] = Optional.ofNullable(values[i]);
                }
            }
            return BeanUtils.instantiateClass(constructor, values);
        }
        Map<String, @Nullable Object> byName = new HashMap<>();
        for (int i = 0; i < values.length; i++) {
            byName.put(properties.get(i).name(), values[i]);
        }
        return proxies.createProjection(type, byName);
    }

    static void checkAdaptable(Class<?> from, Class<?> to) {
        if (isPlain(to)
                ? !from.isAssignableFrom(to) && !CONVERSIONS.canConvert(from, to)
                : isPlain(from) && !CONVERSIONS.canConvert(from, to)) {
            throw new IllegalArgumentException(
                    "There is no conversion from " + from.getSimpleName() + " to " + to.getSimpleName() + ".");
        }
    }

    /** Gives a value that has been loaded, such as an embedded one, the type that a projection declares for it. */
    static @Nullable Object adapt(@Nullable Object value, ResolvableType target, ProjectionFactory proxies) {
        Class<?> type = target.toClass();
        if (value == null) {
            return null;
        }
        boolean several = value instanceof Collection || value.getClass().isArray();
        if (several && !(value instanceof byte[]) && !(type.isInstance(value) && isLazy(value))) {
            List<@Nullable Object> elements = new ArrayList<>(
                    value instanceof Collection<?> all ? all : Arrays.asList(ObjectUtils.toObjectArray(value)));
            elements.replaceAll(element -> adapt(element, elementOf(target), proxies));
            return CONVERSIONS.convert(elements, type);
        }
        if (ClassUtils.isAssignableValue(type, value)) {
            return value;
        }
        if (isPlain(type) || isPlain(value.getClass())) {
            return CONVERSIONS.convert(value, type);
        }
        if (type.isInterface()) {
            return proxies.createProjection(type, value);
        }
        BeanWrapper parts = new DirectFieldAccessFallbackBeanWrapper(value);
        ProjectionType nested = of(type);
        @Nullable Object[] values = new Object[nested.properties.size()];
        for (int i = 0; i < values.length; i++) {
            Property property = nested.properties.get(i);
            values[i] = adapt(parts.getPropertyValue(property.name()), property.type(), proxies);
        }
        return nested.create(values, proxies);
    }

    static ResolvableType elementOf(ResolvableType several) {
        return several.isArray()
                ? several.getComponentType()
                : several.as(Iterable.class).getGeneric(0);
    }

    private static boolean isLazy(Object collection) {
        return collection instanceof LinkCollection;
    }

    /** Tells a type that has no properties to project. */
    private static boolean isPlain(Class<?> type) {
        return BeanUtils.isSimpleProperty(type)
                || type.isPrimitive()
                || type.isArray()
                || type.getName().startsWith("java.");
    }

    private static ProjectionType ofInterface(Class<?> type) {
        ProjectionInformation information = new SpelAwareProxyProjectionFactory().getProjectionInformation(type);
        List<Property> properties = information.getInputProperties().stream()
                .filter(property -> property.getReadMethod() != null)
                .map(property -> property(
                        property.getName(), ResolvableType.forMethodReturnType(property.getReadMethod(), type)))
                .toList();
        return new ProjectionType(type, properties, null, !information.isClosed());
    }

    private static ProjectionType ofClass(Class<?> type) {
        PreferredConstructor<?, ?> preferred = PreferredConstructorDiscoverer.discover(type);
        if (preferred == null
                || !preferred.hasParameters()
                || preferred.getParameters().get(0).getName() == null) {
            throw new IllegalArgumentException("The projection " + type.getSimpleName() + " needs one constructor whose"
                    + " parameters are named as properties. Make it a record, or compile with -parameters.");
        }
        Constructor<?> constructor = preferred.getConstructor();
        List<Property> properties = new ArrayList<>();
        for (int i = 0; i < constructor.getParameterCount(); i++) {
            String name =
                    Objects.requireNonNull(preferred.getParameters().get(i).getName());
            properties.add(property(name, ResolvableType.forConstructorParameter(constructor, i)));
        }
        return new ProjectionType(type, properties, constructor, false);
    }

    private static Property property(String name, ResolvableType declared) {
        return new Property(name, declared.toClass() == Optional.class ? declared.getGeneric(0) : declared);
    }
}
