package dev.larchdb.jpa.query;

import static dev.larchdb.jpa.query.Both.agreeing;
import static dev.larchdb.jpa.query.Both.failing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.jpa.internal.criteria.CriteriaStatement;
import dev.larchdb.jpa.query.Library.*;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Tuple;
import jakarta.persistence.TypedQuery;
import jakarta.persistence.criteria.CommonAbstractCriteria;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaBuilder.Trimspec;
import jakarta.persistence.criteria.CriteriaDelete;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.CriteriaUpdate;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Join;
import jakarta.persistence.criteria.JoinType;
import jakarta.persistence.criteria.ListJoin;
import jakarta.persistence.criteria.LocalDateField;
import jakarta.persistence.criteria.LocalDateTimeField;
import jakarta.persistence.criteria.MapJoin;
import jakarta.persistence.criteria.Nulls;
import jakarta.persistence.criteria.ParameterExpression;
import jakarta.persistence.criteria.Path;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Root;
import jakarta.persistence.criteria.Selection;
import jakarta.persistence.criteria.Subquery;
import jakarta.persistence.metamodel.EntityType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Each part of the Criteria API gives what it gives in Hibernate. */
@SuppressWarnings({"deprecation", "JavaUtilDate"}) // Programs still call multiselect.
class CriteriaTest {
    private interface Part<X, R> {
        R of(CriteriaBuilder cb, CriteriaQuery<Object> query, Root<X> root);
    }

