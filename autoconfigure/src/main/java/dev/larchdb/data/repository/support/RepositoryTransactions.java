package dev.larchdb.data.repository.support;

import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.beans.factory.config.EmbeddedValueResolver;
import org.springframework.data.domain.DomainEvents;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.support.RepositoryProxyPostProcessor;
import org.springframework.data.util.AnnotationDetectionMethodCallback;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.interceptor.DefaultTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.util.ReflectionUtils;

/**
 * Puts a transaction around the repository methods that need one, and no advice at all around a plain repository.
 *
 * <p>A method needs one if the user marked it {@code @Transactional}, or if it is about to publish domain events,
 * whose listeners belong to the same commit.
 */
final class RepositoryTransactions implements RepositoryProxyPostProcessor {
    private final LarchDatabase database;
    private final @Nullable BeanFactory beanFactory;

    RepositoryTransactions(LarchDatabase database, @Nullable BeanFactory beanFactory) {
        this.database = database;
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
        AnnotationDetectionMethodCallback<DomainEvents> events =
                new AnnotationDetectionMethodCallback<>(DomainEvents.class);
        ReflectionUtils.doWithMethods(information.getDomainType(), events);
        if (events.hasFoundAnnotation()) {
            proxy.addAdvice(aroundPendingEvents(events.getRequiredMethod()));
        }
    }

    private MethodInterceptor aroundPendingEvents(Method events) {
        ReflectionUtils.makeAccessible(events);
        TransactionAttribute required = new DefaultTransactionAttribute();
        TransactionInterceptor transactional = interceptor((method, targetClass) -> required);
        return invocation -> {
            String name = invocation.getMethod().getName();
            Object[] arguments = invocation.getArguments();
            boolean publishes = arguments.length == 1
                    && (name.startsWith("save") || name.startsWith("delete"))
                    && hasEvents(arguments[0], events);
            return publishes ? transactional.invoke(invocation) : invocation.proceed();
        };
    }

    private static boolean hasEvents(@Nullable Object argument, Method events) {
        if (events.getDeclaringClass().isInstance(argument)) {
            Object pending = ReflectionUtils.invokeMethod(events, argument);
            return pending instanceof Collection<?> all ? !all.isEmpty() : pending != null;
        }
        if (argument instanceof Collection<?> entities) {
            return entities.stream().anyMatch(entity -> hasEvents(entity, events));
        }
        // Looking into any other Iterable could use it up.
        return argument instanceof Iterable;
    }

    private TransactionInterceptor interceptor(TransactionAttributeSource source) {
        TransactionInterceptor interceptor = new TransactionInterceptor(manager(), source);
        if (beanFactory != null) {
            interceptor.setBeanFactory(beanFactory);
        }
        return interceptor;
    }

    /** Returns Larch's manager, even where the application's default is another store's. */
    private TransactionManager manager() {
        Stream<LarchTransactionManager> beans = beanFactory == null
                ? Stream.empty()
                : beanFactory.getBeanProvider(LarchTransactionManager.class).stream();
        return beans.filter(manager -> manager.getResourceFactory().equals(database))
                .findFirst()
                .orElseGet(() -> new LarchTransactionManager(database));
    }
}
