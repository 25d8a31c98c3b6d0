package dev.larchdb.data.template.internal;

import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.Migration;
import dev.larchdb.data.template.jpql.internal.JpqlStatements;
import dev.larchdb.engine.internal.space.Door;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.function.Supplier;

/** Gives what a template is built on. */
public final class Templates {
    private static final MethodHandle SESSIONS = Door.toMethod(LarchTemplate.class, "sessions", EntitySessions.class);
    private static final MethodHandle STATEMENTS =
            Door.toMethod(LarchTemplate.class, "statements", JpqlStatements.class);
    private static final MethodHandle SET_MIGRATION_SOURCE =
            Door.toMethod(LarchTemplate.class, "setMigrationSource", void.class, Supplier.class);

    private Templates() {}

    public static EntitySessions sessionsOf(LarchTemplate template) {
        return Door.open(() -> (EntitySessions) SESSIONS.invokeExact(template));
    }

    public static JpqlStatements statementsOf(LarchTemplate template) {
        return Door.open(() -> (JpqlStatements) STATEMENTS.invokeExact(template));
    }

    /**
     * Sets migrations that may depend on the template or on its repositories. They are asked for and run by
     * {@link #migrate}, or else at the first use of any data, and not when the template starts.
     */
    public static void setMigrationSource(LarchTemplate template, Supplier<List<Migration>> source) {
        Door.open(() -> {
            SET_MIGRATION_SOURCE.invokeExact(template, source);
            return template;
        });
    }

    /** Runs the migrations of {@link #setMigrationSource} and updates the stored schema, unless that has been done. */
    public static void migrate(LarchTemplate template) {
        sessionsOf(template).access().prepare();
    }
}