    @TestFactory
    Stream<DynamicTest> predicates() {
        return Stream.of(
                where(
                        "equal",
                        (cb, q, b) -> cb.or(
                                cb.equal(b.get("title"), "Ash"),
                                cb.equal(b.get("pages"), cb.literal(300)),
                                b.get("stock").equalTo(b.get("id")))),
                where(
                        "not equal",
                        (cb, q, b) -> cb.and(
                                cb.notEqual(b.get("status"), Status.LOST),
                                b.get("level").notEqualTo(Level.EASY))),
                where(
                        "a number of another type",
                        (cb, q, b) ->
                                cb.or(cb.equal(b.get("id"), 3), cb.gt(b.get("price"), 10), cb.lt(b.get("rating"), 1))),
                where(
                        "ranges",
                        (cb, q, b) -> cb.and(
                                cb.ge(b.get("pages"), 200),
                                cb.le(b.get("pages"), 300),
                                cb.greaterThan(b.get("title"), "B"))),
                where(
                        "between",
                        (cb, q, b) ->
                                cb.between(b.get("published"), LocalDate.of(2021, 1, 2), LocalDate.of(2022, 5, 10))),
                where(
                        "not between",
                        (cb, q, b) -> cb.between(b.get("pages"), cb.literal(200), cb.prod(b.get("stock"), 200))
                                .not()),
                where(
                        "old dates",
                        (cb, q, b) -> cb.lessThanOrEqualTo(
                                b.<Date>get("added"),
                                new Date(java.sql.Timestamp.valueOf("2023-03-05 12:00:00")
                                        .getTime()))),
                where(
                        "null",
                        (cb, q, b) -> cb.or(
                                cb.isNull(b.get("author")),
                                cb.not(b.get("pages").isNotNull()))),
                where(
                        "equal to null",
                        (cb, q, b) -> cb.or(cb.equal(b.get("pages"), (Object) null), cb.equal(b.get("id"), 1))),
                where("true", (cb, q, b) -> cb.or(cb.isTrue(b.get("inPrint")), cb.isFalse(b.get("signed")))),
                where("a boolean attribute", (cb, q, b) -> cb.and(b.get("inPrint"), cb.not(b.get("signed")))),
                where(
                        "empty junctions",
                        (cb, q, b) -> cb.or(
                                cb.disjunction(),
                                cb.conjunction().not(),
                                cb.and(cb.conjunction(), cb.gt(b.get("id"), 9)))),
                where("nothing", (cb, q, b) -> null),
                where(
                        "like",
                        (cb, q, b) ->
                                cb.or(cb.like(cb.lower(b.get("title")), "%sh"), cb.like(b.get("title"), "%!%%", '!'))),
                where(
                        "not like",
                        (cb, q, b) -> cb.notLike(b.get("title"), cb.concat("%", cb.literal("#_%")), cb.literal('#'))),
                where("as text", (cb, q, b) -> cb.like(b.get("pages").as(String.class), "2%")),
                where(
                        "in values",
                        (cb, q, b) -> cb.or(
                                b.get("id").in(1L, 2L),
                                b.get("status").in(Set.of(Status.LOST)),
                                b.get("title").in(cb.literal("Yew"), b.get("isbn")))),
                where(
                        "in one by one",
                        (cb, q, b) -> cb.not(cb.in(b.get("pages")).value(100).value(cb.literal(300)))),
                where(
                        "not in nothing",
                        (cb, q, b) -> b.get("pages").in(List.of()).not()),
                where(
                        "empty collections",
                        (cb, q, b) -> cb.and(cb.isEmpty(b.get("tags")), cb.isNotEmpty(b.get("reviews")))),
                where(
                        "members",
                        (cb, q, b) -> cb.and(
                                cb.isMember("old", b.<Set<String>>get("tags")),
                                cb.isNotMember(cb.literal("new"), b.<Set<String>>get("tags")))),
                where(
                        "paths",
                        (cb, q, b) -> cb.equal(
                                b.get("author").get("address").get("country").get("name"), "Norway")),
                where(
                        "a path through a collection",
                        (cb, q, b) -> cb.and(
                                cb.equal(b.get("shelves").get("room"), "hall"),
                                cb.lt(b.get("shelves").get("id"), 2))),
                where(
                        "texts for numbers",
                        (cb, q, b) -> cb.or(
                                cb.greaterThan(b.get("pages"), "300"),
                                b.get("id").in(List.of("1", "2")),
                                cb.equal(b.get("price"), "12.50"),
                                cb.equal(b.get("isbn"), 1))),
                where(
                        "a time for a date",
                        (cb, q, b) -> cb.greaterThan(b.get("published"), LocalDateTime.of(2022, 5, 10, 5, 0))),
                where("an embedded value", (cb, q, b) -> cb.equal(b.get("size"), new Size(11, 20))),
                where(
                        "type",
                        (cb, q, b) ->
                                cb.or(cb.equal(b.type(), Novel.class), cb.equal(b.type(), cb.literal(Manual.class)))),
                where("types", (cb, q, b) -> b.type().in(List.of(Book.class, Manual.class))),
                where(
                        "treat",
                        (cb, q, b) -> cb.or(
                                cb.equal(cb.treat(b, Novel.class).get("hero"), "Mo"),
                                cb.equal(cb.treat(b, Manual.class).get("topic"), "trees"))),
                where(
                        "now",
                        (cb, q, b) -> cb.and(
                                cb.lessThan(b.get("seen"), cb.localDateTime()),
                                cb.lessThan(b.get("published"), cb.localDate()),
                                cb.lessThan(b.<Date>get("added"), cb.currentTimestamp()))),
                agreeing(
                        "entities as values",
                        em -> books(
                                em,
                                (cb, q, b) -> q.where(cb.or(
                                        cb.equal(b.get("author"), em.find(Author.class, 1L)),
                                        b.in(em.find(Book.class, 11L)),
                                        cb.isMember(em.find(Shelf.class, 2L), b.<Set<Shelf>>get("shelves")))))),
                agreeing("the metamodel's attributes", em -> {
                    EntityType<Book> type = em.getMetamodel().entity(Book.class);
                    return books(
                            em,
                            (cb, q, b) -> q.where(
                                    cb.like(b.get(type.getSingularAttribute("title", String.class)), "%r%"),
                                    cb.equal(b.join(type.getSet("tags", String.class)), "old")));
                }));
    }

