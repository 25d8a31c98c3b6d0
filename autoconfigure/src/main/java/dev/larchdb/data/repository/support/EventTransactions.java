package dev.larchdb.data.repository.support;

import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.error.ConflictException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.data.domain.AfterDomainEventPublication;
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
 *
 * <p>A method of the user's cannot be made again. So where asking beforehand takes no event away, such a call begins a
 * transaction only if events are waiting.
 */
final class EventTransactions {
    private static final TransactionAttribute REQUIRED = new DefaultTransactionAttribute();
    private static final TransactionAttribute BULK = bulk();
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
        return marked(aggregate, DomainEvents.class) != null;
    }

    private static @Nullable Method marked(Class<?> aggregate, Class<? extends Annotation> mark) {
        AnnotationDetectionMethodCallback<?> found = new AnnotationDetectionMethodCallback<>(mark);
        ReflectionUtils.doWithMethods(aggregate, found);
        return found.getMethod();
    }

    private static TransactionAttribute bulk() {
        DefaultTransactionAttribute attribute = new DefaultTransactionAttribute();
        attribute.setLabels(List.of("larch:bulk"));
        return attribute;
    }

    void advise(
            ProxyFactory proxy,
            RepositoryInformation information,
            DatabaseAccess access,
            PlatformTransactionManager manager) {
        joining = new TransactionTemplate(manager);
        TransactionInterceptor transactional = new TransactionInterceptor(
                (TransactionManager) manager,
                (method, target) -> method.getName().startsWith("delete") ? BULK : REQUIRED);
        Class<?> aggregate = information.getDomainType();
        // Where another method clears the events, this one only shows them.
        Method waiting = marked(aggregate, AfterDomainEventPublication.class) == null
                ? null
                : marked(aggregate, DomainEvents.class);
        proxy.addAdvice((MethodInterceptor) call -> {
            if (!mayPublish(call, aggregate) || access.current() != null) {
                return call.proceed();
            }
            boolean repeatable =
                    information.getTargetClassMethod(call.getMethod()).getDeclaringClass()
                            == SimpleLarchRepository.class;
            if (!repeatable && waiting != null && !mayHaveEvents(call.getArguments()[0], waiting)) {
                return call.proceed();
            }
            long published = PUBLISHED.get()[0];
            try {
                return transactional.invoke(((ProxyMethodInvocation) call).invocableClone());
            } catch (ConcurrencyFailureException e) {
                // Neither a listener nor a method of the user's is run twice, and an Iterable may be used up.
                if (e.getCause() instanceof ConflictException
                        && PUBLISHED.get()[0] == published
                        && repeatable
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

    private static boolean mayHaveEvents(@Nullable Object argument, Method events) {
        if (!events.getDeclaringClass().isInstance(argument)) {
            return !(argument instanceof Collection<?> all)
                    || all.stream().anyMatch(each -> mayHaveEvents(each, events));
        }
        try {
            ReflectionUtils.makeAccessible(events);
            Object waiting = ReflectionUtils.invokeMethod(events, argument);
            return waiting instanceof Collection<?> all ? !all.isEmpty() : waiting != null;
        } catch (RuntimeException needsTheSave) {
            return true;
        }
    }

    private static boolean isReusable(@Nullable Object argument) {
        return !(argument instanceof Iterable) || argument instanceof Collection;
    }
}
