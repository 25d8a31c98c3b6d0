package dev.larchdb.data.repository.support;

import dev.larchdb.data.repository.Lock;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.support.RepositoryProxyPostProcessor;
import org.springframework.data.repository.query.QueryCreationException;

/** Honours {@link Lock} on a redeclared {@code findById} or {@code findAllById}, and refuses it where it would do nothing. */
record LockedLookups(LarchTemplate template) implements RepositoryProxyPostProcessor {
    private static final Set<String> LOOKUPS = Set.of("findById", "findAllById");

    @Override
    public void postProcess(ProxyFactory proxy, RepositoryInformation information) {
        Set<Method> locking = new HashSet<>();
        for (Method method : information.getRepositoryInterface().getMethods()) {
            if (!method.isBridge() && isMarked(method) && !information.isQueryMethod(method)) {
                requireLookup(method, information);
                locking.add(information.getTargetClassMethod(method));
            }
        }
        if (!locking.isEmpty()) {
            proxy.addAdvice((MethodInterceptor) call -> {
                if (locking.contains(information.getTargetClassMethod(call.getMethod()))) {
                    lock(information.getDomainType(), call.getMethod(), call.getArguments());
                }
                return call.proceed();
            });
        }
    }

    static boolean isMarked(Method method) {
        return AnnotatedElementUtils.hasAnnotation(method, Lock.class);
    }

    private void lock(Class<?> type, Method method, @Nullable Object[] arguments) {
        List<@Nullable Object> ids = new ArrayList<>();
        if (method.getName().equals("findAllById") && arguments[0] instanceof Iterable<?> several) {
            several.forEach(ids::add);
            // An iterable may not give its elements twice.
            arguments[0] = ids;
        } else {
            ids.add(arguments[0]);
        }
        if (!ids.contains(null)) {
            template.query(type)
                    .where(Criteria.where(Query.ID).in(ids))
                    .locked()
                    .count();
        }
    }

    private static void requireLookup(Method method, RepositoryInformation information) {
        if (!LOOKUPS.contains(method.getName()) || method.isDefault() || !information.isBaseClassMethod(method)) {
            Class<?> repository = information.getRepositoryInterface();
            String message =
                    repository.getSimpleName() + "." + method.getName() + " cannot have @Lock, which marks a query"
                            + " method, findById or findAllById. Declare a query method, or use query().locked().";
            throw QueryCreationException.create(message, new IllegalArgumentException(message), repository, method);
        }
    }
}