    @TestFactory
    Stream<DynamicTest> values() {
        return Stream.of(
                select(
                        "arithmetic",
                        (cb, q, b) -> List.of(
                                cb.sum(b.get("pages"), 1),
                                cb.diff(9, b.get("stock")),
                                cb.prod(b.get("price"), new BigDecimal("1.5")),
                                cb.quot(b.get("pages"), 7),
                                cb.quot(b.get("rating"), 2),
                                cb.mod(b.get("pages"), 7),
                                cb.neg(b.get("stock")),
                                cb.sum(b.get("id"), b.get("stock")))),
                select(
                        "functions of numbers",
                        (cb, q, b) -> List.of(
                                cb.abs(b.get("rating")),
                                cb.sign(b.get("stock")),
                                cb.ceiling(b.get("price")),
                                cb.floor(b.get("rating")),
                                cb.round(b.get("rating"), 1),
                                cb.sqrt(b.get("pages")),
                                cb.exp(b.get("stock")),
                                cb.ln(b.get("pages")),
                                cb.power(b.get("stock"), 2))),
                select(
                        "conversions",
                        (cb, q, b) -> List.of(
                                cb.toLong(b.get("pages")),
                                cb.toInteger(b.get("id")),
                                cb.toDouble(b.get("price")),
                                cb.toFloat(b.get("stock")),
                                cb.toBigDecimal(b.get("pages")),
                                cb.toBigInteger(b.get("id")),
                                cb.toString(b.get("grade")),
                                b.get("pages").cast(String.class),
                                b.get("seen").cast(LocalDate.class))),
                select("texts", (cb, q, b) -> {
                    Path<String> title = b.get("title");
                    return List.of(
                            cb.concat(title, "!"),
                            cb.concat(List.of(title, cb.literal("-"), b.get("isbn"))),
                            cb.substring(title, 2),
                            cb.substring(title, 1, 2),
                            cb.trim(title),
                            cb.trim(Trimspec.LEADING, title),
                            cb.trim(Trimspec.TRAILING, 'h', title),
                            cb.upper(title),
                            cb.length(title),
                            cb.left(title, 2),
                            cb.right(title, 2),
                            cb.replace(title, "r", "rr"),
                            cb.locate(title, "h"),
                            cb.locate(title, "l", 4));
                }),
                select(
                        "dates",
                        (cb, q, b) -> List.of(
                                cb.extract(LocalDateField.YEAR, b.get("published")),
                                cb.extract(LocalDateField.QUARTER, b.get("published")),
                                cb.extract(LocalDateTimeField.DAY, b.get("seen")),
                                cb.extract(LocalDateTimeField.MINUTE, b.get("seen")),
                                cb.extract(LocalDateTimeField.DATE, b.get("seen")),
                                cb.extract(LocalDateTimeField.TIME, b.get("seen")))),
                select("seconds", (cb, q, b) -> List.of(cb.extract(LocalDateTimeField.SECOND, b.get("seen")))),
                select(
                        "literals",
                        (cb, q, b) -> List.of(
                                cb.literal(1),
                                cb.literal(2L),
                                cb.literal("it's"),
                                cb.literal(true),
                                cb.literal(LocalDate.of(2020, 1, 1)),
                                cb.nullLiteral(String.class))),
                select(
                        "choices",
                        (cb, q, b) -> List.of(
                                cb.coalesce(b.get("pages"), 0),
                                cb.nullif(b.get("stock"), 1),
                                cb.<String>coalesce().value(b.get("isbn")).value("none"),
                                cb.selectCase()
                                        .when(cb.gt(b.get("pages"), 200), "long")
                                        .when(b.get("inPrint"), b.get("title"))
                                        .otherwise("short"),
                                cb.selectCase(b.get("status"))
                                        .when(Status.LOST, 0)
                                        .when(Status.ORDERED, 1)
                                        .otherwise(b.get("stock")))),
                select(
                        "functions by name",
                        (cb, q, b) -> List.of(
                                cb.function("upper", String.class, b.get("title")),
                                cb.function("year", Integer.class, b.get("seen")),
                                cb.function("to_char", String.class, b.get("published"), cb.literal("YYYY-MM")),
                                cb.function("greatest", Integer.class, b.get("stock"), cb.literal(1)))),
                select(
                        "sizes and types",
                        (cb, q, b) -> List.of(
                                cb.size(b.get("tags")),
                                cb.size(b.<Set<Shelf>>get("shelves")),
                                b.type(),
                                cb.gt(b.get("stock"), 0))),
                select(
                        "an attribute of a treated root",
                        (cb, q, b) -> List.of(cb.treat(b, Novel.class).get("hero"))),
                query(
                        "aggregates",
                        Book.class,
                        (cb, q, b) -> q.multiselect(
                                cb.count(b),
                                cb.countDistinct(b.get("pages")),
                                cb.sum(b.get("pages")),
                                cb.sumAsLong(b.get("stock")),
                                cb.sum(b.get("price")),
                                cb.avg(b.get("pages")),
                                cb.max(b.get("rating")),
                                cb.min(b.get("id")),
                                cb.greatest(b.<String>get("title")),
                                cb.least(b.<LocalDate>get("published")))),
                query(
                        "groups",
                        Book.class,
                        (cb, q, b) -> q.multiselect(b.get("author"), b.get("inPrint"), cb.count(b))
                                .groupBy(b.get("author"), b.get("inPrint"))
                                .having(cb.gt(cb.count(b), 2))),
                query(
                        "groups of an expression",
                        Book.class,
                        (cb, q, b) -> q.multiselect(cb.length(b.get("title")), cb.count(b))
                                .groupBy(cb.length(b.get("title")))),
                query(
                        "distinct",
                        Book.class,
                        (cb, q, b) -> q.select(b.get("pages")).distinct(true).orderBy(cb.desc(b.get("pages")))),
                query(
                        "order",
                        Book.class,
                        (cb, q, b) -> q.orderBy(
                                cb.asc(b.get("pages"), Nulls.LAST),
                                cb.desc(b.get("rating"), Nulls.FIRST),
                                cb.asc(b.get("id")).reverse())),
                query(
                        "order by a choice",
                        Book.class,
                        (cb, q, b) -> q.orderBy(
                                cb.asc(cb.selectCase()
                                        .when(cb.equal(b.get("status"), Status.LOST), 0)
                                        .otherwise(1)),
                                cb.asc(cb.lower(b.get("title"))),
                                cb.asc(b))));
    }

