package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.internal.value.Accessor;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** Refuses a JPA annotation that was left on a property, where ignoring it would quietly lose or leak data. */
final class JpaAnnotations {
    private static final String PACKAGE = "jakarta.persistence";

    private JpaAnnotations() {}

    static void refuseOn(Accessor accessor) {
        Field field = accessor.property().getField();
        for (Annotation annotation : field == null ? new Annotation[0] : field.getAnnotations()) {
            Class<?> type = annotation.annotationType();
            String wanted =
                    type.getPackageName().equals(PACKAGE) ? lacking(type.getSimpleName(), accessor.property()) : null;
            if (wanted != null) {
                throw new MappingException(accessor.where() + " is marked with " + type.getName()
                        + ", which Larch does not read. Use " + wanted + ".");
            }
        }
    }

    private static @Nullable String lacking(String name, LarchPersistentProperty property) {
        String springs = "org.springframework.data.annotation.";
        return switch (name) {
            case "Id", "EmbeddedId" -> property.isIdProperty() ? null : springs + "Id";
            case "Version" -> property.isVersionProperty() ? null : springs + "Version";
            case "Transient" -> springs + "Transient";
            case "OneToOne", "OneToMany", "ManyToOne", "ManyToMany" ->
                property.isLink() || property.isInverse()
                        ? null
                        : "@Link or @Inverse, or hold the id of an entity that another store keeps";
            default -> null;
        };
    }
}
