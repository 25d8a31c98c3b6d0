package dev.larchdb.data.template;

import dev.larchdb.data.mapping.LarchCustomConversions;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.internal.space.Keys;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** Gives each test a database of its own, and a template that meets classes as they are used. */
public abstract class WithTemplate {
    protected final LarchDatabase database = LarchDatabase.inMemory();
    protected final LarchTemplate template = new LarchTemplate(database);
    protected final LarchTransactionManager manager = new LarchTransactionManager(database);

    @AfterEach
    protected void closeDatabase() {
        database.close();
    }

    /** Starts an application with these classes on the same data. */
    protected LarchTemplate start(Class<?>... classes) {
        return start(List.of(), classes);
    }

    protected LarchTemplate start(List<Migration> migrations, Class<?>... classes) {
        LarchTemplate started = unstarted(List.of(), classes);
        started.setMigrations(migrations);
        started.afterPropertiesSet();
        return started;
    }

    protected LarchTemplate unstarted(List<?> converters, Class<?>... classes) {
        LarchMappingContext context = new LarchMappingContext(new LarchCustomConversions(converters));
        context.setInitialEntitySet(Set.of(classes));
        return new LarchTemplate(database, context);
    }

    @SuppressWarnings("unchecked")
    protected <T> T reload(T entity) {
        Class<T> type = (Class<T>) entity.getClass();
        Object id = template.getMappingContext()
                .getRequiredPersistentEntity(type)
                .getIdentifierAccessor(entity)
                .getRequiredIdentifier();
        return template.findById(type, id).orElseThrow();
    }

    protected static long count(LarchTemplate reader, Class<?> type, Criteria criteria) {
        return reader.query(type).where(criteria).count();
    }

    protected long lastCommit() {
        return database.read(Snapshot::commitNumber);
    }

    protected void inTransaction(Runnable work) {
        new TransactionTemplate(manager).executeWithoutResult(status -> work.run());
    }

    protected <T> T elsewhere(Supplier<T> work) {
        return with(TransactionDefinition.PROPAGATION_REQUIRES_NEW).execute(status -> work.get());
    }

    /** Runs work and rolls it back: to a savepoint if a transaction is open. */
    protected void rolledBack(Runnable work) {
        with(TransactionDefinition.PROPAGATION_NESTED).executeWithoutResult(status -> {
            work.run();
            status.setRollbackOnly();
        });
    }

    protected long keysReadBy(Runnable work) {
        return new TransactionTemplate(manager).execute(status -> {
            Keys keys = Keys.of(Templates.sessionsOf(template).access().current());
            long before = keys.keysRead();
            work.run();
            return keys.keysRead() - before;
        });
    }

    private TransactionTemplate with(int propagation) {
        TransactionTemplate transaction = new TransactionTemplate(manager);
        transaction.setPropagationBehavior(propagation);
        return transaction;
    }
}
