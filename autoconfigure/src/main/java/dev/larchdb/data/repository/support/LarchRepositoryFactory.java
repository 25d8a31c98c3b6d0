package dev.larchdb.data.repository.support;

import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.template.LarchTemplate;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.repository.core.EntityInformation;
import org.springframework.data.repository.core.NamedQueries;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.core.support.PersistentEntityInformation;
import org.springframework.data.repository.core.support.RepositoryComposition.RepositoryFragments;
import org.springframework.data.repository.core.support.RepositoryFactorySupport;
import org.springframework.data.repository.history.RevisionRepository;
import org.springframework.data.repository.query.QueryLookupStrategy;
import org.springframework.data.repository.query.ValueExpressionDelegate;
import org.springframework.data.spel.EvaluationContextProvider;
import org.springframework.util.ClassUtils;

/**
 * Creates repositories over a template, with or without an application context.
 *
 * <pre>{@code
 * Students students = new LarchRepositoryFactory(template).getRepository(Students.class);
 * }</pre>
 */
public class LarchRepositoryFactory extends RepositoryFactorySupport {
    private final LarchTemplate template;
    private final AtomicBoolean locksAdvised = new AtomicBoolean();
    private @Nullable BeanFactory beanFactory;
    private @Nullable NamedQueries namedQueries;
    private @Nullable EvaluationContextProvider contexts;

    public LarchRepositoryFactory(LarchTemplate template) {
        this.template = template;
    }

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        super.setBeanFactory(beanFactory);
        this.beanFactory = beanFactory;
    }

    @Override
    public void setNamedQueries(@Nullable NamedQueries namedQueries) {
        super.setNamedQueries(namedQueries);
        this.namedQueries = namedQueries;
    }

    @Override
    public void setEvaluationContextProvider(@Nullable EvaluationContextProvider contexts) {
        super.setEvaluationContextProvider(contexts);
        this.contexts = contexts;
    }

    @Override
    public <T> T getRepository(Class<T> repositoryInterface, RepositoryFragments fragments) {
        if (locksAdvised.compareAndSet(false, true)) {
            // Added last, so that a lock is taken within the transaction that other advice begins.
            addRepositoryProxyPostProcessor(new LockedLookups(template));
        }
        return super.getRepository(repositoryInterface, fragments);
    }

    @Override
    public EntityInformation<?, ?> getEntityInformation(RepositoryMetadata metadata) {
        return new PersistentEntityInformation<>(entityOf(metadata));
    }

    @Override
    protected Class<?> getRepositoryBaseClass(RepositoryMetadata metadata) {
        return SimpleLarchRepository.class;
    }

    @Override
    protected Object getTargetRepository(RepositoryInformation information) {
        template.register(information.getDomainType());
        checkIdType(information);
        Object target = getTargetRepositoryViaReflection(information, getEntityInformation(information), template);
        if (target instanceof SimpleLarchRepository<?, ?> simple) {
            simple.createPastWith(then -> pastRepository(information, then));
            if (beanFactory != null) {
                simple.projectWith(getProjectionFactory());
            }
        }
        return target;
    }

    @Override
    protected RepositoryFragments getRepositoryFragments(RepositoryMetadata metadata) {
        if (RevisionRepository.class.isAssignableFrom(metadata.getRepositoryInterface())) {
            return RepositoryFragments.just(LoggedRevisions.of(metadata, template));
        }
        return RepositoryFragments.empty();
    }

    @Override
    protected Optional<QueryLookupStrategy> getQueryLookupStrategy(
            QueryLookupStrategy.@Nullable Key key, ValueExpressionDelegate expressions) {
        return Optional.of(new LarchQueryLookupStrategy(template, expressions));
    }

    private LarchPersistentEntity<?> entityOf(RepositoryMetadata metadata) {
        return template.getMappingContext().getRequiredPersistentEntity(metadata.getDomainType());
    }

    private void checkIdType(RepositoryMetadata metadata) {
        LarchPersistentProperty id = entityOf(metadata).getRequiredIdProperty();
        if (!ClassUtils.isAssignable(metadata.getIdType(), id.getType())) {
            throw new MappingException("%s declares ids of type %s, but %s.%s is a %s. Make them the same."
                    .formatted(
                            metadata.getRepositoryInterface().getSimpleName(),
                            metadata.getIdType().getSimpleName(),
                            metadata.getDomainType().getSimpleName(),
                            id.getName(),
                            id.getType().getSimpleName()));
        }
    }

    private Object pastRepository(RepositoryInformation information, LarchTemplate then) {
        LarchRepositoryFactory factory = new LarchRepositoryFactory(then);
        factory.setBeanClassLoader(information.getRepositoryInterface().getClassLoader());
        factory.setRepositoryBaseClass(information.getRepositoryBaseClass());
        factory.setEnvironment(getEnvironment());
        factory.setNamedQueries(namedQueries);
        factory.setEvaluationContextProvider(contexts);
        if (beanFactory != null) {
            factory.setBeanFactory(beanFactory);
        }
        RepositoryFragments custom = RepositoryFragments.from(information.getFragments().stream()
                .filter(fragment -> !(fragment.getImplementation().orElse(null) instanceof LoggedRevisions))
                .toList());
        factory.addRepositoryProxyPostProcessor((proxy, past) -> proxy.addAdvice(refusing(custom, past)));
        return factory.getRepository(information.getRepositoryInterface(), custom);
    }

    /** A user's fragment holds the present template, so in a past repository it would quietly read the present. */
    private static MethodInterceptor refusing(RepositoryFragments custom, RepositoryInformation information) {
        return invocation -> {
            Method method = invocation.getMethod();
            Method target = information.getTargetClassMethod(method);
            if (!method.isDefault() && custom.stream().anyMatch(fragment -> fragment.hasMethod(target))) {
                throw new InvalidDataAccessApiUsageException(
                        information.getRepositoryInterface().getSimpleName() + "." + method.getName()
                                + " belongs to a custom fragment, which cannot be moved to the past. Give the method"
                                + " a commit parameter and use LarchTemplate.asOf in it.");
            }
            return invocation.proceed();
        };
    }
}
