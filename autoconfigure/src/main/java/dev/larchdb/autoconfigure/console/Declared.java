package dev.larchdb.autoconfigure.console;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.internal.kotlin.KotlinDeclarations;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Nullness;

/**
 * What the application's class for an entity or an embedded value says, and the stored schema does not.
 *
 * @param type null if the application has no such class, which then declares nothing
 */
record Declared(
        @Nullable LarchMappingContext context, @Nullable LarchPersistentEntity<?> type) {

    /** By name, since the application need not have Bean Validation. */
    private static final Set<String> CONSTRAINTS = Set.of(
            "jakarta.validation.constraints.NotNull",
            "jakarta.validation.constraints.NotEmpty",
            "jakarta.validation.constraints.NotBlank");

    private static final Declared NOTHING = new Declared(null, null);

    static Declared forEntity(List<LarchMappingContext> contexts, String storedName) {
        for (LarchMappingContext context : contexts) {
            for (LarchPersistentEntity<?> type : context.getPersistentEntities()) {
                if (type.isEntity() && type.getStoredName().equals(storedName)) {
                    return new Declared(context, type);
                }
            }
        }
        return NOTHING;
    }

    boolean isAbstract() {
        return type != null && Modifier.isAbstract(type.getType().getModifiers());
    }

    /** A primitive version starts at 1, because there zero marks an entity that was never saved. */
    int firstVersion() {
        LarchPersistentProperty version = type == null ? null : type.getVersionProperty();
        return version != null && version.getType().isPrimitive() ? 1 : 0;
    }

    boolean neverNull(String storedName) {
        LarchPersistentProperty property = property(storedName);
        Field field = property == null ? null : property.getField();
        if (field == null) {
            return false;
        }
        return field.getType().isPrimitive()
                || KotlinDeclarations.isNeverNull(field)
                || Nullness.forField(field) == Nullness.NON_NULL
                || Stream.of(field.getAnnotations())
                        .anyMatch(each ->
                                CONSTRAINTS.contains(each.annotationType().getName()));
    }

    /** Tells whether an embedded value has one field for each class that it may be of. */
    boolean isSealed(String storedName) {
        LarchPersistentProperty property = property(storedName);
        return property != null
                && property.getType().isSealed()
                && Modifier.isAbstract(property.getType().getModifiers());
    }

    /** Returns what the class of an embedded value declares. */
    Declared part(String storedName) {
        LarchPersistentProperty property = property(storedName);
        return context == null || property == null || !context.hasPersistentEntityFor(property.getType())
                ? NOTHING
                : new Declared(context, context.getPersistentEntity(property));
    }

    private @Nullable LarchPersistentProperty property(String storedName) {
        if (type != null) {
            for (LarchPersistentProperty property : type) {
                if (property.getStoredName().equals(storedName)) {
                    return property;
                }
            }
        }
        return null;
    }
}
