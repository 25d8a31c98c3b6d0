package dev.larchdb.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larchdb.jpa.internal.error.ConstraintException;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.RollbackException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each test of a subclass twice: on Hibernate with H2, and on Larch. Its entities are its nested classes. */
@ParameterizedClass
@EnumSource(Provider.class)
public abstract class OnBothProviders {
    private static Provider.Unit unit;

    @Parameter
    protected Provider provider;

    protected EntityManagerFactory factory;

    protected List<Class<?>> classes() {
        return Provider.nestedIn(getClass());
    }

    /** Tells whether each test starts without data. If not, {@link #fill} runs once and the tests must leave its data alone. */
    protected boolean startsEmpty() {
        return true;
    }

    protected void fill(EntityManager em) {}

    @BeforeEach
    void open() {
        boolean first = unit == null;
        unit = first ? provider.open(classes()) : unit;
        factory = unit.factory();
        if (!first && startsEmpty()) {
            factory.getSchemaManager().truncate();
        }
        if (first || startsEmpty()) {
            tx(this::fill);
        }
    }

    @AfterParameterizedClassInvocation
    static void close() {
        try (Provider.Unit used = unit) {
            unit = null;
        }
    }

    protected void tx(Consumer<EntityManager> work) {
        call(em -> {
            work.accept(em);
            return true;
        });
    }

    /** Runs work in a transaction, and throws what made its commit fail rather than the wrapper of that. */
    protected <R> R call(Function<EntityManager, R> work) {
        try (EntityManager em = factory.createEntityManager()) {
            em.getTransaction().begin();
            try {
                R result = work.apply(em);
                em.getTransaction().commit();
                return result;
            } catch (RollbackException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            } finally {
                if (em.getTransaction().isActive()) {
                    em.getTransaction().rollback();
                }
            }
        }
    }

    /** Persists some entities together, and returns the first. */
    protected <T> T store(T first, Object... more) {
        tx(em -> {
            em.persist(first);
            Stream.of(more).forEach(em::persist);
        });
        return first;
    }

    protected <T> T find(Class<T> type, Object id) {
        return call(em -> em.find(type, id));
    }

    protected long count(Class<?> type) {
        return call(em -> em.createQuery(
                        "select count(e) from "
                                + factory.getMetamodel().entity(type).getName() + " e",
                        Long.class)
                .getSingleResult());
    }

    /** Asserts that work fails with what Spring reports as a violation of data integrity. */
    protected void assertViolates(Consumer<EntityManager> work) {
        Throwable failure = catchThrowable(() -> tx(work));
        assertThat(failure).as("the failure").isNotNull();
        if (!isViolation(failure)) {
            throw new AssertionError("Expected the violation of a constraint.", failure);
        }
    }

    public static boolean isViolation(Throwable failure) {
        return failure instanceof ConstraintException
                || failure instanceof org.hibernate.exception.ConstraintViolationException
                || failure instanceof org.hibernate.exception.DataException
                || failure instanceof org.hibernate.PropertyValueException;
    }
}
