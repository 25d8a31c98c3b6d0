package dev.larchdb.autoconfigure.actuate;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.engine.LarchDatabase;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;

/** Adds the health component {@code larch}. */
@AutoConfiguration(after = LarchAutoConfiguration.class)
@ConditionalOnClass(HealthIndicator.class)
@ConditionalOnSingleCandidate(LarchDatabase.class)
@ConditionalOnEnabledHealthIndicator("larch")
public final class LarchHealthAutoConfiguration {

    LarchHealthAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean(name = {"larchHealthIndicator", "larchHealthContributor"})
    HealthIndicator larchHealthIndicator(LarchDatabase database) {
        return new LarchHealthIndicator(database);
    }
}
