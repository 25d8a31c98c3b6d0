package dev.larchdb.data.repository.config.internal;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactoryBean;
import dev.larchdb.data.repository.support.SimpleLarchRepository;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.List;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.data.repository.config.RepositoryConfigurationExtensionSupport;
import org.springframework.data.repository.config.RepositoryConfigurationSource;

/** Beside another store, claims the repositories that extend {@link LarchRepository} or hold Larch's entities. */
public final class LarchRepositoryExtension extends RepositoryConfigurationExtensionSupport {
    @Override
    public String getModuleName() {
        return "Larch";
    }

    @Override
    @SuppressWarnings("deprecation")
    protected String getModulePrefix() {
        return getModuleIdentifier();
    }

    @Override
    public String getRepositoryFactoryBeanClassName() {
        return LarchRepositoryFactoryBean.class.getName();
    }

    @Override
    public String getRepositoryBaseClassName() {
        return SimpleLarchRepository.class.getName();
    }

    @Override
    protected Collection<Class<? extends Annotation>> getIdentifyingAnnotations() {
        return List.of(Entity.class);
    }

    @Override
    protected Collection<Class<?>> getIdentifyingTypes() {
        return List.of(LarchRepository.class);
    }

    @Override
    public void postProcess(BeanDefinitionBuilder builder, RepositoryConfigurationSource source) {
        source.getAttribute("larchTemplateRef")
                .ifPresentOrElse(
                        name -> builder.addPropertyReference("larchTemplate", name),
                        () -> builder.addAutowiredProperty("larchTemplate"));
    }
}
