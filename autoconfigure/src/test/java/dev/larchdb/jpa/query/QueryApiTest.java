package dev.larchdb.jpa.query;

import static dev.larchdb.jpa.query.Both.agreeing;
import static dev.larchdb.jpa.query.Both.failing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.Provider;
import dev.larchdb.jpa.query.Library.*;
import dev.larchdb.jpa.query.Outcome.InOrder;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.NamedQuery;
import jakarta.persistence.NoResultException;
import jakarta.persistence.NonUniqueResultException;
import jakarta.persistence.Parameter;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PersistenceUnitUtil;
import jakarta.persistence.Query;
import jakarta.persistence.QueryTimeoutException;
import jakarta.persistence.TemporalType;
import jakarta.persistence.TransactionRequiredException;
import jakarta.persistence.Tuple;
import jakarta.persistence.TypedQuery;
import jakarta.persistence.criteria.CriteriaQuery;
import java.util.Calendar;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** The standard's {@code Query} behaves as Hibernate's does. */
class QueryApiTest {
    private static final String BY_ID = "select b from Book b order by b.id";

    @TestFactory
    Stream<DynamicTest> results() {
        return Stream.of(
                agreeing(
                        "a range",
                        em -> new InOrder(em.createQuery(BY_ID)
                                .setFirstResult(3)
                                .setMaxResults(2)
                                .getResultList())),
                agreeing(
                        "the rest",
                        em -> em.createQuery(BY_ID).setFirstResult(10).getResultList()),
                agreeing(
                        "none at most",
                        em -> em.createQuery(BY_ID)
                                .setMaxResults(0)
                                .getResultList()
                                .size()),
                agreeing(
                        "a list that can be changed",
                        em -> em.createQuery(BY_ID, Book.class).getResultList().remove(0)),
                agreeing(
                        "a single null",
                        em -> em.createQuery("select b.pages from Book b where b.id = 5")
                                .getSingleResult()),
                agreeing(
                        "one or null",
                        em -> em.createQuery("from Book where id = 99").getSingleResultOrNull()),
                agreeing(
                        "one entity that a join repeats",
                        em -> em.createQuery("select b from Book b join b.tags t where b.id = 3")
                                .getSingleResult()),
                agreeing(
                        "the managed object",
                        em -> em.find(Book.class, 2L)
                                == em.createQuery("from Book where id = 2").getSingleResult()),
                agreeing(
                        "a primitive class",
                        em -> em.createQuery("select count(b) from Book b", long.class)
                                .getSingleResult()),
                agreeing(
                        "a supertype",
                        em -> em.createQuery("select n from Novel n", Numbered.class)
                                .getResultList()),
                agreeing(
                        "a class without new",
                        em -> em.createQuery("select b.title, b.pages from Book b", Summary.class)
                                .getResultList()),
                agreeing(
                        "a class that takes the entity",
                        em -> em.createQuery("select b, b.author from Book b", Pair.class)
                                .getResultList()),
                agreeing("maps and lists", em -> new Object[] {
                    em.createQuery("select b.id as id, b.title as title from Book b", Map.class)
                            .getResultList(),
                    em.createQuery("select b.id, b.title from Book b", List.class)
                            .getResultList()
                }),
                agreeing("a tuple", em -> {
                    Tuple tuple = em.createQuery(
                                    "select b.title as name, b.author, b.stock + 1 as more from Book b where b.id = 1",
                                    Tuple.class)
                            .getSingleResult();
                    return new Object[] {
                        tuple,
                        tuple.get("name"),
                        tuple.get(2, Integer.class),
                        tuple.get(tuple.getElements().get(1)),
                        new InOrder(tuple.getElements().stream()
                                .map(element -> element.getAlias() + " " + element.getJavaType())
                                .toList())
                    };
                }),
                agreeing("a stream", em -> {
                    try (Stream<Book> books =
                            em.createQuery(BY_ID, Book.class).setFirstResult(1).getResultStream()) {
                        return new InOrder(books.limit(4)
                                .map(book -> book + " " + em.contains(book))
                                .toList());
                    }
                }),
                agreeing("a stream whose entities are changed and let go", em -> {
                    try (Stream<Book> books = em.createQuery("from Book where stock < 5 order by stock", Book.class)
                            .getResultStream()) {
                        books.forEach(book -> {
                            book.stock++;
                            em.flush();
                            em.clear();
                        });
                    }
                    return Both.contents(em);
                }),
                agreeing("a stream of tuples and nulls", em -> new Object[] {
                    em.createQuery("select b.pages from Book b")
                            .getResultStream()
                            .toList(),
                    em.createQuery("select b.pages, b from Book b", Tuple.class)
                            .getResultStream()
                            .toList()
                }),
                failing(
                        "no result",
                        NoResultException.class,
                        em -> em.createQuery("from Book where id = 99").getSingleResult()),
                failing(
                        "several results",
                        NonUniqueResultException.class,
                        em -> em.createQuery(BY_ID).getSingleResult()),
                failing(
                        "several results or null",
                        NonUniqueResultException.class,
                        em -> em.createQuery(BY_ID).getSingleResultOrNull()),
                failing("bad syntax", IllegalArgumentException.class, em -> em.createQuery("select b frm Book b")),
                failing(
                        "a bad name",
                        IllegalArgumentException.class,
                        em -> em.createQuery("select b.tilte from Book b")),
                failing(
                        "another entity's class",
                        RuntimeException.class,
                        em -> em.createQuery(BY_ID, Author.class).getResultList()),
                failing(
                        "a negative start",
                        IllegalArgumentException.class,
                        em -> em.createQuery(BY_ID).setFirstResult(-1)),
                failing(
                        "a negative limit",
                        IllegalArgumentException.class,
                        em -> em.createQuery(BY_ID).setMaxResults(-1)),
                failing(
                        "no such alias",
                        IllegalArgumentException.class,
                        em -> em.createQuery(BY_ID, Tuple.class)
                                .getResultList()
                                .get(0)
                                .get("x")),
                failing(
                        "a division by zero",
                        PersistenceException.class,
                        em -> em.createQuery("select b.pages / b.stock from Book b")
                                .getResultList()),
                failing(
                        "a class that it is not",
                        PersistenceException.class,
                        em -> em.createQuery(BY_ID).unwrap(String.class)));
    }

