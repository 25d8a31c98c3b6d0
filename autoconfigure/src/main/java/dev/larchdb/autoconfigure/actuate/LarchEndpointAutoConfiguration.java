package dev.larchdb.autoconfigure.actuate;

import dev.larchdb.autoconfigure.LarchProperties;
import dev.larchdb.autoconfigure.backup.LarchBackupAutoConfiguration;
import dev.larchdb.autoconfigure.backup.LarchBackups;
import dev.larchdb.engine.LarchDatabase;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;

/** Adds the {@link LarchEndpoint} where Actuator exposes it, and keeps the encryption keys out of the others. */
@AutoConfiguration(after = LarchBackupAutoConfiguration.class)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
public final class LarchEndpointAutoConfiguration {

    LarchEndpointAutoConfiguration() {}

    @Bean
    @ConditionalOnBean(LarchBackups.class)
    @ConditionalOnAvailableEndpoint
    LarchEndpoint larchEndpoint(LarchDatabase database, LarchBackups backups) {
        return new LarchEndpoint(database, backups);
    }

    @Bean
    SanitizingFunction larchKeySanitizer(ObjectProvider<LarchProperties> properties) {
        return new KeySanitizer(properties);
    }
}
