package dev.larchdb.jpa.query;

import dev.larchdb.jpa.query.Library.*;
import jakarta.persistence.criteria.AbstractQuery;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.From;
import jakarta.persistence.criteria.Join;
import jakarta.persistence.criteria.JoinType;
import jakarta.persistence.criteria.Nulls;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Root;
import jakarta.persistence.criteria.Subquery;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Builds one criteria query by chance. A seed gives the same query with any provider's builder. */
@SuppressWarnings({"deprecation", "EnumOrdinal"}) // Programs still call multiselect.
final class RandomCriteria {
    private static final List<String> TEXTS = List.of("Ann", "Ash", "old", "hall", "bob", "a", "");

    private final Random random;
    private final CriteriaBuilder cb;
    private final List<From<?, ?>> books = new ArrayList<>();
    private final List<From<?, ?>> authors = new ArrayList<>();
    private final List<Expression<String>> joinedTexts = new ArrayList<>();

    private boolean hasLeftJoin;

    RandomCriteria(long seed, CriteriaBuilder cb) {
        this.random = new Random(seed);
        this.cb = cb;
    }

    /** The order, if there is one, is by all that is selected, so that it leaves no ties. */
    CriteriaQuery<Object[]> query() {
        CriteriaQuery<Object[]> query = cb.createQuery(Object[].class);
        books.add(random.nextInt(5) == 0 ? query.from(Novel.class) : query.from(Book.class));
        for (int joins = random.nextInt(4); joins > 0; joins--) {
            join();
        }
        query.where(condition(query, 2));
        List<Expression<?>> values = new ArrayList<>();
        if (random.nextInt(4) == 0) {
            Expression<?> key = pick(books).get(pick(List.of("stock", "status", "level", "inPrint", "pages")));
            values.addAll(List.of(
                    key,
                    cb.count(pick(books)),
                    cb.sumAsLong(number(1)),
                    cb.greatest(text(1)),
                    cb.countDistinct(number(0))));
            query.groupBy(key).having(cb.ge(cb.count(books.get(0)), random.nextInt(3)));
        } else {
            values.addAll(List.of(pick(books).get("id"), number(2), text(2)));
            query.distinct(random.nextInt(4) == 0);
        }
        if (!query.isDistinct() && random.nextBoolean()) {
            query.orderBy(values.stream()
                    .map(value -> random.nextBoolean() ? cb.asc(value, pick(List.of(Nulls.values()))) : cb.desc(value))
                    .toList());
        }
        return query.multiselect(new ArrayList<>(values));
    }

    private void join() {
        JoinType type = random.nextBoolean() ? JoinType.LEFT : JoinType.INNER;
        hasLeftJoin |= type == JoinType.LEFT;
        int kind = random.nextInt(authors.isEmpty() ? 4 : 6);
        switch (kind) {
            case 0, 1 -> authors.add(restricted(pick(books).join("author", type), "name"));
            case 2 -> joinedTexts.add(pick(books).join("tags", type));
            case 3 ->
                joinedTexts.add(
                        restricted(pick(books).join("shelves", type), "room").get("room"));
            case 4 -> books.add(restricted(pick(authors).join("books", type), "title"));
            default -> authors.add(restricted(pick(authors).join("mentor", type), "name"));
        }
    }

    private Join<?, ?> restricted(Join<?, ?> join, String attribute) {
        return random.nextInt(3) > 0 ? join : join.on(cb.greaterThan(join.get(attribute), pick(TEXTS)));
    }