    @TestFactory
    @SuppressWarnings("deprecation")
    Stream<DynamicTest> parameters() {
        String text = "select b from Book b where b.pages > :pages and b.author = :author and b.title in :titles";
        return Stream.of(
                agreeing("what they tell", em -> {
                    Query query = em.createQuery(text).setParameter("pages", 1);
                    Parameter<Integer> pages = query.getParameter("pages", Integer.class);
                    return new Object[] {
                        query.getParameters().stream().map(Parameter::getName).toList(),
                        pages.getPosition(),
                        pages.getParameterType(),
                        query.getParameter("author").getParameterType(),
                        query.isBound(pages),
                        query.isBound(query.getParameter("titles")),
                        query.getParameterValue(pages)
                    };
                }),
                agreeing("positions", em -> {
                    Query query = em.createQuery("from Book where id between ?2 and ?1 or stock = ?1")
                            .setParameter(1, 4)
                            .setParameter(2, 3L);
                    return new Object[] {
                        query.getResultList(),
                        query.getParameter(2).getName(),
                        query.getParameterValue(2),
                        query.setParameter(1, 9).getResultList()
                    };
                }),
                agreeing(
                        "a text for a number",
                        em -> em.createQuery("from Book where id = ?1")
                                .setParameter(1, "2")
                                .getResultList()),
                agreeing(
                        "null",
                        em -> em.createQuery("from Book where :p is null or pages = :p")
                                .setParameter("p", null)
                                .getResultList()),
                agreeing(
                        "one value for a list",
                        em -> em.createQuery("from Book b where b.title in (:titles)")
                                .setParameter("titles", "Ash")
                                .getResultList()),
                agreeing(
                        "a reference",
                        em -> em.createQuery("from Book where author = ?1")
                                .setParameter(1, em.getReference(Author.class, 2L))
                                .getResultList()),
                agreeing(
                        "a temporal type",
                        em -> em.createQuery("from Book where added < ?1")
                                .setParameter(
                                        1,
                                        new java.util.GregorianCalendar(2023, Calendar.MARCH, 3, 23, 0).getTime(),
                                        TemporalType.DATE)
                                .getResultList()),
                failing(
                        "an unknown name",
                        IllegalArgumentException.class,
                        em -> em.createQuery(text).setParameter("page", 1)),
                failing(
                        "an unknown position",
                        IllegalArgumentException.class,
                        em -> em.createQuery(text).setParameter(1, 1)),
                failing(
                        "another type",
                        IllegalArgumentException.class,
                        em -> em.createQuery(text).setParameter("pages", Status.LOST)),
                failing(
                        "another entity",
                        IllegalArgumentException.class,
                        em -> em.createQuery(text).setParameter("author", em.find(Book.class, 1L))),
                failing(
                        "asked for as another type",
                        IllegalArgumentException.class,
                        em -> em.createQuery(text).getParameter("pages", String.class)),
                failing(
                        "the value of an unbound one",
                        IllegalStateException.class,
                        em -> em.createQuery(text).getParameterValue("pages")),
                failing(
                        "run while unbound",
                        RuntimeException.class,
                        em -> em.createQuery(text).getResultList()),
                failing(
                        "an entity that was never persisted",
                        IllegalStateException.class,
                        em -> em.createQuery("from Book where author = ?1")
                                .setParameter(1, new Author())
                                .getResultList()));
    }

