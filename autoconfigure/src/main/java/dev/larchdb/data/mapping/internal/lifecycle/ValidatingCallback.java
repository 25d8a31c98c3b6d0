package dev.larchdb.data.mapping.internal.lifecycle;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.callback.BeforeSaveCallback;
import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Path;
import jakarta.validation.TraversableResolver;
import jakarta.validation.Validator;
import jakarta.validation.ValidatorFactory;
import java.lang.annotation.ElementType;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;

/** Checks the Bean Validation constraints of each entity that a save writes, after the application's callbacks. */
public final class ValidatingCallback implements BeforeSaveCallback<Object>, Ordered, Callbacks.Validating {
    private final Validator validator;

    public ValidatingCallback(ValidatorFactory validators, LarchMappingContext context) {
        this.validator = validators
                .usingContext()
                .traversableResolver(new WithinEntity(context))
                .getValidator();
    }

    @Override
    public Object onBeforeSave(Object entity) {
        Set<ConstraintViolation<Object>> violations = validator.validate(entity);
        if (!violations.isEmpty()) {
            throw refusal(entity, violations);
        }
        return entity;
    }

    public static ConstraintViolationException refusal(Object entity, Set<ConstraintViolation<Object>> violations) {
        String type = ClassUtils.getUserClass(entity).getSimpleName();
        String found =
                violations.stream().map(each -> describe(type, each)).sorted().collect(Collectors.joining("; "));
        return new ConstraintViolationException("Nothing was saved, because " + found + ".", violations);
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    private static String describe(String type, ConstraintViolation<?> violation) {
        String path = violation.getPropertyPath().toString();
        return type + (path.isEmpty() ? "" : "." + path) + " " + violation.getMessage();
    }

    /**
     * Keeps {@code @Valid} from crossing a link, which could load the whole database. An owned entity is validated
     * when it is written, and the target of any other link is not written.
     */
    private record WithinEntity(LarchMappingContext context) implements TraversableResolver {
        @Override
        public boolean isReachable(
                @Nullable Object bean, Path.Node property, Class<?> root, Path path, ElementType kind) {
            return true;
        }

        @Override
        public boolean isCascadable(
                @Nullable Object bean, Path.Node property, Class<?> root, Path path, ElementType kind) {
            if (bean == null || !LarchAnnotations.isEntity(ClassUtils.getUserClass(bean))) {
                return true;
            }
            LarchPersistentProperty stored = context.getRequiredPersistentEntity(ClassUtils.getUserClass(bean))
                    .getPersistentProperty(property.getName());
            return stored == null || !(stored.isLink() || stored.isInverse());
        }
    }
}
