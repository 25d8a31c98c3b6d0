package dev.larchdb.data.template;

import org.springframework.util.ClassUtils;

/**
 * A change to stored data that runs once for each database. Declare it as a bean.
 *
 * <p>Migrations run at start-up in their {@code @Order}, each in a transaction of its own that also records its id,
 * and before the stored schema is brought up to date with the classes. One that fails leaves nothing and stops the start.
 */
@FunctionalInterface
public interface Migration {
    /** Returns a migration with the given id. */
    static Migration of(String id, Migration work) {
        return new Migration() {
            @Override
            public String id() {
                return id;
            }

            @Override
            public void migrate(MigrationContext context) {
                work.migrate(context);
            }
        };
    }

    /** Returns the name under which the database records this migration: by default the simple name of its class. */
    default String id() {
        Class<?> type = ClassUtils.getUserClass(this);
        if (type.isAnonymousClass() || type.isSynthetic()) {
            throw new IllegalStateException("The migration " + type.getName() + " has no name that lasts."
                    + " Give it one with Migration.of(id, migration).");
        }
        return type.getSimpleName();
    }

    /** Makes the change. It may be called again if another instance commits at the same time. */
    void migrate(MigrationContext context);
}
