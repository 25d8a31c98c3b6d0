package dev.larchdb.autoconfigure.actuate;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.autoconfigure.backup.LarchBackups;
import dev.larchdb.engine.LarchDatabase;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;

/** Adds the meters under {@code larch}, which Boot binds to every registry. */
@AutoConfiguration(after = LarchAutoConfiguration.class)
@ConditionalOnClass(MeterBinder.class)
@ConditionalOnSingleCandidate(LarchDatabase.class)
public final class LarchMetricsAutoConfiguration {

    LarchMetricsAutoConfiguration() {}

    @Bean
    MeterBinder larchMeters(LarchDatabase database, ObjectProvider<LarchBackups> backups) {
        return new LarchMeters(database, backups.getIfAvailable());
    }
}
