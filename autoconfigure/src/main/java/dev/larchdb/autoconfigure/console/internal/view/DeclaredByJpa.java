package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.data.mapping.internal.load.ForeignEntities;
import java.lang.reflect.Modifier;
import java.util.Optional;

/** What a JPA entity declares of itself, or of the embedded value that the prefix leads to. */
public record DeclaredByJpa(ForeignEntities entities, Class<?> type, String prefix) implements Declared {
    public static Optional<Declared> find(ForeignEntities entities, String storedName) {
        return entities.sessions().schema().reader().entityClasses().entrySet().stream()
                .filter(entity -> entity.getValue().equals(storedName))
                .findFirst()
                .map(entity -> new DeclaredByJpa(entities, entity.getKey(), ""));
    }

    @Override
    public boolean isAbstract() {
        return Modifier.isAbstract(type.getModifiers());
    }

    @Override
    public boolean neverNull(String storedName) {
        return entities.isRequired(type, prefix + storedName);
    }

    @Override
    public Declared part(String storedName) {
        return new DeclaredByJpa(entities, type, prefix + storedName + ".");
    }
}
