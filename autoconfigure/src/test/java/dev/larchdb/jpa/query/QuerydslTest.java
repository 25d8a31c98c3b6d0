package dev.larchdb.jpa.query;

import com.querydsl.core.types.Projections;
import com.querydsl.core.types.dsl.CaseBuilder;
import com.querydsl.core.types.dsl.DateTimeExpression;
import com.querydsl.core.types.dsl.Expressions;
import com.querydsl.core.types.dsl.NumberPath;
import com.querydsl.core.types.dsl.PathBuilder;
import com.querydsl.core.types.dsl.StringPath;
import com.querydsl.jpa.Hibernate5Templates;
import com.querydsl.jpa.JPAExpressions;
import com.querydsl.jpa.JPQLTemplates;
import com.querydsl.jpa.impl.JPAQueryFactory;
import dev.larchdb.jpa.query.Library.*;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Querydsl writes Hibernate's language if the factory has a property of Hibernate, and else the standard's. Both work. */
class QuerydslTest {
    private static final PathBuilder<Book> BOOK = new PathBuilder<>(Book.class, "book");
    private static final PathBuilder<Author> AUTHOR = new PathBuilder<>(Author.class, "author");
    private static final StringPath TITLE = BOOK.getString("title");
    private static final NumberPath<Integer> PAGES = BOOK.getNumber("pages", Integer.class);
    private static final NumberPath<Long> ID = BOOK.getNumber("id", Long.class);

    @TestFactory
    Stream<DynamicTest> eachQueryGivesHibernatesResult() {
        return Stream.of(JPQLTemplates.DEFAULT, Hibernate5Templates.DEFAULT)
                .flatMap(templates -> queries().entrySet().stream()
                        .map(query -> Both.agreeing(
                                query.getKey() + " with " + templates.getClass().getSimpleName(),
                                em -> query.getValue().apply(new JPAQueryFactory(templates, em)))));
    }

    private static Map<String, Function<JPAQueryFactory, Object>> queries() {
        Map<String, Function<JPAQueryFactory, Object>> all = new LinkedHashMap<>();
        all.put(
                "texts",
                from -> from.selectFrom(BOOK)
                        .where(TITLE.contains("%")
                                .or(TITLE.startsWithIgnoreCase("c"))
                                .or(TITLE.equalsIgnoreCase("ASH"))
                                .or(TITLE.trim().isEmpty()))
                        .fetch());
        all.put(
                "lists and enums",
                from -> from.selectFrom(BOOK)
                        .where(
                                ID.notIn(1L, 2L),
                                BOOK.getEnum("status", Status.class).in(Status.LOST, Status.ORDERED),
                                PAGES.between(100, 300))
                        .fetch());
        all.put(
                "collections",
                from -> from.selectFrom(BOOK)
                        .where(BOOK.getSet("tags", String.class)
                                .contains("rare")
                                .or(BOOK.getSet("shelves", Shelf.class).isEmpty()))
                        .fetch());
        all.put(
                "any",
                from -> from.selectFrom(BOOK)
                        .where(BOOK.getSet("shelves", Shelf.class)
                                .any()
                                .getString("room")
                                .eq("attic"))
                        .fetch());
        all.put(
                "maps",
                from -> from.selectFrom(BOOK)
                        .where(BOOK.getMap("scores", String.class, Integer.class)
                                .containsKey("style"))
                        .fetch());
        all.put(
                "types",
                from -> from.selectFrom(BOOK)
                        .where(BOOK.instanceOf(Novel.class))
                        .fetch());
        all.put(
                "functions",
                from -> from
                        .select(
                                TITLE.substring(1, 3),
                                TITLE.indexOf("r"),
                                TITLE.concat("!"),
                                PAGES.stringValue(),
                                PAGES.doubleValue(),
                                PAGES.mod(7),
                                PAGES.coalesce(0),
                                BOOK.getDate("published", LocalDate.class).yearMonth())
                        .from(BOOK)
                        .fetch()
                        .stream()
                        .map(com.querydsl.core.Tuple::toArray)
                        .toList());
        all.put(
                "a choice and a template",
                from -> from.select(Projections.constructor(
                                Summary.class,
                                new CaseBuilder()
                                        .when(PAGES.gt(200))
                                        .then("long")
                                        .otherwise("short"),
                                Expressions.numberTemplate(Integer.class, "function('length', {0})", TITLE)))
                        .from(BOOK)
                        .where(BOOK.getDateTime("seen", LocalDateTime.class)
                                .lt(DateTimeExpression.currentTimestamp(LocalDateTime.class)))
                        .fetch());
        all.put(
                "joins and groups",
                from -> from
                        .select(AUTHOR.getString("name"), BOOK.count(), PAGES.avg())
                        .from(BOOK)
                        .leftJoin(BOOK.get("author", Author.class), AUTHOR)
                        .on(AUTHOR.getString("name").ne("bob"))
                        .groupBy(AUTHOR.getString("name"))
                        .having(BOOK.count().gt(1))
                        .fetch()
                        .stream()
                        .map(com.querydsl.core.Tuple::toArray)
                        .toList());
        all.put(
                "a fetch join, sorted and cut",
                from -> new Outcome.InOrder(from.selectFrom(BOOK)
                        .join(BOOK.get("author", Author.class), AUTHOR)
                        .fetchJoin()
                        .orderBy(PAGES.desc().nullsFirst(), ID.asc())
                        .offset(1)
                        .limit(4)
                        .fetch()));
        all.put(
                "a subquery",
                from -> from.selectFrom(AUTHOR)
                        .where(JPAExpressions.selectOne()
                                .from(BOOK)
                                .where(BOOK.get("author", Author.class).eq(AUTHOR), PAGES.goe(400))
                                .exists())
                        .fetch());
        all.put("an update and a delete", from -> new Object[] {
            from.update(BOOK)
                    .set(PAGES, PAGES.add(1))
                    .setNull(BOOK.getString("isbn"))
                    .where(ID.lt(4))
                    .execute(),
            from.delete(BOOK).where(ID.eq(12L)).execute(),
            from.select(PAGES).from(BOOK).fetch()
        });
        return all;
    }
}
