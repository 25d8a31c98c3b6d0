package dev.larchdb.autoconfigure.test;

import dev.larchdb.autoconfigure.LarchJacksonAutoConfiguration;
import dev.larchdb.data.jackson.LarchJacksonModule;
import dev.larchdb.data.mapping.LarchCustomConversions;
import dev.larchdb.data.mapping.LarchMappingContext;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import tools.jackson.databind.JacksonModule;

/** Gives slices that have JSON and no database, such as {@code @WebMvcTest}, the application's JSON for links. */
@AutoConfiguration(after = LarchJacksonAutoConfiguration.class)
@ConditionalOnClass(JacksonModule.class)
@ConditionalOnMissingBean(LarchJacksonModule.class)
final class LarchJsonSliceAutoConfiguration {
    @Bean
    LarchJacksonModule larchJacksonModule(ObjectProvider<LarchCustomConversions> conversions) {
        LarchCustomConversions declared = conversions.getIfAvailable();
        return LarchJacksonModule.withoutDatabase(
                declared == null ? new LarchMappingContext() : new LarchMappingContext(declared));
    }
}
