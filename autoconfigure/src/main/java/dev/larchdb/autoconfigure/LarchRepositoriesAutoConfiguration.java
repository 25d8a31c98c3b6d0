package dev.larchdb.autoconfigure;

import dev.larchdb.data.repository.config.EnableLarchRepositories;
import dev.larchdb.data.repository.config.internal.LarchRepositoryExtension;
import dev.larchdb.data.repository.support.LarchRepositoryFactoryBean;
import dev.larchdb.data.template.LarchTemplate;
import java.lang.annotation.Annotation;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.data.AbstractRepositoryConfigurationSourceSupport;
import org.springframework.context.annotation.Import;
import org.springframework.data.repository.config.RepositoryConfigurationExtension;

/** Registers the repositories in the application's packages, unless it uses {@link EnableLarchRepositories}. */
@AutoConfiguration(after = LarchAutoConfiguration.class)
@ConditionalOnBean(LarchTemplate.class)
@ConditionalOnMissingBean({LarchRepositoryFactoryBean.class, LarchRepositoryExtension.class})
@ConditionalOnBooleanProperty(name = "larch.repositories.enabled", matchIfMissing = true)
@Import(LarchRepositoriesAutoConfiguration.Registrar.class)
public final class LarchRepositoriesAutoConfiguration {
    LarchRepositoriesAutoConfiguration() {}

    static final class Registrar extends AbstractRepositoryConfigurationSourceSupport {
        @Override
        protected Class<? extends Annotation> getAnnotation() {
            return EnableLarchRepositories.class;
        }

        @Override
        protected Class<?> getConfiguration() {
            return Defaults.class;
        }

        @Override
        protected RepositoryConfigurationExtension getRepositoryConfigurationExtension() {
            return new LarchRepositoryExtension();
        }

        @EnableLarchRepositories
        private static final class Defaults {}
    }
}
