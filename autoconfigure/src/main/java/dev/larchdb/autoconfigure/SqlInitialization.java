package dev.larchdb.autoconfigure;

import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactory;

/**
 * A lazy bean that exists once Flyway, Liquibase and SQL scripts have run. Flyway refuses a schema in which it finds
 * tables before its own, so Larch asks for this bean before it makes any.
 *
 * <p>The database does not simply depend on those tools, because their migrations may depend on the database.
 */
final class SqlInitialization {
    /** Runs the tools now, unless they need the database that is being made. Then they run after it. */
    static void runIfIndependent(BeanFactory beans) {
        try {
            beans.getBeanProvider(SqlInitialization.class).getIfAvailable();
        } catch (BeanCreationException e) {
            if (!e.contains(BeanCurrentlyInCreationException.class)) {
                throw e;
            }
        }
    }
}
