package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.ClassShape;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Refuses a JPA annotation that was left on a field or a getter, where ignoring it would quietly lose or leak data. */
public final class JpaAnnotations {
    public static final String PACKAGE = "jakarta.persistence";

    private static final String SPRINGS = "org.springframework.data.annotation.";

    private JpaAnnotations() {}

    static void refuseOnEntity(LarchPersistentEntity<?> entity, ClassShape shape) {
        List<Method> methods = markedMethods(entity.getType());
        for (Accessor accessor : shape.accessors()) {
            for (String name : namesOn(accessor.property(), methods)) {
                refuse(accessor.where(), name, lacking(name, accessor.property()));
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
    static void refuseOnEmbedded(ClassShape shape) {
        List<Method> methods = null;
        for (Accessor accessor : shape.accessors()) {
            methods = methods != null
                    ? methods
                    : markedMethods(accessor.property().getOwner().getType());
            if (namesOn(accessor.property(), methods).contains("Transient")) {
                refuse(accessor.where(), "Transient", lacking("Transient", accessor.property()));
            }
        }
    }

    private static void refuse(String where, String name, @Nullable String wanted) {
        if (wanted != null) {
            throw new MappingException(where + " is marked with " + PACKAGE + "." + name
                    + ", which Larch does not read. Use " + wanted + ".");
        }
    }

    private static @Nullable String lacking(String name, LarchPersistentProperty property) {
        return switch (name) {
            case "Id", "EmbeddedId" -> property.isIdProperty() ? null : SPRINGS + "Id";
            case "Version" -> property.isVersionProperty() ? null : SPRINGS + "Version";
            case "Transient" -> SPRINGS + "Transient" + (property.getField() == null ? "" : " on the field");
            case "OneToOne", "OneToMany", "ManyToOne", "ManyToMany" ->
                property.isLink() || property.isInverse()
                        ? null
                        : "@Link or @Inverse, or hold the id of an entity that another store keeps";
            default -> null;
        };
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

    private static List<String> namesOn(LarchPersistentProperty property, List<Method> methods) {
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
