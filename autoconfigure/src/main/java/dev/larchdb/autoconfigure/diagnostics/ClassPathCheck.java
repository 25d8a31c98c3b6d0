package dev.larchdb.autoconfigure.diagnostics;

import dev.larchdb.data.mapping.internal.jars.EngineJar;
import dev.larchdb.engine.error.LarchException;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.context.event.ApplicationStartingEvent;
import org.springframework.context.ApplicationListener;

/**
 * Stops a start whose jars do not fit together, before a missing class does so without naming the cause. It uses only
 * what Spring Boot 3 has too.
 */
final class ClassPathCheck implements ApplicationListener<ApplicationStartingEvent> {
    @Override
    public void onApplicationEvent(ApplicationStartingEvent event) {
        String boot = SpringBootVersion.getVersion();
        if (boot != null && boot.matches("[0-3]\\..*")) {
            throw new LarchException("Larch needs Spring Boot 4.0 or later, and this application runs on " + boot
                    + ". Upgrade Spring Boot, or replace larch-spring-boot-starter with larch-engine, which needs no"
                    + " Spring.");
        }
        EngineJar.requireSameVersion();
    }
}
