package dev.larchdb.data.repository.config;

import dev.larchdb.data.repository.config.internal.LarchRepositoryExtension;
import java.lang.annotation.Annotation;
import org.springframework.data.repository.config.RepositoryBeanDefinitionRegistrarSupport;
import org.springframework.data.repository.config.RepositoryConfigurationExtension;

final class LarchRepositoriesRegistrar extends RepositoryBeanDefinitionRegistrarSupport {
    @Override
    protected Class<? extends Annotation> getAnnotation() {
        return EnableLarchRepositories.class;
    }

    @Override
    protected RepositoryConfigurationExtension getExtension() {
        return new LarchRepositoryExtension();
    }
}
