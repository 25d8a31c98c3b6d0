package dev.larchdb.data.criteria.internal;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.data.projection.DefaultMethodInvokingMethodInterceptor;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.projection.TargetAware;

/**
 * Puts an interface in front of an object, or of a map of its properties. Spring Data's proxy does the work, and a second
 * one answers the getters that the first cannot.
 */
final class InterfaceProjection {
    /** Spring Data copies each container into a new one, which fails or loses the comparator for any type but these. */
    private static final Set<Class<?>> COPIED_WELL = Set.of(Collection.class, List.class, Set.class, Map.class);

    private static final MethodInterceptor DEFAULT_METHODS = new DefaultMethodInvokingMethodInterceptor();

    private final Class<?> type;
    private final Map<String, ProjectionType.Property> containers = new HashMap<>();
    private final Map<String, ProjectionType.Property> flags = new HashMap<>();

    InterfaceProjection(Class<?> type) {
        this.type = type;
    }

    void add(Method getter, ProjectionType.Property property) {
        Class<?> declared = property.type().toClass();
        boolean container = Collection.class.isAssignableFrom(declared) || Map.class.isAssignableFrom(declared);
        if (container && !COPIED_WELL.contains(declared)) {
            containers.put(getter.getName(), property);
        } else if (property.isFlag()) {
            flags.put(getter.getName(), property);
        }
    }

    Object over(Object mapper, ProjectionFactory proxies) {
        Object projection = proxies.createProjection(type, mapper);
        if (type.isInstance(mapper) || (containers.isEmpty() && (flags.isEmpty() || mapper instanceof Map))) {
            return projection;
        }
        ProxyFactory outer = new ProxyFactory(type, TargetAware.class);
        outer.setTarget(projection);
        outer.setOpaque(true);
        outer.addAdvice(DEFAULT_METHODS);
        outer.addAdvice((MethodInterceptor) call -> {
            Method method = call.getMethod();
            ProjectionType.Property property = containers.getOrDefault(method.getName(), flags.get(method.getName()));
            return property == null || method.getParameterCount() > 0
                    ? call.proceed()
                    : answer(method, property, mapper, proxies);
        });
        return outer.getProxy(projection.getClass().getClassLoader());
    }

    private static @Nullable Object answer(
            Method getter, ProjectionType.Property property, Object mapper, ProjectionFactory proxies) {
        Object found = mapper instanceof Map<?, ?> values ? values.get(property.name()) : property.readFrom(mapper);
        Object value = ProjectionType.adapt(
                found instanceof Optional<?> optional ? optional.orElse(null) : found, property.type(), proxies);
        return getter.getReturnType() == Optional.class ? Optional.ofNullable(value) : value;
    }
}
