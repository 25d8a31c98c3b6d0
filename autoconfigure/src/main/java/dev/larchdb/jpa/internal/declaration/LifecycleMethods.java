package dev.larchdb.jpa.internal.declaration;

import jakarta.persistence.EntityListeners;
import jakarta.persistence.ExcludeDefaultListeners;
import jakarta.persistence.ExcludeSuperclassListeners;
import jakarta.persistence.PersistenceException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.ReflectionUtils;

/** The callbacks of one entity class: those of its listeners, then its own, then those of its embedded values. */
public final class LifecycleMethods {
    private final Map<LifecycleEvent, List<Consumer<Object>>> byEvent = new EnumMap<>(LifecycleEvent.class);

    /** The function gives the one instance of a listener class. It is first asked when a callback runs. */
    public LifecycleMethods(
            Class<?> entity,
            List<AttributePath> embedded,
            List<Class<?>> defaults,
            Function<Class<?>, Object> listeners) {
        List<Class<?>> listenerClasses = new ArrayList<>();
        for (Class<?> type : AttributeScan.lineage(entity)) {
            if (type.isAnnotationPresent(ExcludeSuperclassListeners.class)) {
                listenerClasses.clear();
            }
            EntityListeners stated = type.getAnnotation(EntityListeners.class);
            if (stated != null) {
                listenerClasses.addAll(List.of(stated.value()));
            }
        }
        if (AttributeScan.lineage(entity).stream()
                .noneMatch(type -> type.isAnnotationPresent(ExcludeDefaultListeners.class))) {
            listenerClasses.addAll(0, defaults);
        }
        for (Class<?> listener : listenerClasses) {
            List<Class<?>> lineage = new ArrayList<>();
            for (Class<?> type = listener; type != null && type != Object.class; type = type.getSuperclass()) {
                lineage.add(0, type);
            }
            add(lineage, 1, method -> {
                boolean applies = method.getParameterTypes()[0].isAssignableFrom(entity);
                return applies ? instance -> invoke(method, listeners.apply(listener), instance) : instance -> {};
            });
        }
        add(AttributeScan.lineage(entity), 0, method -> instance -> invoke(method, instance));
        for (AttributePath path : embedded) {
            add(AttributeScan.lineage(path.attribute().rawType()), 0, method -> instance -> {
                Object value = path.get(instance);
                if (value != null) {
                    invoke(method, value);
                }
            });
        }
    }

    public boolean has(LifecycleEvent event) {
        return byEvent.containsKey(event);
    }

    public void fire(LifecycleEvent event, Object entity) {
        List<Consumer<Object>> callbacks = byEvent.get(event);
        for (int i = 0; callbacks != null && i < callbacks.size(); i++) {
            callbacks.get(i).accept(entity);
        }
    }

    /** Takes the callbacks of some classes, the highest first. One that is overridden runs in its overrider's place. */
    private void add(List<Class<?>> lineage, int parameters, Function<Method, Consumer<Object>> caller) {
        for (LifecycleEvent event : LifecycleEvent.values()) {
            List<Method> methods = new ArrayList<>();
            for (Class<?> type : lineage) {
                for (Method method : ReflectionUtils.getDeclaredMethods(type)) {
                    if (method.isSynthetic() || !method.isAnnotationPresent(event.annotation())) {
                        continue;
                    } else if (method.getParameterCount() != parameters || Modifier.isStatic(method.getModifiers())) {
                        throw new MappingException(type.getSimpleName() + "." + method.getName() + " is a @"
                                + event.annotation().getSimpleName()
                                + " method, so it must not be static and must take "
                                + (parameters == 0 ? "nothing." : "the entity alone."));
                    }
                    ReflectionUtils.makeAccessible(method);
                    methods.removeIf(above -> overrides(method, above));
                    methods.add(method);
                }
            }
            methods.forEach(method ->
                    byEvent.computeIfAbsent(event, none -> new ArrayList<>()).add(caller.apply(method)));
        }
    }

    private static boolean overrides(Method method, Method above) {
        return method.getName().equals(above.getName())
                && method.getDeclaringClass() != above.getDeclaringClass()
                && !Modifier.isPrivate(above.getModifiers());
    }

    private static void invoke(Method method, Object target, Object... arguments) {
        try {
            method.invoke(target, arguments);
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            } else if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new PersistenceException("The callback " + method.getName() + " failed: " + e.getCause(), e);
        }
    }
}