    @TestFactory
    Stream<DynamicTest> thePersistenceContext() {
        String lost = "select b from Book b where b.stock = 77";
        return Stream.of(
                agreeing("a change is flushed first", em -> {
                    em.find(Book.class, 1L).stock = 77;
                    return em.createQuery(lost).getResultList();
                }),
                agreeing("so is one across a link, and one to a collection", em -> {
                    em.find(Author.class, 2L).name = "Zoe";
                    Object byName = em.createQuery("select b.id from Book b where b.author.name = 'Zoe'")
                            .getResultList();
                    em.find(Shelf.class, 3L).books.add(em.find(Book.class, 12L));
                    return new Object[] {
                        byName,
                        em.createQuery("select b.id from Book b where b.shelves is not empty")
                                .getResultList()
                    };
                }),
                agreeing("but not in the mode COMMIT", em -> {
                    em.find(Book.class, 1L).stock = 77;
                    Query query = em.createQuery(lost);
                    return new Object[] {
                        query.getFlushMode(),
                        query.setFlushMode(FlushModeType.COMMIT).getResultList()
                    };
                }),
                agreeing("nor for a query of other entities", em -> {
                    em.find(Book.class, 1L).stock = 77;
                    em.createQuery("from Country").getResultList();
                    return em.createQuery(lost)
                            .setFlushMode(FlushModeType.COMMIT)
                            .getResultList()
                            .size();
                }),
                agreeing("an update flushes, and leaves managed objects as they are", em -> {
                    Book book = em.find(Book.class, 1L);
                    book.stock = 77;
                    int count = em.createQuery("update Book set stock = 78 where stock = 77")
                            .executeUpdate();
                    return new Object[] {
                        count,
                        em.createQuery("from Book where stock = 78", Book.class).getSingleResult().stock,
                        Both.contents(em)
                    };
                }),
                agreeing(
                        "a fetch join loads its collections",
                        em -> loaded(
                                em,
                                em.createQuery(
                                        "select a from Author a join fetch a.books b left join fetch b.shelves where a.id = 2",
                                        Author.class))),
                agreeing(
                        "a plain join does not",
                        em -> loaded(
                                em,
                                em.createQuery("select a from Author a join a.books b where a.id = 2", Author.class))),
                agreeing(
                        "a range of a fetch join is one of entities",
                        em -> new InOrder(em.createQuery(
                                        "select a from Author a left join fetch a.books order by a.id", Author.class)
                                .setFirstResult(1)
                                .setMaxResults(2)
                                .getResultStream()
                                .map(author -> author + " " + author.books.size())
                                .toList())),
                agreeing(
                        "a load graph",
                        em -> loaded(
                                em,
                                em.createQuery("from Author where id = 2", Author.class)
                                        .setHint("jakarta.persistence.loadgraph", em.getEntityGraph("Author.books")))),
                agreeing("a fetch graph with a subgraph", em -> {
                    EntityGraph<Author> graph = em.createEntityGraph(Author.class);
                    graph.addSubgraph("books").addAttributeNodes("shelves");
                    return loaded(
                            em,
                            em.createQuery("from Author where id = 2", Author.class)
                                    .setHint("jakarta.persistence.fetchgraph", graph));
                }),
                agreeing("changes to read-only results are not written", em -> {
                    Book managed = em.find(Book.class, 1L);
                    em.createQuery(BY_ID, Book.class)
                            .setHint("org.hibernate.readOnly", "true")
                            .getResultList()
                            .forEach(book -> book.stock = 77);
                    return new Object[] {managed, em.createQuery(lost).getResultList()};
                }),
                agreeing("a lock mode", em -> {
                    TypedQuery<Book> query = em.createQuery("from Book where id = 2", Book.class)
                            .setLockMode(LockModeType.PESSIMISTIC_WRITE);
                    return new Object[] {query.getLockMode(), em.getLockMode(query.getSingleResult())};
                }),
                agreeing("a lock mode that raises the version", em -> {
                    em.createQuery("from Book where id = 2")
                            .setLockMode(LockModeType.PESSIMISTIC_FORCE_INCREMENT)
                            .getResultList();
                    return Both.contents(em);
                }),
                agreeing(
                        "a lock mode on values",
                        em -> em.createQuery("select b.title from Book b where b.id < 3")
                                .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                                .getResultList()),
                agreeing("hints and settings", em -> {
                    Query query = em.createQuery(BY_ID)
                            .setHint("unknown", 1)
                            .setHint("org.hibernate.fetchSize", 5)
                            .setHint("jakarta.persistence.query.timeout", 60_000);
                    return new Object[] {
                        query.getTimeout() != null,
                        query.getFirstResult(),
                        query.getMaxResults(),
                        query.getLockMode(),
                        query.getResultList().size()
                    };
                }));
    }

