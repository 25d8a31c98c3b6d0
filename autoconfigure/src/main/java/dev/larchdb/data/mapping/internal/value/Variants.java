package dev.larchdb.data.mapping.internal.value;

import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.core.ResolvableType;

/** Finds the classes that a sealed type permits, with the type arguments that they have as values of that type. */
final class Variants {
    private Variants() {}

    static Collection<ResolvableType> of(ResolvableType sealed) {
        Map<Class<?>, ResolvableType> found = new LinkedHashMap<>();
        collect(sealed, found);
        return found.values();
    }

    private static void collect(ResolvableType resolved, Map<Class<?>, ResolvableType> found) {
        Class<?> type = resolved.toClass();
        if (type.isEnum() || !type.isSealed() || !Modifier.isAbstract(type.getModifiers())) {
            found.putIfAbsent(type, resolved);
        }
        if (type.isSealed() && !type.isEnum()) {
            for (Class<?> permitted : type.getPermittedSubclasses()) {
                collect(below(resolved, permitted), found);
            }
        }
    }

    private static ResolvableType below(ResolvableType parent, Class<?> child) {
        List<Type> supertypes = new ArrayList<>(Arrays.asList(child.getGenericInterfaces()));
        supertypes.add(child.getGenericSuperclass());
        Map<Type, ResolvableType> arguments = new HashMap<>();
        for (Type supertype : supertypes) {
            if (supertype instanceof ParameterizedType generic && generic.getRawType() == parent.toClass()) {
                match(generic, parent, arguments);
            }
        }
        if (arguments.isEmpty()) {
            return ResolvableType.forClass(child);
        }
        return ResolvableType.forClassWithGenerics(
                child,
                Arrays.stream(child.getTypeParameters())
                        .map(variable -> arguments.getOrDefault(variable, ResolvableType.forType(variable)))
                        .toArray(ResolvableType[]::new));
    }

    private static void match(Type pattern, ResolvableType actual, Map<Type, ResolvableType> arguments) {
        if (pattern instanceof TypeVariable && actual.resolve() != null) {
            arguments.put(pattern, actual);
        } else if (pattern instanceof ParameterizedType generic && generic.getRawType() == actual.resolve()) {
            Type[] patterns = generic.getActualTypeArguments();
            for (int i = 0; i < patterns.length; i++) {
                match(patterns[i], actual.getGeneric(i), arguments);
            }
        }
    }
}
