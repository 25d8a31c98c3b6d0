package dev.larchdb.autoconfigure.jpa;

import dev.larchdb.engine.LarchDatabase;
import jakarta.persistence.EntityManagerFactory;
import java.lang.annotation.Annotation;
import java.util.List;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.autoconfigure.data.AbstractRepositoryConfigurationSourceSupport;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.persistence.autoconfigure.EntityScanPackages;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.jpa.repository.config.JpaRepositoryConfigExtension;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactoryBean;
import org.springframework.data.repository.config.RepositoryConfigurationExtension;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.ManagedClassNameFilter;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypesScanner;
import org.springframework.orm.jpa.support.OpenEntityManagerInViewFilter;
import org.springframework.orm.jpa.support.OpenEntityManagerInViewInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Declares the beans that Boot declares only while it has Hibernate and a {@code DataSource}. */
@AutoConfiguration(
        after = LarchJpaAutoConfiguration.class,
        afterName = {
            LarchJpaAutoConfiguration.HIBERNATE,
            "org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration"
        },
        beforeName = "org.springframework.boot.data.rest.autoconfigure.DataRestAutoConfiguration")
@ConditionalOnClass({EntityManagerFactory.class, LocalContainerEntityManagerFactoryBean.class})
@ConditionalOnBooleanProperty("larch.jpa.enabled")
@ConditionalOnBean(LarchDatabase.class)
public final class LarchJpaDefaultsAutoConfiguration {
    LarchJpaDefaultsAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean({LocalContainerEntityManagerFactoryBean.class, EntityManagerFactory.class})
    static class Unit {
        @Bean
        @Primary
        @ConditionalOnMissingBean
        static PersistenceManagedTypes persistenceManagedTypes(
                BeanFactory beans, ResourceLoader resources, ObjectProvider<ManagedClassNameFilter> filter) {
            List<String> packages = EntityScanPackages.get(beans).getPackageNames();
            if (packages.isEmpty() && AutoConfigurationPackages.has(beans)) {
                packages = AutoConfigurationPackages.get(beans);
            }
            return new PersistenceManagedTypesScanner(resources, filter.getIfAvailable())
                    .scan(packages.toArray(String[]::new));
        }

        @Bean
        @Primary
        LocalContainerEntityManagerFactoryBean entityManagerFactory(
                PersistenceManagedTypes types, Environment environment) {
            Binder settings = Binder.get(environment);
            LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
            factory.setManagedTypes(types);
            settings.bind("spring.jpa.properties", Bindable.mapOf(String.class, String.class))
                    .ifBound(factory::setJpaPropertyMap);
            settings.bind("spring.jpa.mapping-resources", String[].class).ifBound(factory::setMappingResources);
            return factory;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(JpaRepository.class)
    @ConditionalOnMissingBean({JpaRepositoryFactoryBean.class, JpaRepositoryConfigExtension.class})
    @ConditionalOnBooleanProperty(name = "spring.data.jpa.repositories.enabled", matchIfMissing = true)
    @Import(Repositories.Registrar.class)
    static class Repositories {
        static final class Registrar extends AbstractRepositoryConfigurationSourceSupport {
            @Override
            protected Class<? extends Annotation> getAnnotation() {
                return EnableJpaRepositories.class;
            }

            @Override
            protected Class<?> getConfiguration() {
                return Defaults.class;
            }

            @Override
            protected RepositoryConfigurationExtension getRepositoryConfigurationExtension() {
                return new JpaRepositoryConfigExtension();
            }

            @EnableJpaRepositories
            private static final class Defaults {}
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(WebMvcConfigurer.class)
    @ConditionalOnMissingBean({OpenEntityManagerInViewInterceptor.class, OpenEntityManagerInViewFilter.class})
    @ConditionalOnBooleanProperty(name = "spring.jpa.open-in-view", matchIfMissing = true)
    static class OpenInView {
        @Bean
        OpenEntityManagerInViewInterceptor openEntityManagerInViewInterceptor() {
            return new OpenEntityManagerInViewInterceptor();
        }

        @Bean
        WebMvcConfigurer openEntityManagerInViewInterceptorConfigurer(OpenEntityManagerInViewInterceptor interceptor) {
            return new WebMvcConfigurer() {
                @Override
                public void addInterceptors(InterceptorRegistry registry) {
                    registry.addWebRequestInterceptor(interceptor);
                }
            };
        }
    }
}
