package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.internal.kotlin.KotlinDeclarations;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Nullness;

/** What a class with Larch's own annotations declares. */
public record DeclaredByLarch(LarchMappingContext context, LarchPersistentEntity<?> type) implements Declared {

    /** By name, since the application need not have Bean Validation. */
    private static final Set<String> CONSTRAINTS = Set.of(
            "jakarta.validation.constraints.NotNull",
            "jakarta.validation.constraints.NotEmpty",
            "jakarta.validation.constraints.NotBlank");

    public static Optional<Declared> find(LarchMappingContext context, String storedName) {
        return context.getPersistentEntities().stream()
                .filter(type -> type.isEntity() && type.getStoredName().equals(storedName))
                .findFirst()
                .map(type -> new DeclaredByLarch(context, type));
    }

    @Override
    public boolean isAbstract() {
        return Modifier.isAbstract(type.getType().getModifiers());
    }

    /** A primitive version starts at 1, because there zero marks an entity that was never saved. */
    @Override
    public int firstVersion() {
        LarchPersistentProperty version = type.getVersionProperty();
        return version != null && version.getType().isPrimitive() ? 1 : 0;
    }

    @Override
    public boolean neverNull(String storedName) {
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

    @Override
    public boolean isSealed(String storedName) {
        LarchPersistentProperty property = property(storedName);
        return property != null
                && property.getType().isSealed()
                && Modifier.isAbstract(property.getType().getModifiers());
    }

    @Override
    public Declared part(String storedName) {
        LarchPersistentProperty property = property(storedName);
        return property == null || !context.hasPersistentEntityFor(property.getType())
                ? NOTHING
                : new DeclaredByLarch(context, context.getRequiredPersistentEntity(property));
    }

    private @Nullable LarchPersistentProperty property(String storedName) {
        for (LarchPersistentProperty property : type) {
            if (property.getStoredName().equals(storedName)) {
                return property;
            }
        }
        return null;
    }
}
