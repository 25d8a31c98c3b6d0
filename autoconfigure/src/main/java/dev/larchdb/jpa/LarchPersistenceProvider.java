package dev.larchdb.jpa;

import dev.larchdb.jpa.internal.LarchEntityManagerFactory;
import dev.larchdb.jpa.internal.LoadStates;
import dev.larchdb.jpa.internal.UnitSettings;
import dev.larchdb.jpa.internal.error.Obstacles;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.spi.PersistenceProvider;
import jakarta.persistence.spi.PersistenceUnitInfo;
import jakarta.persistence.spi.ProviderUtil;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Larch as a provider of Jakarta Persistence 3.2. Spring Boot uses it when {@code larch.jpa.enabled} is set.
 *
 * <p>Without Boot, name it as the provider of a {@link PersistenceConfiguration} or of Spring's
 * {@code LocalContainerEntityManagerFactoryBean}, and give it an open {@link dev.larchdb.engine.LarchDatabase} under the property
 * {@link #DATABASE}. Closing the factory leaves that database open. It reads no {@code persistence.xml} of its own.
 */
public final class LarchPersistenceProvider implements PersistenceProvider {
    /** The property whose value is the {@link dev.larchdb.engine.LarchDatabase} to use. */
    public static final String DATABASE = UnitSettings.DATABASE;

    public LarchPersistenceProvider() {}

    /** Returns null unless the configuration names this provider. */
    @Override
    public @Nullable EntityManagerFactory createEntityManagerFactory(PersistenceConfiguration configuration) {
        if (!getClass().getName().equals(configuration.provider())) {
            return null;
        }
        Obstacles obstacles = new Obstacles();
        return new LarchEntityManagerFactory(UnitSettings.of(configuration, obstacles), obstacles);
    }

    @Override
    public EntityManagerFactory createContainerEntityManagerFactory(
            PersistenceUnitInfo info, @Nullable Map<?, ?> properties) {
        Obstacles obstacles = new Obstacles();
        return new LarchEntityManagerFactory(
                UnitSettings.of(info, properties == null ? Map.of() : properties, obstacles), obstacles);
    }

    /** Returns null, which leaves the units of a {@code persistence.xml} to other providers. */
    @Override
    public @Nullable EntityManagerFactory createEntityManagerFactory(String unitName, @Nullable Map<?, ?> properties) {
        return null;
    }

    /** Brings the stored schema up to date, as making a factory does. */
    @Override
    public void generateSchema(PersistenceUnitInfo info, @Nullable Map<?, ?> properties) {
        createContainerEntityManagerFactory(info, properties).close();
    }

    @Override
    public boolean generateSchema(String unitName, @Nullable Map<?, ?> properties) {
        return false;
    }

    @Override
    public ProviderUtil getProviderUtil() {
        return new LoadStates();
    }
}
