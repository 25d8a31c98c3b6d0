package dev.larchdb.autoconfigure.test;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Import;

/** Opens the database in a {@code @DataJpaTest} whose provider is Larch, and in no other. */
@AutoConfiguration(beforeName = "dev.larchdb.autoconfigure.jpa.LarchJpaAutoConfiguration")
@ConditionalOnBooleanProperty("larch.jpa.enabled")
@Import(LarchAutoConfiguration.class)
public final class LarchJpaSliceAutoConfiguration {
    LarchJpaSliceAutoConfiguration() {}
}
