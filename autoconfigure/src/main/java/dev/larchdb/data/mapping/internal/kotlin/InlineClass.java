package dev.larchdb.data.mapping.internal.kotlin;

import dev.larchdb.data.mapping.internal.compat.Zero;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/**
 * A Kotlin value class. The compiler puts the wrapped value in its place where it can, and uses a box elsewhere, so a
 * property may hold one form and be compared with the other.
 */
public final class InlineClass {
    private static final ClassValue<Optional<InlineClass>> ALL = new ClassValue<>() {
        @Override
        protected Optional<InlineClass> computeValue(Class<?> type) {
            return KotlinDetector.isInlineClass(type) ? Optional.of(new InlineClass(type)) : Optional.empty();
        }
    };

    private final Field field;
    private final Method box;

    private InlineClass(Class<?> type) {
        this.field = Arrays.stream(type.getDeclaredFields())
                .filter(each -> !Modifier.isStatic(each.getModifiers()))
                .findFirst()
                .orElseThrow();
        this.box = Objects.requireNonNull(ReflectionUtils.findMethod(type, "box-impl", field.getType()));
        ReflectionUtils.makeAccessible(field);
        ReflectionUtils.makeAccessible(box);
    }

    /** Returns null for any other class. */
    public static @Nullable InlineClass of(Class<?> type) {
        return KotlinDetector.isKotlinPresent() ? ALL.get(type).orElse(null) : null;
    }

    /** Returns what a box wraps, and any other value or a box around null as it is. */
    public static Object unboxed(Object value) {
        InlineClass type = of(value.getClass());
        return type == null ? value : Objects.requireNonNullElse(ReflectionUtils.getField(type.field, value), value);
    }

    /** Returns the type that a value class wraps, and any other as it is. */
    public static Class<?> unboxedType(Class<?> type) {
        InlineClass inline = of(type);
        return inline == null ? type : inline.field.getType();
    }

    /** Tells the type of the last parameter that the compiler adds to a constructor that takes a value class. */
    public static boolean isMarker(Class<?> parameter) {
        return parameter.getName().equals("kotlin.jvm.internal.DefaultConstructorMarker");
    }

    public Object box(@Nullable Object value) {
        Object wrapped = value == null ? Zero.of(field.getType()) : value;
        return Objects.requireNonNull(ReflectionUtils.invokeMethod(box, null, wrapped));
    }

    Field field() {
        return field;
    }
}
