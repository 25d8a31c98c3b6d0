package dev.larchdb.autoconfigure.console;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.autoconfigure.console.internal.view.Declared;
import dev.larchdb.autoconfigure.console.internal.view.DeclaredByJpa;
import dev.larchdb.autoconfigure.console.internal.view.DeclaredByLarch;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.internal.load.ForeignEntities;
import dev.larchdb.engine.LarchDatabase;
import jakarta.servlet.Servlet;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ClassUtils;

/** Serves the console from a servlet of its own, if {@code larch.console.enabled} is set. */
@AutoConfiguration(after = LarchAutoConfiguration.class)
@ConditionalOnClass(Servlet.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty("larch.console.enabled")
@ConditionalOnSingleCandidate(LarchDatabase.class)
@EnableConfigurationProperties(LarchConsoleProperties.class)
public final class LarchConsoleAutoConfiguration {

    LarchConsoleAutoConfiguration() {}

    @Bean
    ServletRegistrationBean<Servlet> larchConsole(
            LarchDatabase database, LarchConsoleProperties properties, ApplicationContext context) {
        if (!ClassUtils.isPresent("tools.jackson.databind.JsonNode", getClass().getClassLoader())) {
            throw new InvalidConfigurationPropertyValueException(
                    "larch.console.enabled", true, "The console needs Jackson 3. Add spring-boot-starter-jackson.");
        }
        if (!properties.getPath().matches("(/[\\w-][\\w.-]*)+")) {
            throw new InvalidConfigurationPropertyValueException(
                    "larch.console.path",
                    properties.getPath(),
                    "It must start with a slash and not end with one, such as /admin/larch.");
        }
        Api api = new Api(
                database,
                properties,
                context.getEnvironment().getProperty("spring.application.name"),
                name -> Stream.concat(
                                context.getBeanProvider(LarchMappingContext.class).stream()
                                        .map(own -> DeclaredByLarch.find(own, name)),
                                context.getBeanProvider(ForeignEntities.class).stream()
                                        .map(jpa -> DeclaredByJpa.find(jpa, name)))
                        .flatMap(Optional::stream)
                        .findFirst()
                        .orElse(Declared.NOTHING));
        Admission admission = new Admission(properties, new AnonymousAccess(properties, context));
        return new ServletRegistrationBean<>(new ConsoleServlet(admission, api), properties.getPath() + "/*");
    }

    @Bean
    StartupLine larchConsoleStartupLine(LarchConsoleProperties properties) {
        return new StartupLine(properties);
    }
}