    @TestFactory
    Stream<DynamicTest> joins() {
        return Stream.of(
                select(
                        "inner and left",
                        (cb, q, b) -> List.of(
                                b.join("author").join("mentor", JoinType.LEFT), b.joinSet("tags", JoinType.LEFT))),
                select("on", (cb, q, b) -> {
                    Join<Book, Author> author = b.join("author", JoinType.LEFT);
                    return List.of(author.on(cb.equal(author.get("name"), "Ann"), cb.gt(b.get("stock"), 0))
                            .get("born"));
                }),
                select("an entity", (cb, q, b) -> {
                    Join<Book, Loan> loan = b.join(Loan.class, JoinType.LEFT);
                    return List.of(loan.on(cb.equal(loan.get("book"), b)).get("borrower"));
                }),
                select("two roots", (cb, q, b) -> {
                    Root<Author> author = q.from(Author.class);
                    q.where(cb.equal(author.get("id"), b.get("stock")));
                    return List.of(author);
                }),
                select(
                        "an embedded value",
                        (cb, q, b) -> List.of(b.join("author")
                                .join("address")
                                .join("country", JoinType.LEFT)
                                .get("name"))),
                select("a list of values", (cb, q, b) -> {
                    ListJoin<Book, Review> review = b.joinList("reviews");
                    return List.of(
                            review.index(),
                            review.get("stars"),
                            review.join("critic", JoinType.LEFT).get("name"));
                }),
                select("a map of values", (cb, q, b) -> {
                    MapJoin<Book, String, Integer> score = b.joinMap("scores");
                    q.where(cb.like(score.key(), "p%"));
                    return List.of(score.key(), score.value());
                }),
                query("a list, a map and a bag of entities", Shelf.class, (cb, q, s) -> {
                    ListJoin<Shelf, Book> book = s.joinList("books");
                    MapJoin<Shelf, String, Book> slot = s.joinMap("slots");
                    return q.multiselect(
                                    book.index(), slot.key(), slot.value().get("title"), s.joinCollection("keepers"))
                            .where(cb.equal(slot, book));
                }),
                query(
                        "entries",
                        Shelf.class,
                        (cb, q, s) -> q.select(s.joinMap("slots").entry())),
                query(
                        "a treated join in a condition",
                        Author.class,
                        (cb, q, a) -> q.where(cb.equal(
                                cb.treat(a.<Author, Book>joinSet("books"), Novel.class)
                                        .get("hero"),
                                "Kai"))),
                query(
                        "a treated join that is selected",
                        Author.class,
                        (cb, q, a) -> q.select(cb.treat(a.<Author, Book>joinSet("books"), Manual.class)
                                .get("topic"))),
                query(
                        "a join from a treated root",
                        Book.class,
                        (cb, q, b) -> q.multiselect(
                                b, cb.treat(b, Novel.class).join("translator").get("name"))),
                query(
                        "a treated path",
                        Loan.class,
                        (cb, q, l) -> q.where(cb.isNotNull(
                                cb.treat(l.<Book>get("book"), Novel.class).get("hero")))),
                query("a fetch as a join", Book.class, (cb, q, b) -> {
                    b.fetch("tags", JoinType.LEFT);
                    Join<?, ?> author = (Join<?, ?>) b.fetch("author");
                    return q.where(cb.equal(author.get("name"), "Ann"))
                            .orderBy(cb.desc(author.get("id")), cb.asc(b.get("id")));
                }));
    }

