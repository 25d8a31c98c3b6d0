package dev.larchdb.jpa.query;

import static dev.larchdb.jpa.query.Both.agreeing;
import static dev.larchdb.jpa.query.Both.failing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.data.domain.Sort.Order.asc;
import static org.springframework.data.domain.Sort.Order.desc;

import dev.larchdb.jpa.internal.spring.QueryTexts;
import dev.larchdb.jpa.query.Library.*;
import dev.larchdb.jpa.query.Outcome.InOrder;
import jakarta.persistence.EntityManager;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.domain.JpaSort;
import org.springframework.data.jpa.domain.PredicateSpecification;
import org.springframework.data.jpa.domain.Specification;
import org.springframework.data.jpa.domain.UpdateSpecification;
import org.springframework.data.jpa.repository.query.DefaultJpaQueryMethodFactory;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactory;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** All that the stock Spring Data JPA asks of a provider's queries. */
class RepositoriesTest {
    private static final Map<List<Object>, Object> REPOSITORIES = new HashMap<>();
    private static final Pageable SECOND = PageRequest.of(1, 2, Sort.by(desc("pages"), asc("id")));
    private static final Specification<Book> IN_STOCK = (book, query, cb) -> cb.gt(book.get("stock"), 0);

    @TestFactory
    Stream<DynamicTest> derivedQueries() {
        return Stream.of(
                books("between", books -> books.findByPagesBetweenOrStockLessThan(200, 300, 1)),
                books("bounds", books -> books.findByPagesGreaterThanEqualAndRatingLessThanEqual(200, 1.5)),
                books(
                        "after and before",
                        books -> books.findByPublishedAfterAndSeenBefore(
                                LocalDate.of(2021, 1, 2), LocalDateTime.of(2024, 1, 9, 0, 0))),
                books(
                        "an old date",
                        books -> books.findByAddedAfter(java.sql.Timestamp.valueOf("2023-03-09 12:00:00"))),
                books("equal, also to null", books -> new Object[] {
                    books.findByPages(100),
                    books.findByPages(null),
                    books.findByPagesNot(100),
                    books.findByPagesNot(null)
                }),
                books("null", Books::findByAuthorIsNullOrSizeIsNull),
                books("like", books -> books.findByTitleLikeOrTitleNotLike("_sh", "%r%")),
                books("start and end", books -> books.findByTitleStartingWithOrTitleEndingWithAllIgnoreCase("a", "CH")),
                books("wildcards as text", books -> new Object[] {
                    books.findByTitleContaining("%"),
                    books.findByTitleContaining("_"),
                    books.findByTitleNotContainingIgnoreCase("A")
                }),
                books("in", books -> new Object[] {
                    books.findByTitleInIgnoreCase(List.of("ASH")),
                    books.findByStatusInAndLevelNotIn(Set.of(Status.LOST, Status.ORDERED), Level.HARD),
                    books.findByIdNotIn(List.of())
                }),
                books("true and false", Books::findByInPrintTrueAndSignedFalse),
                books("empty", Books::findByTagsIsEmptyOrShelvesIsNotEmpty),
                books("members", books -> new Object[] {
                    books.findByTagsContainingAndTagsNotContaining("old", "new"),
                    books.findByTagsIn(List.of("old", "rare"))
                }),
                books("through collections", books ->
                        new Object[] {books.findDistinctByShelvesRoom("hall"), books.findByReviewsCriticName("Ann")}),
                books("through links", books -> new Object[] {
                    books.findByAuthorAddressCountryName("France"), books.findByAuthorIdOrAuthorMentorName(1L, "bob")
                }),
                agreeing("entities", em -> new Object[] {
                    of(em, Books.class).findByAuthor(em.find(Author.class, 2L)),
                    of(em, Books.class).findByShelvesContains(em.find(Shelf.class, 1L))
                }),
                books("sorts and limits", books -> new Object[] {
                    new InOrder(books.findTop3ByOrderByPriceDescIdAsc()),
                    new InOrder(books.findBySizeWidth(
                            11, Sort.by(asc("author.name").ignoreCase().nullsLast(), desc("id")), Limit.of(5)))
                }),
                books("one", books ->
                        new Object[] {books.findByIsbn("i2"), books.findByIsbn("none"), books.findByStock(9)}),
                failing(
                        "several for one",
                        RuntimeException.class,
                        em -> of(em, Books.class).findByStock(1)),
                books("a stream", books -> {
                    TransactionSynchronizationManager.setActualTransactionActive(true);
                    try (Stream<Book> found = books.streamByBinding(Binding.CLOTH)) {
                        return found.toList();
                    } finally {
                        TransactionSynchronizationManager.setActualTransactionActive(false);
                    }
                }),
                books("a page and a slice", books -> new Object[] {
                    shown(books.findByStockGreaterThan(0, SECOND)), shown(books.readByStockGreaterThan(0, SECOND))
                }),
                books(
                        "windows",
                        books -> Stream.of(ScrollPosition.keyset(), ScrollPosition.offset())
                                .map(start -> scrolled(
                                        start,
                                        position -> books.findFirst4ByIdGreaterThan(
                                                1,
                                                Sort.by(desc("stock"), asc("binding"))
                                                        .and(Sort.by("id")),
                                                position)))
                                .toList()),
                books("projections", books -> new Object[] {
                    books.findByLevel(Level.EASY, Summary.class),
                    titled(books.findByLevel(Level.EASY, Books.Titled.class)),
                    books.findByLevel(Level.EASY, Books.WithAuthor.class).stream()
                            .map(book ->
                                    book == null ? "none" : book.getAuthor().getName())
                            .toList()
                }),
                books("count and exists", books -> new Object[] {
                    books.countDistinctByTagsIn(List.of("old", "rare")),
                    books.existsByTitle("Ivy"),
                    books.existsByTitle("ivy")
                }),
                books("delete", books -> new Object[] {books.deleteByIdGreaterThan(10), books.count()}),
                agreeing("a graph and a lock", em -> {
                    Book book = of(em, Books.class).getByTitle("Cedar");
                    return new Object[] {
                        em.getLockMode(book),
                        em.getEntityManagerFactory().getPersistenceUnitUtil().isLoaded(book, "shelves")
                    };
                }));
    }

