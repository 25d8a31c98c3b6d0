package dev.larchdb.jpa.internal;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.jpa.internal.error.Obstacles;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.spi.PersistenceUnitInfo;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;

/**
 * What a factory is made from.
 *
 * @param defaultListeners the listeners of every entity
 * @param instances makes an instance of a listener's or a converter's class
 * @param columnDefaults whether columns have the length, precision and scale that a generated schema gives them by default
 */
public record UnitSettings(
        String name,
        LarchDatabase database,
        Collection<Class<?>> classes,
        List<Class<?>> defaultListeners,
        Map<String, Object> properties,
        Function<Class<?>, Object> instances,
        boolean columnDefaults) {
    public static final String DATABASE = "larch.database";
    public static final String COLUMN_DEFAULTS = "larch.jpa.column-defaults";

    static final String VALIDATION_MODE = "jakarta.persistence.validation.mode";

    public static UnitSettings of(PersistenceConfiguration configuration, Obstacles obstacles) {
        refuseJta(configuration.transactionType().name(), obstacles);
        Map<Object, Object> properties = new HashMap<>(configuration.properties());
        properties.putIfAbsent(VALIDATION_MODE, configuration.validationMode());
        return of(
                configuration.name(),
                configuration.managedClasses(),
                listenersIn(configuration.mappingFiles(), null, obstacles),
                properties);
    }

    @SuppressWarnings("removal") // The transaction type has no other spelling in this interface yet.
    public static UnitSettings of(PersistenceUnitInfo info, Map<?, ?> given, Obstacles obstacles) {
        refuseJta(String.valueOf(info.getTransactionType()), obstacles);
        Map<Object, Object> properties = new HashMap<>(info.getProperties());
        properties.putAll(given);
        properties.putIfAbsent(VALIDATION_MODE, info.getValidationMode());
        List<Class<?>> classes = info.getManagedClassNames().stream()
                .<Class<?>>map(name -> ClassUtils.resolveClassName(name, info.getClassLoader()))
                .toList();
        return of(
                info.getPersistenceUnitName(),
                classes,
                listenersIn(info.getMappingFileNames(), info.getClassLoader(), obstacles),
                properties);
    }

    /** Returns the settings with what an application's container decides. */
    public UnitSettings with(Function<Class<?>, Object> beans, boolean defaults) {
        return new UnitSettings(name, database, classes, defaultListeners, properties, beans, defaults);
    }

    private static UnitSettings of(
            String name, List<Class<?>> classes, List<Class<?>> listeners, Map<Object, Object> given) {
        Map<String, Object> properties = new HashMap<>();
        given.forEach((key, value) -> properties.put(String.valueOf(key), value));
        if (!(properties.get(DATABASE) instanceof LarchDatabase database)) {
            throw new PersistenceException("The persistence unit \"" + name
                    + "\" has no database. Give it an open LarchDatabase as" + " the property " + DATABASE + ".");
        }
        boolean columnDefaults = !"false".equals(String.valueOf(properties.get(COLUMN_DEFAULTS)));
        return new UnitSettings(
                name, database, classes, listeners, properties, BeanUtils::instantiateClass, columnDefaults);
    }

    private static List<Class<?>> listenersIn(List<String> files, @Nullable ClassLoader loader, Obstacles obstacles) {
        return files.stream()
                .flatMap(file -> new MappingFile(file, loader).defaultListeners(obstacles).stream())
                .distinct()
                .toList();
    }

    private static void refuseJta(String transactionType, Obstacles obstacles) {
        if (transactionType.equals("JTA")) {
            obstacles.add(
                    "The persistence unit asks for JTA, but Larch takes no part in distributed transactions. Use RESOURCE_LOCAL.");
        }
    }
}
