package dev.larchdb.autoconfigure.test;

import java.util.List;
import java.util.Map;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.support.TestPropertySourceUtils;

/**
 * Gives each context of a JPA application's tests a database in memory, as an embedded SQL database did: where the test
 * replaces the {@code DataSource}, as {@code @DataJpaTest} does, and where no setting says where Larch's data lies.
 */
final class JpaTestDatabase implements ContextCustomizerFactory {
    private static final String REPLACING =
            "org.springframework.boot.jdbc.test.autoconfigure.AutoConfigureTestDatabase";

    @Override
    public ContextCustomizer createContextCustomizer(Class<?> test, List<ContextConfigurationAttributes> attributes) {
        return new InMemory(MergedAnnotations.search(MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .withEnclosingClasses(TestContextAnnotationUtils::searchEnclosingClass)
                .from(test)
                .isPresent(REPLACING));
    }

    private record InMemory(boolean replacing) implements ContextCustomizer {
        @Override
        public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration unused) {
            // Dynamic properties come after the customizers.
            context.addBeanFactoryPostProcessor(beans -> choose(context.getEnvironment()));
        }

        private void choose(ConfigurableEnvironment environment) {
            Binder settings = Binder.get(environment);
            if (!settings.bind("larch.jpa.enabled", Boolean.class).orElse(false)) {
                return;
            }
            PropertySource<?> own = environment
                    .getPropertySources()
                    .get(TestPropertySourceUtils.INLINED_PROPERTIES_PROPERTY_SOURCE_NAME);
            boolean replaced =
                    replacing && !"none".equalsIgnoreCase(environment.getProperty("spring.test.database.replace"));
            if (!namesAPlace(settings)
                    || (replaced
                            && (own == null
                                    || !namesAPlace(new Binder(ConfigurationPropertySources.from(List.of(own))))))) {
                environment
                        .getPropertySources()
                        .addFirst(new MapPropertySource(
                                "larchTestDatabase", Map.of("larch.storage", "memory", "larch.read-only", "false")));
            }
        }

        private static boolean namesAPlace(Binder settings) {
            return settings.bind("larch.storage", String.class).isBound()
                    || settings.bind("larch.path", String.class).isBound();
        }
    }
}
