package dev.larchdb.autoconfigure.console;

import dev.larchdb.engine.LarchDatabase;
import java.util.List;
import java.util.stream.Stream;
import org.apache.catalina.Context;
import org.apache.catalina.Session;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.tomcat.TomcatWebServer;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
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

    /** Ends every session, as their timeout does. */
    void expireSessions() {
        TomcatWebServer server = (TomcatWebServer) ((WebServerApplicationContext) context).getWebServer();
        Context application = (Context) server.getTomcat().getHost().findChildren()[0];
        Stream.of(application.getManager().findSessions()).forEach(Session::expire);
    }

    @Override
    public void close() {
        context.close();
    }
}
