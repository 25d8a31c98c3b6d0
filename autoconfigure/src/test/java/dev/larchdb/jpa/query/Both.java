package dev.larchdb.jpa.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.jpa.Provider;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** The library in Hibernate with H2 and in Larch. Each piece of work runs on both, in a transaction that is rolled back. */
final class Both {
    static final EntityManager HIBERNATE = filled(Provider.HIBERNATE);
    static final EntityManager LARCH = filled(Provider.LARCH);

    private Both() {}

    /** Requires that the work succeeds, finds something, and gives the same on both. */
    static void agree(Function<EntityManager, Object> work) {
        String expected = on(HIBERNATE, work);
        assertThat(expected).as("what Hibernate finds").isNotEqualTo("[]");
        assertThat(on(LARCH, work)).isEqualTo(expected);
    }

    static DynamicTest agreeing(String name, Function<EntityManager, Object> work) {
        return DynamicTest.dynamicTest(name, () -> agree(work));
    }

    /** Requires that both fail. After one of the standard's own exceptions, the transaction must be in the same state. */
    static DynamicTest failing(String name, Class<? extends RuntimeException> expected, Consumer<EntityManager> work) {
        return agreeing(name, em -> {
            Throwable failure = org.assertj.core.api.Assertions.catchThrowable(() -> work.accept(em));
            assertThat(failure).as(em == LARCH ? "Larch" : "Hibernate").isInstanceOf(expected);
            return !PersistenceException.class.isAssignableFrom(expected)
                    || em.getTransaction().getRollbackOnly();
        });
    }

    static String on(EntityManager em, Function<EntityManager, Object> work) {
        em.getTransaction().begin();
        try {
            return Outcome.of(work.apply(em));
        } finally {
            em.getTransaction().rollback();
            em.clear();
        }
    }

    /** Returns what updates and deletes may change. */
    static Object contents(EntityManager em) {
        return Stream.of(
                        "select b.id, b.version, b.title, b.stock, b.pages, b.price, b.status, b.level, b.signed, b.seen, b.author.id, b.size from Book b",
                        "select n.id, n.hero, n.translator.id from Novel n",
                        "select a.id, a.name, a.address.city, a.address.country.code from Author a",
                        "select l.book.id, l.turn, l.borrower from Loan l",
                        "select c.id from Copy c",
                        "select s.id, size(s.books), size(s.slots) from Shelf s")
                .map(text -> em.createQuery(text).getResultList())
                .toList();
    }

    private static EntityManager filled(Provider provider) {
        EntityManagerFactory factory = provider.open(Library.CLASSES).factory();
        factory.runInTransaction(Library::fill);
        return factory.createEntityManager();
    }
}
