package dev.larchdb.data.mapping.internal.annotations;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.PersistentEntity;
import org.springframework.data.mapping.PersistentProperty;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Refuses a JPA annotation that was left on a field or a getter, where ignoring it would quietly lose or leak data. */
public final class JpaLeftovers {
    static final String PACKAGE = "jakarta.persistence";

    private static final String SPRINGS = "org.springframework.data.annotation.";

    private JpaLeftovers() {}

    public static void refuseOnEntity(PersistentEntity<?, ?> entity) {
        List<Method> methods = markedMethods(entity.getType());
        for (PersistentProperty<?> property : entity) {
            for (String name : namesOn(property, methods)) {
                refuse(where(property), name, lacking(name, property));
            }
        }
        for (Method method : methods) {
            // JPA needs no field of the getter's name.
            if (!entity.hasVersionProperty() && namesOn(method).contains("Version")) {
                refuse(
                        entity.getType().getSimpleName() + "." + method.getName() + "()",
                        "Version",
                        SPRINGS + "Version");
            }
        }
    }

    /** An embedded value may be a copy of a JPA entity, whose id, version and relationships are then plain values. */
    public static void refuseOnEmbedded(PersistentEntity<?, ?> type) {
        List<Method> methods = markedMethods(type.getType());
        for (PersistentProperty<?> property : type) {
            if (namesOn(property, methods).contains("Transient")) {
                refuse(where(property), "Transient", transientFor(property));
            }
        }
    }

    private static void refuse(String where, String name, @Nullable String wanted) {
        if (wanted != null) {
            throw new MappingException(where + " is marked with " + PACKAGE + "." + name
                    + ", which Larch does not read. Use " + wanted + ".");
        }
    }

    private static @Nullable String lacking(String name, PersistentProperty<?> property) {
        return switch (name) {
            case "Id", "EmbeddedId" -> property.isIdProperty() ? null : SPRINGS + "Id";
            case "Version" -> property.isVersionProperty() ? null : SPRINGS + "Version";
            case "Transient" -> transientFor(property);
            case "OneToOne", "OneToMany", "ManyToOne", "ManyToMany" ->
                LarchAnnotations.describe(property).isLinkOrInverse()
                        ? null
                        : "@Link or @Inverse, which have cascade and orderBy too, or hold the id of an entity that another store keeps";
            default -> null;
        };
    }

    private static String transientFor(PersistentProperty<?> property) {
        return SPRINGS + "Transient" + (property.getField() == null ? "" : " on the field");
    }

    private static String where(PersistentProperty<?> property) {
        return property.getOwner().getType().getSimpleName() + "." + property.getName();
    }

    /** Includes the getters that are not public, which JPA reads and Spring Data does not. */
    private static List<Method> markedMethods(Class<?> type) {
        List<Method> methods = new ArrayList<>();
        ReflectionUtils.doWithMethods(
                type,
                methods::add,
                ReflectionUtils.USER_DECLARED_METHODS.and(method ->
                        method.getParameterCount() == 0 && !namesOn(method).isEmpty()));
        return methods;
    }

    private static List<String> namesOn(PersistentProperty<?> property, List<Method> methods) {
        Field field = property.getField();
        List<String> names = field == null ? new ArrayList<>() : namesOn(field);
        for (Method method : methods) {
            String capitalized = StringUtils.capitalize(property.getName());
            if (Set.of(property.getName(), "get" + capitalized, "is" + capitalized)
                    .contains(method.getName())) {
                names.addAll(namesOn(method));
            }
        }
        return names;
    }

    private static List<String> namesOn(AnnotatedElement element) {
        List<String> names = new ArrayList<>();
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (annotation.annotationType().getPackageName().equals(PACKAGE)) {
                names.add(annotation.annotationType().getSimpleName());
            }
        }
        return names;
    }
}
