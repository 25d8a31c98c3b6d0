package dev.larchdb.autoconfigure.jpa;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanClassLoaderAware;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Lets an application start whose SQL database has gone while the JPA starter is still there. That starter brings a
 * connection pool, for which Boot would demand a URL and a driver.
 */
@SuppressWarnings("NullAway.Init") // Spring calls the setters first.
final class UnusableDataSourceFilter
        implements AutoConfigurationImportFilter, EnvironmentAware, BeanClassLoaderAware, BeanFactoryAware {
    private static final String JDBC = "org.springframework.boot.jdbc.autoconfigure.";

    private Environment environment;
    private ClassLoader loader;
    private BeanFactory beans;

    @Override
    public boolean[] match(@Nullable String[] candidates, AutoConfigurationMetadata metadata) {
        boolean[] kept = new boolean[candidates.length];
        Arrays.fill(kept, true);
        int place = Arrays.asList(candidates).indexOf(JDBC + "DataSourceAutoConfiguration");
        if (place >= 0 && "true".equalsIgnoreCase(environment.getProperty("larch.jpa.enabled"))) {
            kept[place] = mayConnect();
        }
        return kept;
    }

    private boolean mayConnect() {
        String url = environment.getProperty("spring.datasource.url", "");
        if (url.startsWith("jdbc:h2:")) {
            return has("org.h2.Driver");
        }
        return !url.isBlank()
                || environment.containsProperty("spring.datasource.hikari.jdbc-url")
                || Stream.of(
                                "org.h2.Driver",
                                "org.hsqldb.jdbc.JDBCDriver",
                                "org.apache.derby.jdbc.EmbeddedDriver",
                                "org.springframework.boot.testcontainers.service.connection.ServiceConnection")
                        .anyMatch(this::has)
                || hasBean(JDBC + "JdbcConnectionDetails");
    }

    private boolean hasBean(String type) {
        return has(type)
                && beans instanceof ListableBeanFactory all
                && all.getBeanNamesForType(ClassUtils.resolveClassName(type, loader), true, false).length > 0;
    }

    private boolean has(String type) {
        return ClassUtils.isPresent(type, loader);
    }

    @Override
    public void setEnvironment(Environment environment) {
        this.environment = environment;
    }

    @Override
    public void setBeanClassLoader(ClassLoader loader) {
        this.loader = loader;
    }

    @Override
    public void setBeanFactory(BeanFactory beans) {
        this.beans = beans;
    }
}