    @TestFactory
    Stream<DynamicTest> subqueries() {
        return Stream.of(
                where("one value", (cb, q, b) -> {
                    Subquery<Double> average = q.subquery(Double.class);
                    return cb.gt(
                            b.get("pages"),
                            average.select(cb.avg(average.from(Book.class).get("pages"))));
                }),
                where(
                        "in",
                        (cb, q, b) -> cb.and(
                                b.in(borrowed(cb, q, "Kim")),
                                cb.in(b).value(borrowed(cb, q, "Lou")).not())),
                where(
                        "all and any",
                        (cb, q, b) -> cb.or(
                                cb.equal(b, cb.any(borrowed(cb, q, "Kim"))),
                                cb.notEqual(b, cb.all(borrowed(cb, q, "Lou"))).not())),
                where("the outer root as it is", (cb, q, b) -> {
                    Subquery<Integer> copies = q.subquery(Integer.class);
                    return cb.not(cb.exists(copies.select(cb.literal(1))
                            .where(cb.equal(copies.from(Copy.class).get("book"), b))));
                }),
                where("a correlated root", (cb, q, b) -> {
                    Subquery<String> tags = q.subquery(String.class);
                    Join<Book, String> tag = tags.correlate(b).join("tags");
                    return cb.exists(tags.select(tag).where(cb.equal(tag, "rare")));
                }),
                where("a correlated root alone", (cb, q, b) -> {
                    Subquery<Book> same = q.subquery(Book.class);
                    Root<Book> inner = same.correlate(b);
                    return cb.exists(same.select(inner).where(cb.equal(inner.get("stock"), 1)));
                }),
                where("a link from a correlated root", (cb, q, b) -> {
                    Subquery<Integer> any = q.subquery(Integer.class);
                    return cb.exists(any.select(cb.literal(1))
                            .where(cb.equal(
                                    any.correlate(b)
                                            .join("author")
                                            .join("mentor")
                                            .get("name"),
                                    "bob")));
                }),
                where("a left join from a correlated root", (cb, q, b) -> {
                    Subquery<Integer> any = q.subquery(Integer.class);
                    return cb.exists(any.select(cb.literal(1))
                            .where(cb.equal(
                                    any.correlate(b)
                                            .join("shelves", JoinType.LEFT)
                                            .get("room"),
                                    "attic")));
                }),
                select("a correlated join", (cb, q, b) -> {
                    Subquery<Long> count = q.subquery(Long.class);
                    return List.of(count.select(cb.count(
                            count.correlate(b.<Book, Author>join("author")).join("books"))));
                }),
                where("groups within a subquery within another", (cb, q, b) -> {
                    Subquery<Long> authors = q.subquery(Long.class);
                    Root<Book> other = authors.from(Book.class);
                    authors.select(other.get("author").get("id"))
                            .where(other.in(borrowed(cb, authors, "Kim")))
                            .groupBy(other.get("author").get("id"))
                            .having(cb.ge(cb.count(other), 1));
                    return b.get("author").get("id").in(authors);
                }));
    }

