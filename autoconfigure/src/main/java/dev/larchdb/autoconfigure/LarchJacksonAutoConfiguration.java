package dev.larchdb.autoconfigure;

import dev.larchdb.data.jackson.LarchJacksonModule;
import dev.larchdb.data.template.LarchTemplate;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.databind.JacksonModule;

/** Adds {@link LarchJacksonModule} to the application's mappers if it has Jackson 3, and warns if it uses Jackson 2. */
@AutoConfiguration(after = LarchAutoConfiguration.class)
@ConditionalOnSingleCandidate(LarchTemplate.class)
public final class LarchJacksonAutoConfiguration {
    LarchJacksonAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(JacksonModule.class)
    static class Jackson3 {
        @Bean
        @ConditionalOnMissingBean
        LarchJacksonModule larchJacksonModule(ObjectProvider<LarchTemplate> template) {
            return new LarchJacksonModule(template::getObject);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = Jackson2Warning.MAPPER)
    static class Jackson2 {
        @Bean
        Jackson2Warning larchJackson2Warning(ApplicationContext context, LarchTemplate template) {
            return new Jackson2Warning(context, template.getMappingContext());
        }
    }
}
