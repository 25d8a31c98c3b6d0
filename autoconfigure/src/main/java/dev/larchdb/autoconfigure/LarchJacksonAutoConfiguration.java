package dev.larchdb.autoconfigure;

import dev.larchdb.data.jackson.LarchJacksonModule;
import dev.larchdb.data.template.LarchTemplate;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import tools.jackson.databind.JacksonModule;

/** Adds {@link LarchJacksonModule} to the application's mappers, if it has Jackson. */
@AutoConfiguration(after = LarchAutoConfiguration.class)
@ConditionalOnClass(JacksonModule.class)
@ConditionalOnSingleCandidate(LarchTemplate.class)
public final class LarchJacksonAutoConfiguration {
    LarchJacksonAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    LarchJacksonModule larchJacksonModule(ObjectProvider<LarchTemplate> template) {
        return new LarchJacksonModule(template::getObject);
    }
}
