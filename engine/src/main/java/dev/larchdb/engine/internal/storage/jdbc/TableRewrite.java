package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.seal.Credentials;
import java.time.Duration;
import java.util.function.BiConsumer;

/**
 * Replaces all that a database's tables hold, while no instance uses them.
 *
 * <p>The new content is built in tables of its own, and one transaction moves it over. Renaming would be quicker, but
 * would lose the tables' owner and rights. {@code TRUNCATE} makes the server remove the files with the old rows.
 */
public final class TableRewrite {
    /** No user can choose a prefix with this character. */
    private static final String DRAFT = "$";

    private static final String IN_USE = "55006";

    /**
     * An instance that was paused past its lease may have appended, or may wake later. Without its witness's row it takes
     * the server for one that has lost writes, and looks at the database afresh.
     */
    private static final String MOVE = """
            DO $move$ BEGIN
                LOCK {}turns, {}state, {}instances, {}commits, {}pages, {}checkpoints, {}holds, {}sequences;
                IF (SELECT instances FROM {}state) <> %d OR (SELECT max(number) FROM {}commits) <> %d THEN
                    RAISE object_in_use;
                END IF;
                TRUNCATE {}instances, {}commits, {}pages, {}checkpoints, {}holds, {}sequences;
                DELETE FROM {}turns WHERE starts_with(task, 'WITNESS ');
                INSERT INTO {}commits SELECT * FROM {}$commits;
                INSERT INTO {}pages SELECT * FROM {}$pages;
                INSERT INTO {}checkpoints SELECT * FROM {}$checkpoints;
                INSERT INTO {}holds SELECT * FROM {}$holds;
                UPDATE {}state s SET format = d.format, page_bytes = d.page_bytes,
                    instances = GREATEST(s.instances, d.instances) FROM {}$state d;
                DROP TABLE {}$turns, {}$state, {}$instances, {}$commits, {}$pages, {}$checkpoints, {}$holds, {}$sequences;
            END $move$
            """;

    private TableRewrite() {}

    /** {@code filler} is given the tables as they are, and empty ones. A failure leaves all of the old or all of the new. */
    public static void run(
            JdbcStorage.Settings settings, Credentials credentials, BiConsumer<JdbcStorage, JdbcStorage> filler) {
        JdbcStorage.Settings draft =
                new JdbcStorage.Settings(settings.connector(), settings.prefix() + DRAFT, settings.lease());
        try (JdbcStorage source = JdbcStorage.open(settings, true, credentials)) {
            source.lease().keepAlive();
            Lease.Claims claims = source.lease().claims();
            if (claims.firstPages().size() > 1) {
                throw inUse(settings);
            }
            dropDraft(settings);
            try {
                long last = JdbcStorage.fill(draft, target -> {
                    filler.accept(source, target);
                    return target.lastCommit();
                });
                source.lease().stopHeartbeat();
                move(settings, claims.lastInstance(), last);
            } catch (RuntimeException | Error e) {
                try {
                    dropDraft(settings);
                } catch (StorageException dropping) {
                    e.addSuppressed(dropping);
                }
                throw e;
            }
        }
    }

    private static void move(JdbcStorage.Settings settings, long lastInstance, long lastCommit) {
        // The reply takes as long as the copying does.
        Sql sql = new Sql(settings.connector(), settings.prefix(), Duration.ofDays(1));
        try {
            sql.setPatient(false);
            sql.update(MOVE.formatted(lastInstance, lastCommit));
        } catch (StorageException e) {
            throw Fault.stateOf(e.getCause()).equals(IN_USE) ? inUse(settings) : e;
        } finally {
            sql.close();
        }
    }

    private static void dropDraft(JdbcStorage.Settings settings) {
        Sql sql = new Sql(settings.connector(), settings.prefix() + DRAFT, settings.lease());
        try {
            new Tables(sql).drop();
        } finally {
            sql.close();
        }
    }

    private static DatabaseLockedException inUse(JdbcStorage.Settings settings) {
        return new DatabaseLockedException(
                "The database in the tables " + settings.prefix() + "* is in use by another"
                        + " instance. Nothing was changed. Stop all instances, and let the lease of any that was killed run out.");
    }
}
