package dev.larchdb.data.repository.support;

import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.LarchDatabase;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.beans.factory.config.EmbeddedValueResolver;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.support.RepositoryProxyPostProcessor;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/**
 * Puts a transaction around the repository methods that need one, and no advice at all around a plain repository.
 *
 * <p>A method needs one if the user marked it {@code @Transactional}, or if it {@linkplain EventTransactions may
 * publish domain events}.
 */
final class RepositoryTransactions implements RepositoryProxyPostProcessor {
    private final DatabaseAccess access;
    private final EventTransactions events;
    private final @Nullable BeanFactory beanFactory;

    RepositoryTransactions(DatabaseAccess access, EventTransactions events, @Nullable BeanFactory beanFactory) {
        this.access = access;
        this.events = events;
        this.beanFactory = beanFactory;
    }

    @Override
    public void postProcess(ProxyFactory proxy, RepositoryInformation information) {
        DeclaredTransactions declared = new DeclaredTransactions(information);
        if (beanFactory instanceof ConfigurableBeanFactory configurable) {
            declared.setEmbeddedValueResolver(new EmbeddedValueResolver(configurable));
        }
        if (declared.exist()) {
            proxy.addAdvice(interceptor(declared));
        }
        if (EventTransactions.areNeededFor(information.getDomainType())) {
            events.advise(proxy, information, access, manager());
        }
    }

    private TransactionInterceptor interceptor(TransactionAttributeSource source) {
        TransactionManager manager = manager();
        TransactionInterceptor interceptor = new TransactionInterceptor(manager, source);
        if (beanFactory != null) {
            interceptor.setBeanFactory(beanFactory);
        }
        return interceptor;
    }

    /** Returns Larch's manager, even where the application's default is another store's. */
    private LarchTransactionManager manager() {
        LarchDatabase database = access.database();
        Stream<LarchTransactionManager> beans = beanFactory == null
                ? Stream.empty()
                : beanFactory.getBeanProvider(LarchTransactionManager.class).stream();
        return beans.filter(manager -> manager.getResourceFactory().equals(database))
                .findFirst()
                .orElseGet(() -> new LarchTransactionManager(database));
    }
}
