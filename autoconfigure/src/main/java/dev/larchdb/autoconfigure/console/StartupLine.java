package dev.larchdb.autoconfigure.console;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.core.env.Environment;

/** Logs where the console is, and who may use it. */
final class StartupLine implements ApplicationListener<ApplicationReadyEvent> {

    private static final Log LOG = LogFactory.getLog("dev.larchdb.console");

    private final LarchConsoleProperties properties;

    StartupLine(LarchConsoleProperties properties) {
        this.properties = properties;
    }

    @Override
    public void onApplicationEvent(ApplicationReadyEvent event) {
        Environment environment = event.getApplicationContext().getEnvironment();
        String port = environment.getProperty("local.server.port");
        boolean hasKeys = environment.containsProperty("server.ssl.bundle")
                || environment.containsProperty("server.ssl.key-store")
                || environment.containsProperty("server.ssl.certificate");
        String scheme = environment.getProperty("server.ssl.enabled", Boolean.class, hasKeys) ? "https" : "http";
        String context =
                environment.getProperty("server.servlet.context-path", "").replaceAll("/$", "");
        LOG.info("Larch console at " + (port == null ? "" : scheme + "://localhost:" + port) + context
                + properties.getPath()
                + (properties.isReadOnly() ? " (read-only, " : " (editable, ")
                + (properties.isAllowRemote() ? "open to other machines)" : "this machine only)"));
    }
}