    @TestFactory
    Stream<DynamicTest> declaredQueries() {
        return Stream.of(
                books("a named query, also in pages", books ->
                        new Object[] {books.longerThan(300), shown(books.longerThan(100, PageRequest.of(1, 2)))}),
                books("wildcards and an optional filter", books -> new Object[] {
                    shown(books.search("r", null, SECOND)), shown(books.search("", Status.AVAILABLE, SECOND))
                }),
                books("a fetch join with a count query", books -> shown(books.writtenBy("bob", SECOND))),
                books(
                        "an expression and no alias",
                        books -> shown(books.longerThanThis(books.findById(1L).orElseThrow(), SECOND))),
                books(
                        "an interface",
                        books -> shown(books.titles(SECOND).map(each -> each.getTitle() + each.getPages()))),
                books("a record without new", books -> new Object[] {books.summaries(), books.summariesOfEntities()}),
                books(
                        "maps, sorted by an alias",
                        books -> new InOrder(books.worth(PageRequest.of(0, 2, Sort.by("worth", "stock")))
                                .getContent())),
                books("arrays", Books::kinds),
                books(
                        "sorts by a join and by a function",
                        books -> new InOrder(books.all(Sort.by("a.name")
                                .and(JpaSort.unsafe(Sort.Direction.DESC, "length(b.title)"))
                                .and(Sort.by("id"))))),
                books("a truth", books -> List.of(books.has("IVY"), books.has("oak"))),
                agreeing("an update", em -> List.of(of(em, Books.class).restock(3, 1, 2), Both.contents(em))));
    }

