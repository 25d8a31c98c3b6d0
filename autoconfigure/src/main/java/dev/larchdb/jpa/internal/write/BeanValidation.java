package dev.larchdb.jpa.internal.write;

import dev.larchdb.data.mapping.internal.lifecycle.ValidatingCallback;
import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.declaration.LifecycleEvent;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.PersistenceException;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.NoProviderFoundException;
import jakarta.validation.Path;
import jakarta.validation.TraversableResolver;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.ValidatorFactory;
import jakarta.validation.groups.Default;
import java.lang.annotation.ElementType;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** Checks the Bean Validation constraints of entities as they are written. The validator is made at the first write. */
public final class BeanValidation implements BiConsumer<LifecycleEvent, Object> {
    private final Supplier<Optional<Validator>> validator;
    private final Map<LifecycleEvent, Class<?>[]> groups = new EnumMap<>(LifecycleEvent.class);
    private final Map<Class<?>, Boolean> constrained = new ConcurrentHashMap<>();

    /** If validation is not required, it does without when there is no provider. */
    public BeanValidation(Map<String, Object> properties, EntityMappings mappings, boolean required) {
        groups.put(
                LifecycleEvent.PRE_PERSIST,
                groups(properties.get(PersistenceConfiguration.VALIDATION_GROUP_PRE_PERSIST), Default.class));
        groups.put(
                LifecycleEvent.PRE_UPDATE,
                groups(properties.get(PersistenceConfiguration.VALIDATION_GROUP_PRE_UPDATE), Default.class));
        groups.put(
                LifecycleEvent.PRE_REMOVE,
                groups(properties.get(PersistenceConfiguration.VALIDATION_GROUP_PRE_REMOVE)));
        this.validator = SingletonSupplier.of(() -> {
            try {
                ValidatorFactory factory =
                        properties.get(PersistenceConfiguration.VALIDATION_FACTORY) instanceof ValidatorFactory given
                                ? given
                                : Validation.buildDefaultValidatorFactory();
                return Optional.of(factory.usingContext()
                        .traversableResolver(new WithinRow(mappings))
                        .getValidator());
            } catch (NoProviderFoundException e) {
                if (required) {
                    throw new PersistenceException(
                            "The validation mode is CALLBACK, but there is no Bean Validation provider.", e);
                }
                return Optional.empty();
            }
        });
    }

    @Override
    public void accept(LifecycleEvent event, Object entity) {
        Class<?>[] wanted = Objects.requireNonNull(groups.get(event));
        Validator checker = wanted.length == 0 ? null : validator.get().orElse(null);
        if (checker == null
                || !constrained.computeIfAbsent(
                        entity.getClass(),
                        type -> checker.getConstraintsForClass(type).isBeanConstrained())) {
            return;
        }
        Set<ConstraintViolation<Object>> violations = checker.validate(entity, wanted);
        if (!violations.isEmpty()) {
            throw ValidatingCallback.refusal(entity, violations);
        }
    }

    private static Class<?>[] groups(@Nullable Object stated, Class<?>... otherwise) {
        if (stated instanceof String names) {
            return Stream.of(StringUtils.tokenizeToStringArray(names, ","))
                    .map(name -> ClassUtils.resolveClassName(name, null))
                    .toArray(Class<?>[]::new);
        }
        return stated instanceof Class<?>[] classes
                ? classes
                : stated instanceof Class<?> one ? new Class<?>[] {one} : otherwise;
    }

    /** As the specification says, validation loads no collection and crosses no association. */
    private record WithinRow(EntityMappings mappings) implements TraversableResolver {
        @Override
        public boolean isReachable(
                @Nullable Object bean, Path.Node property, Class<?> root, Path path, ElementType kind) {
            return bean == null
                    || !(site(bean, property) instanceof Site.ToMany many)
                    || CollectionState.isLoaded(many.path().get(bean));
        }

        @Override
        public boolean isCascadable(
                @Nullable Object bean, Path.Node property, Class<?> root, Path path, ElementType kind) {
            Site site = bean == null ? null : site(bean, property);
            return !(site instanceof Site.ToOne || site instanceof Site.ToMany);
        }

        private @Nullable Site site(Object bean, Path.Node property) {
            EntityMapping mapping = mappings.find(bean.getClass());
            return mapping == null ? null : mapping.layout.site(property.getName());
        }
    }
}
