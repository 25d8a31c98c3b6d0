package dev.larchdb.data.repository.support;

import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.error.ConflictException;
import java.lang.reflect.Method;
import java.util.Collection;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.data.domain.DomainEvents;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.util.AnnotationDetectionMethodCallback;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.interceptor.DefaultTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.ReflectionUtils;

/**
 * Makes the listeners of an aggregate's {@link DomainEvents} share the commit of its save or delete.
 *
 * <p>Whether there are events can be asked only afterwards, so each such call outside a transaction begins one. If that
 * loses a conflict and has published nothing, the call is made again as a plain one, which retries.
 */
final class EventTransactions {
    private static final TransactionAttribute REQUIRED = new DefaultTransactionAttribute();
    private static final ThreadLocal<long[]> PUBLISHED = ThreadLocal.withInitial(() -> new long[1]);

    private @Nullable TransactionTemplate joining;

    /** Returns a publisher that counts its events, and dooms the current transaction if a listener fails. */
    ApplicationEventPublisher watching(ApplicationEventPublisher publisher) {
        return event -> {
            PUBLISHED.get()[0]++;
            if (joining == null) {
                publisher.publishEvent(event);
            } else {
                joining.executeWithoutResult(status -> publisher.publishEvent(event));
            }
        };
    }

    static boolean areNeededFor(Class<?> aggregate) {
        AnnotationDetectionMethodCallback<DomainEvents> events =
                new AnnotationDetectionMethodCallback<>(DomainEvents.class);
        ReflectionUtils.doWithMethods(aggregate, events);
        return events.hasFoundAnnotation();
    }

    void advise(
            ProxyFactory proxy,
            RepositoryInformation information,
            DatabaseAccess access,
            PlatformTransactionManager manager) {
        joining = new TransactionTemplate(manager);
        TransactionInterceptor transactional =
                new TransactionInterceptor((TransactionManager) manager, (method, target) -> REQUIRED);
        proxy.addAdvice((MethodInterceptor) call -> {
            if (!mayPublish(call, information.getDomainType()) || access.current() != null) {
                return call.proceed();
            }
            long published = PUBLISHED.get()[0];
            try {
                return transactional.invoke(((ProxyMethodInvocation) call).invocableClone());
            } catch (ConcurrencyFailureException e) {
                Method target = information.getTargetClassMethod(call.getMethod());
                // Neither a listener nor a method of the user's is run twice, and an Iterable may be used up.
                if (e.getCause() instanceof ConflictException
                        && PUBLISHED.get()[0] == published
                        && target.getDeclaringClass() == SimpleLarchRepository.class
                        && isReusable(call.getArguments()[0])) {
                    return call.proceed();
                }
                throw e;
            }
        });
    }

    /** Tells the calls after which Spring Data asks for events. */
    private static boolean mayPublish(MethodInvocation call, Class<?> aggregate) {
        String name = call.getMethod().getName();
        @Nullable Object[] arguments = call.getArguments();
        return arguments.length == 1
                && (name.startsWith("save") || (name.startsWith("delete") && !name.contains("By")))
                && (aggregate.isInstance(arguments[0]) || arguments[0] instanceof Iterable);
    }

    private static boolean isReusable(@Nullable Object argument) {
        return !(argument instanceof Iterable) || argument instanceof Collection;
    }
}
