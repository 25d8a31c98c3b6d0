package dev.larchdb.data.repository.support;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.transaction.annotation.AnnotationTransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionAttribute;

/** Reads {@code @Transactional} from a repository's method, else its interface, else the code that implements it. */
final class DeclaredTransactions extends AnnotationTransactionAttributeSource {
    private static final long serialVersionUID = 1L;

    private final transient RepositoryInformation information;

    DeclaredTransactions(RepositoryInformation information) {
        this.information = information;
    }

    boolean exist() {
        return Arrays.stream(information.getRepositoryInterface().getMethods())
                .anyMatch(method -> computeTransactionAttribute(method, null) != null);
    }

    @Override
    protected @Nullable TransactionAttribute computeTransactionAttribute(
            Method method, @Nullable Class<?> targetClass) {
        Method target = implementationOf(method);
        return Stream.<AnnotatedElement>of(method, method.getDeclaringClass(), target, target.getDeclaringClass())
                .map(this::determineTransactionAttribute)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private Method implementationOf(Method method) {
        Method target = information.getTargetClassMethod(method);
        return information.getFragments().stream()
                .filter(fragment -> fragment.hasMethod(target))
                .flatMap(fragment -> fragment.getImplementation().stream())
                .map(bean -> AopUtils.getMostSpecificMethod(target, AopUtils.getTargetClass(bean)))
                .findFirst()
                .orElse(target);
    }
}
