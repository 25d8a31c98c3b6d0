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
abstract class WithTemplate {
    final LarchDatabase database = LarchDatabase.inMemory();
    final LarchTemplate template = new LarchTemplate(database);
    final LarchTransactionManager manager = new LarchTransactionManager(database);

    @AfterEach
    void closeDatabase() {
        database.close();
    }

    /** Starts an application with these classes on the same data. */
    LarchTemplate start(Class<?>... classes) {
        return start(List.of(), classes);
    }

    LarchTemplate start(List<Migration> migrations, Class<?>... classes) {
        LarchTemplate started = unstarted(List.of(), classes);
        started.setMigrations(migrations);
        started.afterPropertiesSet();
        return started;
    }

    LarchTemplate unstarted(List<?> converters, Class<?>... classes) {
        LarchMappingContext context = new LarchMappingContext(new LarchCustomConversions(converters));
        context.setInitialEntitySet(Set.of(classes));
        return new LarchTemplate(database, context);
    }

    @SuppressWarnings("unchecked")
    <T> T reload(T entity) {
        Class<T> type = (Class<T>) entity.getClass();
        Object id = template.getMappingContext()
                .getRequiredPersistentEntity(type)
                .getIdentifierAccessor(entity)
                .getRequiredIdentifier();
        return template.findById(type, id).orElseThrow();
    }

    static long count(LarchTemplate reader, Class<?> type, Criteria criteria) {
        return reader.query(type).where(criteria).count();
    }

    long lastCommit() {
        return database.read(Snapshot::commitNumber);
    }

    void inTransaction(Runnable work) {
        new TransactionTemplate(manager).executeWithoutResult(status -> work.run());
    }

    <T> T elsewhere(Supplier<T> work) {
        return with(TransactionDefinition.PROPAGATION_REQUIRES_NEW).execute(status -> work.get());
    }

    /** Runs work and rolls it back: to a savepoint if a transaction is open. */
    void rolledBack(Runnable work) {
        with(TransactionDefinition.PROPAGATION_NESTED).executeWithoutResult(status -> {
            work.run();
            status.setRollbackOnly();
        });
    }

    long keysReadBy(Runnable work) {
        return new TransactionTemplate(manager).execute(status -> {
            Keys keys = Keys.of(Templates.entitiesOf(template).access().current());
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
