package dev.larchdb.jpa;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import jakarta.persistence.Converter;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** The two providers that the same tests run on. */
public enum Provider {
    HIBERNATE,
    LARCH;

    private static final AtomicInteger DATABASES = new AtomicInteger();

    /** A factory on an empty database of its own. */
    public record Unit(EntityManagerFactory factory, LarchDatabase database) implements AutoCloseable {
        @Override
        public void close() {
            factory.close();
            if (database != null) {
                try (database) {
                    assertThat(database.verify()).isEmpty();
                }
            }
        }
    }

    public Unit open(Collection<Class<?>> classes) {
        PersistenceConfiguration configuration = new PersistenceConfiguration("test");
        classes.forEach(configuration::managedClass);
        if (this == HIBERNATE) {
            return new Unit(
                    configuration
                            .provider("org.hibernate.jpa.HibernatePersistenceProvider")
                            .property(
                                    PersistenceConfiguration.JDBC_URL,
                                    "jdbc:h2:mem:both" + DATABASES.incrementAndGet() + ";LOCK_TIMEOUT=10000")
                            .property(PersistenceConfiguration.SCHEMAGEN_DATABASE_ACTION, "create")
                            .property("hibernate.hbm2ddl.halt_on_error", true)
                            .property(
                                    "hibernate.physical_naming_strategy",
                                    "org.hibernate.boot.model.naming.PhysicalNamingStrategySnakeCaseImpl")
                            .property("hibernate.auto_quote_keyword", true)
                            .createEntityManagerFactory(),
                    null);
        }
        LarchDatabase database = LarchDatabase.open(LarchOptions.inMemory());
        try {
            return new Unit(
                    configuration
                            .provider(LarchPersistenceProvider.class.getName())
                            .property(LarchPersistenceProvider.DATABASE, database)
                            .createEntityManagerFactory(),
                    database);
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    /** Returns the entities and converters that are nested in some classes. */
    public static List<Class<?>> nestedIn(Class<?>... holders) {
        return Stream.of(holders)
                .flatMap(holder -> Stream.of(holder.getDeclaredClasses()))
                .filter(type -> type.isAnnotationPresent(Entity.class) || type.isAnnotationPresent(Converter.class))
                .sorted(Comparator.comparing(Class::getName))
                .toList();
    }
}