    @TestFactory
    Stream<DynamicTest> results() {
        return Stream.of(
                typed("a constructor", Summary.class, (cb, q, b) -> q.multiselect(b.get("title"), b.get("pages"))),
                typed(
                        "construct",
                        Pair.class,
                        (cb, q, b) -> q.select(cb.construct(
                                Pair.class, b, cb.construct(Summary.class, b.get("isbn"), b.get("stock"))))),
                typed(
                        "an array",
                        Object[].class,
                        (cb, q, b) -> q.select(cb.array(b, cb.construct(Pair.class, b.get("id"), b.get("level"))))),
                typed("an array of one", Object[].class, (cb, q, b) -> q.multiselect(b.get("title"))),
                typed("an array of texts", String[].class, (cb, q, b) -> q.multiselect(b.get("title"), b.get("isbn"))),
                typed("one of several", String.class, (cb, q, b) -> q.multiselect(b.get("title"))),
                typed("a tuple of one", Tuple.class, (cb, q, b) -> q.multiselect(b)),
                typed("the root unasked", Book.class, (cb, q, b) -> q),
                agreeing("a tuple's values", em -> {
                    CriteriaQuery<Tuple> query = em.getCriteriaBuilder().createTupleQuery();
                    Root<Book> book = query.from(Book.class);
                    Path<Integer> pages = book.get("pages");
                    Tuple tuple = em.createQuery(
                                    query.multiselect(book.get("title").alias("name"), pages)
                                            .where(book.get("id").equalTo(2L)))
                            .getSingleResult();
                    return new Object[] {
                        tuple.get("name"),
                        tuple.get("name", String.class),
                        tuple.get(pages),
                        tuple.get(1, Integer.class),
                        tuple.getElements().get(0).getAlias(),
                        tuple.getElements().get(1).getJavaType()
                    };
                }),
                agreeing("parameters", em -> {
                    CriteriaBuilder cb = em.getCriteriaBuilder();
                    CriteriaQuery<Book> query = cb.createQuery(Book.class);
                    Root<Book> book = query.from(Book.class);
                    ParameterExpression<Integer> least = cb.parameter(Integer.class);
                    query.where(
                            cb.ge(book.get("pages"), least),
                            cb.like(book.get("title"), cb.parameter(String.class, "title")),
                            book.get("id").in(cb.parameter(Collection.class, "ids")),
                            cb.notEqual(book.get("stock"), 9));
                    TypedQuery<Book> typed = em.createQuery(query)
                            .setParameter(least, 200)
                            .setParameter("title", "%r%")
                            .setParameter("ids", List.of(1L, 2L, 3L));
                    return new Object[] {
                        query.getParameters().size(),
                        typed.getParameterValue(least),
                        typed.getResultList(),
                        typed.setParameter(least, 400).getResultList()
                    };
                }),
                agreeing("a change after the query was made", em -> {
                    CriteriaQuery<Book> query = em.getCriteriaBuilder().createQuery(Book.class);
                    Root<Book> book = query.from(Book.class);
                    TypedQuery<Book> first =
                            em.createQuery(query.where(book.get("id").equalTo(1L)));
                    TypedQuery<Book> second =
                            em.createQuery(query.where(book.get("id").equalTo(2L)));
                    return new Object[] {first.getResultList(), second.getResultList()};
                }),
                agreeing("set operations", em -> {
                    CriteriaBuilder cb = em.getCriteriaBuilder();
                    return new Outcome.InOrder(Stream.of(
                                    cb.union(pages(cb, 1), pages(cb, 2)),
                                    cb.unionAll(pages(cb, 1), pages(cb, 2)),
                                    cb.<Integer>intersect(pages(cb, 0), pages(cb, 1)),
                                    cb.except(cb.union(pages(cb, 0), pages(cb, 1)), pages(cb, 2)))
                            .map(select -> em.createQuery(select).getResultList())
                            .toList());
                }),
                agreeing("what a query tells of itself", em -> {
                    CriteriaBuilder cb = em.getCriteriaBuilder();
                    CriteriaQuery<Long> query = cb.createQuery(Long.class);
                    Root<Book> book = query.from(Book.class);
                    Join<Book, Author> author = book.join("author", JoinType.LEFT);
                    book.fetch("tags");
                    Predicate either = cb.or(author.isNull(), book.get("pages").isNull());
                    query.where(either).orderBy(cb.desc(author));
                    return new Object[] {
                        query.getResultType(),
                        query.getRoots().size(),
                        query.getSelection(),
                        query.getRestriction().getOperator(),
                        either.getExpressions().size(),
                        either.not().isNegated(),
                        query.getOrderList().get(0).isAscending(),
                        book.getJoins().size(),
                        book.getFetches().size(),
                        author.getAttribute().getName(),
                        author.getJoinType(),
                        author.getJavaType(),
                        author.getParent().equals(book),
                        book.getModel().getName(),
                        book.get("title").getParentPath() == book,
                        book.isCorrelated()
                    };
                }));
    }

