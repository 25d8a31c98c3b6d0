package dev.larchdb.data.mapping.internal.kotlin;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Asks {@code kotlin-reflect}, which Spring Data needs for Kotlin classes anyway, what Java's reflection cannot tell. */
public final class KotlinDeclarations {
    private static final String MAPPING = "kotlin.reflect.jvm.ReflectJvmMapping";

    private KotlinDeclarations() {}

    public static boolean isKotlin(Class<?> type) {
        return KotlinDetector.isKotlinReflectPresent() && KotlinDetector.isKotlinType(type);
    }

    /** Tells whether Kotlin code takes a field never to be null. A {@code lateinit} one may be, and so may any of Java's. */
    public static boolean isNeverNull(@Nullable Field field) {
        Object property = field != null && isKotlin(field.getDeclaringClass())
                ? convert(MAPPING, "getKotlinProperty", Field.class, field)
                : null;
        if (field == null || property == null || is(property, "KProperty", "isLateinit")) {
            return false;
        }
        Object type = Objects.requireNonNull(get(property, "KCallable", "getReturnType"));
        Object classifier = get(type, "KType", "getClassifier");
        if (is(type, "KType", "isMarkedNullable") || !api("KClass").isInstance(classifier)) {
            return false;
        }
        Object declared = convert("kotlin.jvm.JvmClassMappingKt", "getJavaClass", api("KClass"), classifier);
        InlineClass inlined = declared instanceof Class<?> c && c != field.getType() ? InlineClass.of(c) : null;
        return inlined == null || isNeverNull(inlined.field());
    }

    /** Returns the names of the parameters that have default values. */
    public static Set<String> parametersWithDefaults(Constructor<?> constructor) {
        Object function = convert(MAPPING, "getKotlinFunction", Constructor.class, constructor);
        if (function == null || !(get(function, "KCallable", "getParameters") instanceof List<?> parameters)) {
            return Set.of();
        }
        return parameters.stream()
                .filter(parameter -> is(parameter, "KParameter", "isOptional"))
                .map(parameter -> String.valueOf(get(parameter, "KParameter", "getName")))
                .collect(Collectors.toSet());
    }

    /** Returns the one instance of an {@code object} declaration, or null for any other class. */
    public static @Nullable Object objectInstance(Class<?> type) {
        boolean possible = isKotlin(type)
                && Arrays.stream(type.getDeclaredConstructors())
                        .allMatch(each -> each.isSynthetic() || Modifier.isPrivate(each.getModifiers()));
        Field instance = possible ? ReflectionUtils.findField(type, "INSTANCE", type) : null;
        if (instance == null || !Modifier.isStatic(instance.getModifiers())) {
            return null;
        }
        ReflectionUtils.makeAccessible(instance);
        return ReflectionUtils.getField(instance, null);
    }

    private static boolean is(Object target, String api, String method) {
        return Boolean.TRUE.equals(get(target, api, method));
    }

    private static @Nullable Object get(Object target, String api, String method) {
        return ReflectionUtils.invokeMethod(ClassUtils.getMethod(api(api), method), target);
    }

    private static @Nullable Object convert(String owner, String method, Class<?> from, @Nullable Object argument) {
        return ReflectionUtils.invokeMethod(ClassUtils.getMethod(load(owner), method, from), null, argument);
    }

    private static Class<?> api(String name) {
        return load("kotlin.reflect." + name);
    }

    private static Class<?> load(String name) {
        return ClassUtils.resolveClassName(name, KotlinDetector.class.getClassLoader());
    }
}
