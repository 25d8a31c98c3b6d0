package dev.larchdb.autoconfigure;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.internal.lifecycle.ValidatingCallback;
import jakarta.validation.NoProviderFoundException;
import jakarta.validation.ValidatorFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;

/** Validates entities as they are saved, if {@code larch.validation.enabled} asks for it. */
@AutoConfiguration(after = LarchAutoConfiguration.class)
@ConditionalOnBooleanProperty(LarchValidationAutoConfiguration.ENABLED)
public final class LarchValidationAutoConfiguration {
    static final String ENABLED = "larch.validation.enabled";

    private static final String API = "jakarta.validation.ValidatorFactory";

    LarchValidationAutoConfiguration() {}

    private static InvalidConfigurationPropertyValueException noProvider() {
        return new InvalidConfigurationPropertyValueException(
                ENABLED, true, "No Bean Validation provider is on the class path. Add spring-boot-starter-validation.");
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = API)
    static class WithApi {
        /** Uses the application's validator. A test slice has none, and gets one that can inject into constraints too. */
        @Bean
        ValidatingCallback larchValidatingCallback(
                ObjectProvider<ValidatorFactory> validators,
                LarchMappingContext context,
                ApplicationContext application) {
            return new ValidatingCallback(validators.getIfUnique(() -> ownFactory(application)), context);
        }

        private static ValidatorFactory ownFactory(ApplicationContext application) {
            LocalValidatorFactoryBean factory = new LocalValidatorFactoryBean();
            factory.setApplicationContext(application);
            try {
                factory.afterPropertiesSet();
            } catch (NoProviderFoundException e) {
                throw noProvider();
            }
            return factory;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingClass(API)
    static class WithoutApi {
        WithoutApi() {
            throw noProvider();
        }
    }
}
