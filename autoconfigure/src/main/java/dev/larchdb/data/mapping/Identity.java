package dev.larchdb.data.mapping;

import dev.larchdb.data.annotation.Entity;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.annotation.Id;
import org.springframework.util.ReflectionUtils;

/** Tells entities apart for a {@link Ref}, which has no mapping context to ask. */
final class Identity {
    private static final ClassValue<Identity> CACHE = new ClassValue<>() {
        @Override
        protected Identity computeValue(Class<?> type) {
            return new Identity(rootOf(type), idReader(type));
        }
    };

    /** The topmost entity class, whose ids all of its subclasses share. */
    final Class<?> root;

    private final Function<Object, @Nullable Object> idReader;

    private Identity(Class<?> root, Function<Object, @Nullable Object> idReader) {
        this.root = root;
        this.idReader = idReader;
    }

    static Identity of(Class<?> type) {
        return CACHE.get(type);
    }

    @Nullable
    Object idOf(Object entity) {
        return idReader.apply(entity);
    }

    private static Class<?> rootOf(Class<?> type) {
        Class<?> root = type;
        for (Class<?> above = type; above != null; above = above.getSuperclass()) {
            if (AnnotatedElementUtils.isAnnotated(above, Entity.class)) {
                root = above;
            }
        }
        return root;
    }

    private static Function<Object, @Nullable Object> idReader(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(type, fields::add, field -> AnnotatedElementUtils.hasAnnotation(field, Id.class));
        if (!fields.isEmpty()) {
            Field field = fields.get(0);
            ReflectionUtils.makeAccessible(field);
            return entity -> ReflectionUtils.getField(field, entity);
        }
        for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type)) {
            if (method.getParameterCount() == 0 && AnnotatedElementUtils.hasAnnotation(method, Id.class)) {
                ReflectionUtils.makeAccessible(method);
                return entity -> ReflectionUtils.invokeMethod(method, entity);
            }
        }
        return entity -> {
            throw new IllegalArgumentException(type.getName() + " has no @Id, so a Ref cannot point to it.");
        };
    }
}
