package dev.larchdb.autoconfigure;

import dev.larchdb.engine.LarchDatabase;
import java.util.Set;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.sql.init.dependency.AbstractBeansOfTypeDependsOnDatabaseInitializationDetector;
import org.springframework.core.env.Environment;

/**
 * Has a database in tables open after Flyway, Liquibase and SQL scripts have run. Flyway refuses a schema in which it
 * finds tables before its own. A database elsewhere waits for nothing, so that their migrations may use it.
 */
final class LarchDependsOnDatabaseInitializationDetector
        extends AbstractBeansOfTypeDependsOnDatabaseInitializationDetector {
    private final Environment environment;

    LarchDependsOnDatabaseInitializationDetector(Environment environment) {
        this.environment = environment;
    }

    @Override
    protected Set<Class<?>> getDependsOnDatabaseInitializationBeanTypes() {
        String storage =
                Binder.get(environment).bind("larch.storage", String.class).orElse("");
        return "jdbc".equalsIgnoreCase(storage) ? Set.of(LarchDatabase.class) : Set.of();
    }
}
