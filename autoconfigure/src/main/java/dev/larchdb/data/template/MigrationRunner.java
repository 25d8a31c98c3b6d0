package dev.larchdb.data.template;

import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.Schema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Runs, in order, the migrations that a database has not recorded yet. */
final class MigrationRunner {
    private static final Log LOG = LogFactory.getLog(MigrationRunner.class);

    private final Map<String, Migration> byId = new LinkedHashMap<>();

    MigrationRunner(List<? extends Migration> migrations) {
        for (Migration migration : migrations) {
            if (byId.put(migration.id(), migration) != null) {
                throw new IllegalArgumentException("Two migrations have the id \"" + migration.id()
                        + "\", so only one would run. Give each an id of its own.");
            }
        }
    }

    void run(LarchTemplate template, DatabaseAccess access) {
        Map<String, ?> recorded = access.read(space -> Schema.of(space).migrations());
        byId.forEach((id, migration) -> {
            if (!recorded.containsKey(id)) {
                run(id, migration, template, access);
            }
        });
    }

    private static void run(String id, Migration migration, LarchTemplate template, DatabaseAccess access) {
        try {
            boolean ran = access.write(TransactionOptions.defaults().bulk(true), transaction -> {
                // Another instance may have come first.
                boolean first = Schema.of(transaction).recordMigration(id);
                if (first) {
                    transaction.setNote("Migration " + id);
                    migration.migrate(new MigrationContext(template, transaction));
                }
                return first;
            });
            if (ran) {
                LOG.info("Ran migration " + id);
            }
        } catch (RuntimeException e) {
            throw new IllegalStateException(
                    "Migration " + id + " failed, and will be tried again at the next start: " + e.getMessage(), e);
        }
    }
}
