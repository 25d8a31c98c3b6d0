package dev.larchdb.autoconfigure.console;

import dev.larchdb.engine.LarchDatabase;
import java.util.List;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** The console in Tomcat, on a free port of the loopback. Closing it closes the database. */
record ConsoleServer(ConfigurableApplicationContext context) implements AutoCloseable {

    @ImportAutoConfiguration({TomcatServletWebServerAutoConfiguration.class, LarchConsoleAutoConfiguration.class})
    static class Application {}

    static ConsoleServer start(LarchDatabase database, List<Class<?>> configurations, String... properties) {
        return new ConsoleServer(new SpringApplicationBuilder(Application.class)
                .sources(configurations.toArray(Class<?>[]::new))
                .initializers((GenericApplicationContext context) ->
                        context.registerBean(LarchDatabase.class, () -> database))
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "larch.console.enabled=true")
                // Filters, such as that of the login page, run only for paths that some servlet has.
                .properties("server.servlet.register-default-servlet=true")
                .properties(properties)
                .run());
    }

    int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    String url(String path) {
        return "http://127.0.0.1:" + port() + path;
    }

    @Override
    public void close() {
        context.close();
    }
}