    @TestFactory
    Stream<DynamicTest> changes() {
        return Stream.of(
                failing(
                        "results of an update",
                        IllegalStateException.class,
                        em -> em.createQuery("update Book set stock = 1").getResultList()),
                failing(
                        "a select as an update",
                        IllegalStateException.class,
                        em -> em.createQuery(BY_ID).executeUpdate()),
                failing(
                        "a lock mode",
                        IllegalStateException.class,
                        em -> em.createQuery("delete from Copy").setLockMode(LockModeType.PESSIMISTIC_WRITE)),
                failing(
                        "a result class",
                        IllegalArgumentException.class,
                        em -> em.createQuery("delete from Copy", Copy.class)),
                violation("update Book set title = null"),
                violation("update Book set stock = null"),
                violation("update Book set title = concat(title, ' and a long, long subtitle')"),
                violation("update Book set price = price * 10000"),
                violation("update Book set isbn = 'same'"),
                violation("delete from Author where id = 2"),
                violation("delete from Country"),
                violation("delete from Book where id = 1"));
    }

    @TestFactory
    Stream<DynamicTest> names() {
        return Stream.of(
                agreeing(
                        "a declared query",
                        em -> em.createNamedQuery("Author.called", Author.class)
                                .setParameter("name", "Ann")
                                .getResultList()),
                agreeing("its hints and its lock mode", em -> new Object[] {
                    em.createNamedQuery("Author.names").getTimeout() != null,
                    em.createNamedQuery("Book.locked").getLockMode()
                }),
                agreeing(
                        "as tuples",
                        em -> em.createNamedQuery("Author.names", Tuple.class).getResultList()),
                agreeing(
                        "an update",
                        em -> List.of(
                                em.createNamedQuery("Author.rename")
                                        .setParameter(1, 1L)
                                        .setParameter(2, "Eve")
                                        .executeUpdate(),
                                Both.contents(em))),
                agreeing(
                        "a reference",
                        em -> em.createQuery(em.getEntityManagerFactory()
                                        .getNamedQueries(String.class)
                                        .get("Author.names"))
                                .getResultList()),
                agreeing("one that is added keeps its settings and not its arguments", em -> {
                    Query first = em.createQuery("from Book where id > :id order by id")
                            .setParameter("id", 1L)
                            .setMaxResults(2);
                    em.getEntityManagerFactory().addNamedQuery("added", first);
                    first.setMaxResults(5);
                    Query again = em.createNamedQuery("added");
                    return new Object[] {
                        again.isBound(again.getParameter("id")),
                        again.setParameter("id", 4L).getResultList()
                    };
                }),
                agreeing("a criteria query that is added", em -> {
                    CriteriaQuery<Book> query = em.getCriteriaBuilder().createQuery(Book.class);
                    em.getEntityManagerFactory()
                            .addNamedQuery(
                                    "built",
                                    em.createQuery(query.where(
                                            query.from(Book.class).get("stock").equalTo(2))));
                    return em.createNamedQuery("built", Book.class).getResultList();
                }),
                failing("an unknown name", IllegalArgumentException.class, em -> em.createNamedQuery("Author.caled")));
    }

    @Test
    void aListMayBeTestedForNull() {
        for (String test : List.of(":ids is null", "coalesce(:ids, null) is null")) {
            Query query = Both.LARCH.createQuery("select count(b) from Book b where " + test + " or b.id in :ids");

            assertThat(query.setParameter("ids", null).getSingleResult()).isEqualTo(12L);
            assertThat(query.setParameter("ids", List.of(1L, 2L)).getSingleResult())
                    .isEqualTo(2L);
        }
    }

    @Test
    void aStreamLoadsOnlyTheEntitiesThatAreTakenFromIt() {
        Both.on(Both.LARCH, em -> {
            try (Stream<Book> books = em.createQuery("from Book where id > 10 order by id", Book.class)
                    .getResultStream()) {
                Iterator<Book> each = books.iterator();
                assertThat(each.next().stock).isEqualTo(2);
                em.createQuery("update Book set stock = 40").executeUpdate();
                return assertThat(each.next().stock).isEqualTo(40).actual();
            }
        });
    }