    @TestFactory
    Stream<DynamicTest> changes() {
        return Stream.of(
                agreeing("an update", em -> {
                    CriteriaBuilder cb = em.getCriteriaBuilder();
                    CriteriaUpdate<Book> update = cb.createCriteriaUpdate(Book.class);
                    Root<Book> book = update.from(Book.class);
                    update.set("status", Status.LOST)
                            .set(book.<Integer>get("stock"), cb.sum(book.get("stock"), 5))
                            .set("pages", null)
                            .set("author", em.find(Author.class, 5L))
                            .set(book.get("size").get("width"), 3)
                            .where(book.in(borrowed(cb, update, "Lou")));
                    return List.of(em.createQuery(update).executeUpdate(), Both.contents(em));
                }),
                agreeing("a delete", em -> {
                    CriteriaBuilder cb = em.getCriteriaBuilder();
                    CriteriaDelete<Loan> delete = cb.createCriteriaDelete(Loan.class);
                    delete.where(cb.equal(delete.from(Loan.class).get("borrower"), "Kim"));
                    return List.of(em.createQuery(delete).executeUpdate(), Both.contents(em));
                }),
                agreeing("a delete with a join", em -> {
                    CriteriaBuilder cb = em.getCriteriaBuilder();
                    CriteriaDelete<Copy> delete = cb.createCriteriaDelete(Copy.class);
                    delete.where(cb.equal(delete.from(Copy.class).join("book").get("title"), "Ash"));
                    return List.of(em.createQuery(delete).executeUpdate(), Both.contents(em));
                }));
    }

    @TestFactory
    Stream<DynamicTest> mistakes() {
        return Stream.of(
                failing(
                        "no entity",
                        IllegalArgumentException.class,
                        em -> em.getCriteriaBuilder().createQuery().from(String.class)),
                failing(
                        "no attribute",
                        IllegalArgumentException.class,
                        em -> books(em, (cb, q, b) -> q.select(b.get("tilte")))),
                failing(
                        "a path through a plain value",
                        IllegalStateException.class,
                        em -> books(em, (cb, q, b) -> q.select(b.get("title").get("length")))),
                failing(
                        "a tuple in a tuple",
                        IllegalArgumentException.class,
                        em -> books(em, (cb, q, b) -> q.select(cb.tuple(b, cb.array(b))))),
                failing(
                        "a value of another type",
                        RuntimeException.class,
                        em -> books(em, (cb, q, b) -> q.where(cb.equal(b.get("pages"), Status.LOST)))),
                failing(
                        "a text that is no number",
                        RuntimeException.class,
                        em -> books(em, (cb, q, b) -> q.where(cb.equal(b.get("pages"), "many")))),
                failing(
                        "no root",
                        IllegalArgumentException.class,
                        em -> em.createQuery(em.getCriteriaBuilder().createQuery(Book.class))));
    }