    private Predicate condition(AbstractQuery<?> query, int depth) {
        From<?, ?> book = pick(books);
        return switch (random.nextInt(depth == 0 ? 10 : 17)) {
            case 0 -> cb.gt(number(depth), random.nextInt(3) * random.nextInt(150));
            case 1 -> cb.le(number(depth), number(0));
            case 2 -> random.nextBoolean() ? cb.notEqual(text(depth), pick(TEXTS)) : cb.lessThan(text(depth), text(0));
            case 3 -> cb.like(text(depth), pick(List.of("%a%", "A%", "%h", "___", "%!_%")), '!');
            case 4 -> cb.between(number(depth), random.nextInt(3), random.nextInt(400));
            case 5 -> random.nextBoolean() ? text(0).isNull() : number(0).isNotNull();
            case 6 ->
                book.get("status")
                        .in(random.ints(random.nextInt(4), 0, 4)
                                .mapToObj(i -> Status.values()[i])
                                .toList());
            case 7 ->
                random.nextBoolean()
                        ? cb.isTrue(book.get("inPrint"))
                        : cb.notEqual(book.get("level"), pick(List.of(Level.values())));
            case 8 -> cb.isMember(pick(List.of("old", "rare")), books.get(0).<Set<String>>get("tags"));
            case 9 -> cb.greaterThanOrEqualTo(book.get("published"), LocalDate.of(2020 + random.nextInt(3), 6, 1));
            case 10, 11 -> cb.or(condition(query, depth - 1), condition(query, depth - 1));
            case 12 -> cb.and(condition(query, depth - 1), condition(query, depth - 1));
            // Hibernate loses one of two negations in a row, and keeps "all" where it negates the comparison.
            case 13 ->
                cb.not(
                        random.nextBoolean()
                                ? condition(query, 0)
                                : cb.or(condition(query, depth - 1), condition(query, 0)));
            // H2 may test a subquery before it has filled in the missing rows of a left join.
            default -> hasLeftJoin ? condition(query, 0) : subquery(query, depth - 1);
        };
    }

    private Predicate subquery(AbstractQuery<?> outer, int depth) {
        Subquery<Integer> query = outer.subquery(Integer.class);
        Expression<Integer> tested = number(0);
        From<?, ?> around = pick(books);
        Root<Book> other = query.from(Book.class);
        books.add(other);
        query.where(
                random.nextBoolean() ? cb.equal(other.get("author"), around.get("author")) : cb.conjunction(),
                condition(query, depth));
        books.remove(other);
        Expression<Integer> value = other.get(pick(List.of("pages", "stock")));
        return switch (random.nextInt(5)) {
            case 0 -> cb.exists(query.select(value));
            case 1 -> tested.in(query.select(value));
            case 2 -> cb.ge(tested, cb.all(query.select(value)));
            case 3 -> cb.lt(tested, cb.any(query.select(value)));
            default -> cb.ge(tested, query.select(cb.min(value)));
        };
    }

    private Expression<Integer> number(int depth) {
        return switch (random.nextInt(depth == 0 ? 2 : 9)) {
            case 0 -> pick(books).get("pages");
            case 1 -> pick(books).get("stock");
            case 2 -> cb.sum(number(depth - 1), number(depth - 1));
            case 3 -> cb.prod(number(depth - 1), random.nextInt(5) - 2);
            case 4 -> cb.mod(number(depth - 1), 1 + random.nextInt(7));
            case 5 -> cb.length(text(depth - 1));
            case 6 -> cb.coalesce(number(depth - 1), random.nextInt(9));
            case 7 -> cb.nullif(number(depth - 1), random.nextInt(3));
            default ->
                cb.<Integer>selectCase()
                        .when(cb.gt(number(0), 1), number(depth - 1))
                        .otherwise(random.nextInt(9));
        };
    }

    private Expression<String> text(int depth) {
        return switch (random.nextInt(depth == 0 ? 3 : 8)) {
            case 0 -> pick(books).get("title");
            case 1 ->
                authors.isEmpty() ? pick(books).get("isbn") : pick(authors).get("name");
            case 2 -> joinedTexts.isEmpty() ? pick(books).get("title") : pick(joinedTexts);
            case 3 -> cb.lower(text(depth - 1));
            case 4 -> cb.concat(text(depth - 1), pick(TEXTS));
            case 5 -> cb.substring(text(depth - 1), 1 + random.nextInt(3), random.nextInt(4));
            case 6 -> cb.trim(text(depth - 1));
            default -> cb.coalesce(text(depth - 1), pick(TEXTS));
        };
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