    @Test
    void changesAndLocksNeedATransaction() {
        for (EntityManager em : List.of(Both.HIBERNATE, Both.LARCH)) {
            assertThatThrownBy(() -> em.createQuery("delete from Copy").executeUpdate())
                    .isInstanceOf(TransactionRequiredException.class);
            assertThatThrownBy(() -> em.createNamedQuery("Book.locked").getResultList())
                    .isInstanceOf(TransactionRequiredException.class);
            try (Stream<Book> books = em.createQuery(BY_ID, Book.class).getResultStream()) {
                assertThat(books).hasSize(12);
            }
            em.clear();
        }
    }

    @Test
    void aQueryOfAClosedEntityManagerIsRefused() {
        for (EntityManager shared : List.of(Both.HIBERNATE, Both.LARCH)) {
            EntityManager em = shared.getEntityManagerFactory().createEntityManager();
            Query query = em.createQuery(BY_ID);
            em.close();

            assertThatThrownBy(query::getResultList).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(() -> em.createQuery(BY_ID)).isInstanceOf(IllegalStateException.class);
        }
    }

    @Test
    void aQueryStopsAtItsTimeoutAndLeavesItsTransactionUsable() {
        String endless =
                "select sum(a.id + b.id + c.id + d.id + e.id + f.id + g.id + h.id + i.id) from Book a, Book b, Book c, Book d, Book e, Book f, Book g, Book h, Book i";

        Both.on(Both.LARCH, em -> {
            assertThatThrownBy(() -> em.createQuery(endless).setTimeout(20).getResultList())
                    .isInstanceOf(QueryTimeoutException.class);
            return assertThat(em.getTransaction().getRollbackOnly()).isFalse().actual();
        });
    }

    @Test
    void theTimeThatAStreamsConsumerTakesDoesNotCountTowardItsTimeout() {
        Query query = Both.LARCH
                .createQuery("select a.id + d.id from Book a, Book b, Book c, Book d")
                .setTimeout(500);
        long taken = 0;
        try (Stream<?> rows = query.getResultStream()) {
            for (Iterator<?> each = rows.iterator(); each.hasNext(); each.next()) {
                if (taken++ == 0) {
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(600));
                }
            }
        }

        assertThat(taken).isEqualTo(12 * 12 * 12 * 12);
    }

    @Test
    void aLockedQueryHoldsOffAnotherUntilItsTimeout() {
        for (String text : List.of("from Book where id = 3", "select title from Book where id = 3")) {
            Both.on(Both.LARCH, em -> {
                em.createQuery(text).setLockMode(LockModeType.PESSIMISTIC_WRITE).getResultList();
                return java.util.concurrent.CompletableFuture.supplyAsync(() -> {
                            try (EntityManager other =
                                    em.getEntityManagerFactory().createEntityManager()) {
                                return Both.on(
                                        other,
                                        second -> assertThatThrownBy(() -> second.createQuery("from Book where id < 5")
                                                        .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                                                        .setHint("jakarta.persistence.lock.timeout", 0)
                                                        .getResultList())
                                                .isInstanceOf(LockTimeoutException.class)
                                                .actual());
                            }
                        })
                        .join();
            });
        }
    }

    @Entity(name = "Broken")
    @NamedQuery(name = "Broken.first", query = "select b.nmae from Broken b")
    @NamedQuery(name = "Broken.second", query = "select b from Broken b", resultClass = String.class)
    static class Broken {
        @Id
        Long id;

        String name;
    }

    @Test
    void allNamedQueriesThatCannotWorkStopTheStart() {
        assertThatThrownBy(() -> Provider.LARCH.open(List.of(Broken.class)))
                .hasMessageContainingAll("Broken.first", "Did you mean \"name\"?", "Broken.second");
    }

    private static DynamicTest violation(String statement) {
        return failing(
                statement,
                PersistenceException.class,
                em -> em.createQuery(statement).executeUpdate());
    }

    private static Object loaded(EntityManager em, TypedQuery<Author> query) {
        PersistenceUnitUtil unit = em.getEntityManagerFactory().getPersistenceUnitUtil();
        Author author = query.getSingleResult();
        return new Object[] {
            unit.isLoaded(author, "books"),
            author.books.stream()
                    .map(book -> book + " " + unit.isLoaded(book, "shelves"))
                    .toList()
        };
    }
}
