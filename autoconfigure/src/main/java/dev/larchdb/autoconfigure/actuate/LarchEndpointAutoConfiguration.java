package dev.larchdb.autoconfigure.actuate;

import dev.larchdb.autoconfigure.backup.LarchBackupAutoConfiguration;
import dev.larchdb.autoconfigure.backup.LarchBackups;
import dev.larchdb.engine.LarchDatabase;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/** Adds the {@link LarchEndpoint} where Actuator exposes it. */
@AutoConfiguration(after = LarchBackupAutoConfiguration.class)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
@ConditionalOnBean(LarchBackups.class)
public final class LarchEndpointAutoConfiguration {

    LarchEndpointAutoConfiguration() {}

    @Bean
    @ConditionalOnAvailableEndpoint
    LarchEndpoint larchEndpoint(LarchDatabase database, LarchBackups backups) {
        return new LarchEndpoint(database, backups);
    }
}