    @Test
    void aMistakeIsShownInTheStatementThatTheQueryStandsFor() {
        assertThatThrownBy(() -> books(
                        Both.LARCH,
                        (cb, q, b) -> q.select(b.get("title"))
                                .where(cb.gt(b.get("stock"), 1), cb.equal(cb.lower(b.get("pages")), "x"))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("\"b1.pages\" is of the type Integer")
                .hasMessageContaining("from Book b1 where (b1.stock > ?1 and lower(b1.pages) = ?2)");
    }

    @Test
    void queriesThatDifferOnlyInTheirValuesHaveOneTree() {
        CriteriaBuilder cb = Both.LARCH.getCriteriaBuilder();
        List<Statement> trees = Stream.of(List.of(1L), List.of(2L, 3L))
                .map(ids -> {
                    CriteriaQuery<Book> query = cb.createQuery(Book.class);
                    Root<Book> book = query.from(Book.class);
                    return CriteriaStatement.of(
                                    query.where(book.get("id").in(ids), cb.like(book.get("title"), ids + "%")))
                            .tree();
                })
                .toList();

        assertThat(trees.get(0)).isEqualTo(trees.get(1)).hasSameHashCodeAs(trees.get(1));
    }

    @Test
    void negationsFollowLogic() {
        Object twice = books(Both.LARCH, (cb, q, b) -> q.where(cb.not(cb.not(cb.equal(b.get("id"), 1)))));
        Object notAll =
                books(Both.LARCH, (cb, q, b) -> q.where(cb.not(cb.notEqual(b, cb.all(borrowed(cb, q, "Kim"))))));

        assertThat(Outcome.of(twice)).isEqualTo("[Novel1]");
        assertThat(Outcome.of(notAll)).isEqualTo("[Book3, Novel1]");
    }

    @Test
    void aSubquerySeesTheMissingRowOfALeftJoinAsNull() {
        Object found = books(Both.LARCH, (cb, q, b) -> {
            Join<Book, Author> author = b.join("author", JoinType.LEFT);
            author.on(cb.notEqual(author.get("name"), "Cyd"));
            Subquery<Country> any = q.subquery(Country.class);
            return q.where(cb.exists(
                    any.select(any.from(Country.class)).where(author.get("name").isNull())));
        });

        assertThat(Outcome.of(found)).isEqualTo("[Book12, Book6, Manual11, Manual2, Novel10]");
    }

    @Test
    void aRootOfAnotherQueryIsRefused() {
        assertThatThrownBy(() -> books(
                        Both.LARCH,
                        (cb, q, b) -> q.where(
                                cb.createQuery().from(Book.class).get("pages").isNull())))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("outside the query that it belongs to");
    }

    @Test
    void thousandsOfConditionsMayBeAddedOneByOne() {
        Object found = books(
                Both.LARCH,
                (cb, q, b) -> q.where(IntStream.range(11, 10_000)
                        .mapToObj(id -> cb.equal(b.get("id"), id))
                        .reduce(cb.disjunction(), cb::or)));

        assertThat(Outcome.of(found)).isEqualTo("[Book12, Manual11]");
    }

    @Test
    void anExpressionTooDeepForTheStackIsRefused() {
        assertThatThrownBy(() -> books(
                        Both.LARCH,
                        (cb, q, b) -> q.select(Stream.<Expression<Integer>>iterate(b.get("stock"), cb::abs)
                                .skip(10_000)
                                .findFirst()
                                .orElseThrow())))
                .hasMessageContaining("at most 200");
    }

    private static Subquery<Book> borrowed(CriteriaBuilder cb, CommonAbstractCriteria outer, String borrower) {
        Subquery<Book> books = outer.subquery(Book.class);
        Root<Loan> loan = books.from(Loan.class);
        return books.select(loan.get("book"))
                .where(cb.equal(loan.get("borrower"), borrower), cb.equal(loan.get("turn"), 1));
    }

    private static CriteriaQuery<Integer> pages(CriteriaBuilder cb, int stock) {
        CriteriaQuery<Integer> query = cb.createQuery(Integer.class);
        Root<Book> book = query.from(Book.class);
        return query.select(book.get("pages")).where(cb.equal(book.get("stock"), stock), cb.lt(book.get("id"), 9));
    }

    private static DynamicTest where(String name, Part<Book, Predicate> condition) {
        return query(name, Book.class, (cb, q, b) -> q.select(b).where(condition.of(cb, q, b)));
    }

    private static DynamicTest select(String name, Part<Book, List<Selection<?>>> values) {
        return query(
                name,
                Book.class,
                (cb, q, b) -> q.multiselect(Stream.concat(Stream.of(b.get("id")), values.of(cb, q, b).stream())
                        .toList()));
    }

    @SuppressWarnings("unchecked") // The cases select what suits the type.
    private static DynamicTest typed(String name, Class<?> type, Part<Book, CriteriaQuery<?>> build) {
        return agreeing(name, em -> run(em, (Class<Object>) type, Book.class, build));
    }

    private static <X> DynamicTest query(String name, Class<X> entity, Part<X, CriteriaQuery<?>> build) {
        return agreeing(name, em -> run(em, Object.class, entity, build));
    }

    private static Object books(EntityManager em, Part<Book, CriteriaQuery<?>> build) {
        return run(em, Object.class, Book.class, build);
    }

    private static <X> Object run(
            EntityManager em, Class<Object> type, Class<X> entity, Part<X, CriteriaQuery<?>> build) {
        CriteriaQuery<Object> query = em.getCriteriaBuilder().createQuery(type);
        List<?> results = em.createQuery(build.of(em.getCriteriaBuilder(), query, query.from(entity)))
                .getResultList();
        return query.getOrderList().isEmpty() ? results : new Outcome.InOrder(results);
    }
}
