package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.LinkCollection;
import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import java.beans.PropertyDescriptor;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanInstantiationException;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.BeanWrapper;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.data.mapping.PreferredConstructor;
import org.springframework.data.mapping.model.PreferredConstructorDiscoverer;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.projection.ProjectionInformation;
import org.springframework.data.projection.SpelAwareProxyProjectionFactory;
import org.springframework.data.util.DirectFieldAccessFallbackBeanWrapper;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * An interface, a record or a class that results are given as: the properties that it takes, and how one is made.
 *
 * @param constructor null for an interface
 * @param proxy null for a record or a class
 */
public record ProjectionType(
        Class<?> type,
        List<Property> properties,
        @Nullable Constructor<?> constructor,
        @Nullable InterfaceProjection proxy,
        boolean isOpen) {
    public record Property(String name, ResolvableType type) {
        /** Tells a boolean, whose field may be named as its getter is: {@code isActive} for {@code active}. */
        public boolean isFlag() {
            return ClassUtils.resolvePrimitiveIfNecessary(type.toClass()) == Boolean.class;
        }

        @Nullable
        Object readFrom(Object mapper) {
            BeanWrapper parts = new DirectFieldAccessFallbackBeanWrapper(mapper);
            String flag = "is" + StringUtils.capitalize(name);
            boolean byFlag = isFlag()
                    && !parts.isReadableProperty(name)
                    && ReflectionUtils.findField(mapper.getClass(), name) == null
                    && ReflectionUtils.findField(mapper.getClass(), flag) != null;
            return parts.getPropertyValue(byFlag ? flag : name);
        }
    }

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

    public static ProjectionType of(Class<?> type) {
        return KNOWN.get(type);
    }

    public Object create(@Nullable Object[] values, ProjectionFactory proxies) {
        if (constructor != null) {
            for (int i = 0; i < values.length; i++) {
                if (constructor.getParameterTypes()[i] == Optional.class) {
                    values[i] = Optional.ofNullable(values[i]);
                }
            }
            return values.length == constructor.getParameterCount()
                    ? BeanUtils.instantiateClass(constructor, values)
                    : withValueClasses(constructor, values);
        }
        Map<String, @Nullable Object> byName = new HashMap<>();
        for (int i = 0; i < values.length; i++) {
            byName.put(properties.get(i).name(), values[i]);
        }
        return over(byName, proxies);
    }

    /** Kotlin's reflection, which {@link BeanUtils} uses, would want every value class in its box. */
    private static Object withValueClasses(Constructor<?> constructor, @Nullable Object[] values) {
        try {
            ReflectionUtils.makeAccessible(constructor);
            return constructor.newInstance(Arrays.copyOf(values, constructor.getParameterCount()));
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            throw new BeanInstantiationException(constructor, "It refused the values of the projection", e);
        }
    }

    /** Puts this interface in front of an object. */
    public Object over(Object mapper, ProjectionFactory proxies) {
        return Objects.requireNonNull(proxy).over(mapper, proxies);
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
    public static @Nullable Object adapt(@Nullable Object value, ResolvableType target, ProjectionFactory proxies) {
        Class<?> type = target.toClass();
        if (value == null) {
            return null;
        }
        boolean several = value instanceof Collection || value.getClass().isArray();
        if (several && !(value instanceof byte[]) && !(type.isInstance(value) && isLazy(value))) {
            return adaptElements(value, target, proxies);
        }
        if (value instanceof Map<?, ?> entries && Map.class.isAssignableFrom(type)) {
            return adaptEntries(entries, target, proxies);
        }
        if (ClassUtils.isAssignableValue(type, value)) {
            return value;
        }
        if (isPlain(type) || isPlain(value.getClass())) {
            return CONVERSIONS.convert(value, type);
        }
        if (type.isInterface()) {
            return of(type).over(value, proxies);
        }
        ProjectionType nested = of(type);
        @Nullable Object[] values = new Object[nested.properties.size()];
        for (int i = 0; i < values.length; i++) {
            Property property = nested.properties.get(i);
            values[i] = adapt(property.readFrom(value), property.type(), proxies);
        }
        return nested.create(values, proxies);
    }

    /** A container that needs no change stays the one that was loaded, with its comparator or its kind of enum. */
    @SuppressWarnings("ReferenceEquality")
    private static @Nullable Object adaptElements(Object several, ResolvableType target, ProjectionFactory proxies) {
        List<@Nullable Object> elements = new ArrayList<>();
        ResolvableType elementType = elementOf(target);
        boolean same = target.toClass().isInstance(several);
        for (Object element :
                several instanceof Collection<?> all ? all : Arrays.asList(ObjectUtils.toObjectArray(several))) {
            Object adapted = adapt(element, elementType, proxies);
            same &= adapted == element;
            elements.add(adapted);
        }
        return same ? several : convert(elements, target);
    }

    @SuppressWarnings("ReferenceEquality")
    private static @Nullable Object adaptEntries(Map<?, ?> map, ResolvableType target, ProjectionFactory proxies) {
        Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
        ResolvableType parts = target.asMap();
        boolean same = target.toClass().isInstance(map);
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            Object key = adapt(entry.getKey(), parts.getGeneric(0), proxies);
            Object value = adapt(entry.getValue(), parts.getGeneric(1), proxies);
            same &= key == entry.getKey() && value == entry.getValue();
            entries.put(key, value);
        }
        return same ? map : convert(entries, target);
    }

    private static @Nullable Object convert(Object container, ResolvableType target) {
        return CONVERSIONS.convert(container, new TypeDescriptor(target, target.toClass(), null));
    }

    public static ResolvableType elementOf(ResolvableType several) {
        return several.isArray()
                ? several.getComponentType()
                : several.as(Iterable.class).getGeneric(0);
    }

    private static boolean isLazy(Object collection) {
        return collection instanceof LinkCollection;
    }

    /** Tells a type that has no properties to project. */
    public static boolean isPlain(Class<?> type) {
        return BeanUtils.isSimpleProperty(type)
                || type.isPrimitive()
                || type.isArray()
                || type.getName().startsWith("java.");
    }

    private static ProjectionType ofInterface(Class<?> type) {
        ProjectionInformation information = new SpelAwareProxyProjectionFactory().getProjectionInformation(type);
        List<Property> properties = new ArrayList<>();
        InterfaceProjection proxy = new InterfaceProjection(type);
        for (PropertyDescriptor input : information.getInputProperties()) {
            Method getter = input.getReadMethod();
            if (getter != null) {
                Property property = property(input.getName(), ResolvableType.forMethodReturnType(getter, type));
                properties.add(property);
                proxy.add(getter, property);
            }
        }
        return new ProjectionType(type, properties, null, proxy, !information.isClosed());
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
            if (InlineClass.isMarker(constructor.getParameterTypes()[i])) {
                break;
            }
            String name =
                    Objects.requireNonNull(preferred.getParameters().get(i).getName());
            properties.add(property(name, ResolvableType.forConstructorParameter(constructor, i)));
        }
        return new ProjectionType(type, properties, constructor, null, false);
    }

    private static Property property(String name, ResolvableType declared) {
        return new Property(name, declared.toClass() == Optional.class ? declared.getGeneric(0) : declared);
    }
}