    @TestFactory
    Stream<DynamicTest> inheritedMethods() {
        return Stream.of(
                books("all", books -> new Object[] {
                    books.findAll(),
                    books.findAllById(List.of(2L, 99L)),
                    books.count(),
                    books.existsById(3L),
                    shown(books.findAll(SECOND))
                }),
                books(
                        "sorted through a link",
                        books -> new InOrder(books.findAll(Sort.by(
                                desc("author.mentor.name"), asc("title").ignoreCase(), asc("size.width"), asc("id"))))),
                books(
                        "sorted by a function",
                        books -> new InOrder(
                                books.findAll(JpaSort.unsafe("length(title)").and(Sort.by("id"))))),
                books("deletes in a batch", books -> {
                    books.deleteAllByIdInBatch(List.of(12L));
                    books.deleteAllInBatch(books.findAllById(List.of(11L)));
                    return books.findAll();
                }),
                agreeing("an id class", em -> {
                    Books.Loans loans = of(em, Books.Loans.class);
                    Object[] before = {
                        loans.count(),
                        loans.existsById(new LoanId(1L, 2)),
                        loans.existsById(new LoanId(1L, 3)),
                        loans.findByBookIdAndTurnGreaterThan(2L, 1),
                        loans.countByBookTitle("Ash"),
                        shown(loans.findAll(PageRequest.of(1, 2, Sort.by("turn", "borrower", "book.id")))),
                        loans.exists((loan, cb) -> cb.equal(loan.get("book").get("id"), 3))
                    };
                    loans.deleteAll(loans.findAllById(List.of(new LoanId(3L, 1), new LoanId(2L, 2))));
                    return new Object[] {before, loans.findAll()};
                }),
                agreeing("an embedded id", em -> {
                    Books.Copies copies = of(em, Books.Copies.class);
                    Object[] before = {
                        copies.count(),
                        copies.existsById(new CopyId(1L, 2)),
                        new InOrder(copies.findByIdPlaceOrderByIdBookIdDesc(1)),
                        copies.existsByWear(2),
                        new InOrder(copies.findAll(Sort.by("id").descending()))
                    };
                    copies.deleteAllByIdInBatch(List.of(new CopyId(1L, 0), new CopyId(2L, 2)));
                    return new Object[] {
                        before, copies.findAllById(List.of(new CopyId(1L, 0), new CopyId(1L, 1))), copies.count()
                    };
                }));
    }

    @TestFactory
    Stream<DynamicTest> specifications() {
        Specification<Book> tagged = (book, query, cb) -> {
            query.distinct(true);
            return book.join("tags").in("old", "rare");
        };
        PredicateSpecification<Book> lost = (book, cb) -> cb.equal(book.get("status"), Status.LOST);
        return Stream.of(
                books(
                        "combined",
                        books -> books.findAll(
                                Specification.not(IN_STOCK).or(lost).and(Specification.unrestricted()))),
                books("a page of a distinct join", books -> shown(books.findAll(tagged.and(IN_STOCK), SECOND))),
                books("count, exists and one", books -> new Object[] {
                    books.count(tagged),
                    books.exists(lost),
                    books.findOne(lost.and((book, cb) -> cb.lt(book.get("id"), 3)))
                }),
                failing(
                        "several for one",
                        RuntimeException.class,
                        em -> of(em, Books.class).findOne(lost)),
                books("fluent forms", books -> new Object[] {
                    books.findBy(
                            IN_STOCK, query -> query.sortBy(Sort.by("title")).firstValue()),
                    books.findBy(
                            IN_STOCK, query -> shown(query.project("author").page(SECOND))),
                    books.findBy(IN_STOCK, query -> shown(query.slice(SECOND))),
                    books.findBy(
                            IN_STOCK,
                            query -> query.sortBy(Sort.by("id")).limit(3).stream()
                                    .toList()),
                    books.findBy(IN_STOCK, query -> List.of(query.count(), query.exists()))
                }),
                books("fluent projections", books -> new Object[] {
                    books.findBy(IN_STOCK, query -> query.as(Summary.class).all()),
                    books.findBy(
                            IN_STOCK,
                            query -> titled(query.as(Books.Titled.class).all()))
                }),
                books(
                        "fluent windows",
                        books -> scrolled(
                                ScrollPosition.keyset(),
                                position -> books.findBy(
                                        IN_STOCK,
                                        query -> query.sortBy(Sort.by("stock", "title"))
                                                .limit(3)
                                                .scroll(position)))),
                agreeing("an update and a delete", em -> {
                    Books books = of(em, Books.class);
                    return List.of(
                            books.update(UpdateSpecification.<Book>update((book, update, cb) -> update.set("stock", 9))
                                    .where(lost)),
                            books.delete((book, cb) -> cb.isNull(book.get("author"))),
                            Both.contents(em));
                }),
                books("an example", books -> {
                    Book probe = new Book();
                    probe.title = "A";
                    probe.author = new Author();
                    probe.author.address = new Address();
                    probe.author.address.city = "oslo";
                    ExampleMatcher loosely = ExampleMatcher.matchingAny()
                            .withIgnoreCase()
                            .withIgnorePaths("stock")
                            .withStringMatcher(ExampleMatcher.StringMatcher.CONTAINING);
                    return new Object[] {
                        books.findAll(Example.of(probe, loosely)),
                        books.count(Example.of(probe)),
                        shown(books.findAll(Example.of(probe, loosely), SECOND))
                    };
                }),
                books("an example of a subtype", books -> {
                    Novel probe = new Novel();
                    probe.stock = 1;
                    probe.hero = "Kai";
                    probe.size = new Size(11, null);
                    probe.status = Status.AVAILABLE;
                    return new Object[] {books.findAll(Example.of(probe)), books.exists(Example.of(probe))};
                }),
                books("a predicate of Querydsl", books -> {
                    QLibrary_Book book = QLibrary_Book.book;
                    return new Object[] {
                        shown(books.findAll(book.pages.gt(100), SECOND)),
                        books.exists(book.title.eq("Ivy")),
                        new InOrder((List<?>) books.findAll(book.title.containsIgnoreCase("a"), book.title.desc()))
                    };
                }));
    }

    /** Hibernate fails on this one. */
    @Test
    void existsWorksWithAnAssociationInTheId() {
        assertThat(of(Both.LARCH, Books.Loans.class).existsByBorrower("Kim")).isTrue();
        assertThat(of(Both.LARCH, Books.Loans.class).existsByBorrower("Max")).isFalse();
        Both.LARCH.clear();
    }

    private static DynamicTest books(String name, Function<Books, Object> work) {
        return agreeing(name, em -> work.apply(of(em, Books.class)));
    }

    private static <R> R of(EntityManager em, Class<R> repository) {
        return repository.cast(REPOSITORIES.computeIfAbsent(List.of(em, repository), key -> {
            JpaRepositoryFactory factory = new JpaRepositoryFactory(em);
            if (em == Both.LARCH) {
                // As the auto-configuration does.
                factory.setQueryMethodFactory(new DefaultJpaQueryMethodFactory(new QueryTexts()));
            }
            return factory.getRepository(repository);
        }));
    }

    private static Object shown(Slice<?> slice) {
        return new Object[] {
            new InOrder(slice.getContent()),
            slice.hasNext(),
            slice instanceof Page<?> page ? page.getTotalElements() : null
        };
    }

    private static Object titled(List<Books.Titled> all) {
        return all.stream().map(each -> each.getTitle() + each.getPages()).toList();
    }

    private static Object scrolled(ScrollPosition start, Function<ScrollPosition, Window<?>> read) {
        return new InOrder(Stream.<Window<?>>iterate(
                        read.apply(start),
                        Objects::nonNull,
                        window -> window.hasNext() ? read.apply(window.positionAt(window.size() - 1)) : null)
                .limit(20)
                .map(window -> new InOrder(window.getContent()))
                .toList());
    }
}
