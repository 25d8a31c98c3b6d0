package dev.larchdb.data.template;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.callback.AfterDeleteCallback;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.query.Aggregate;
import dev.larchdb.engine.eav.query.Group;
import dev.larchdb.engine.eav.query.Update;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.mapping.callback.EntityCallbacks;

/**
 * Queries and bulk changes over more than the heap could hold, in another JVM with the default sizes: long rows on 32 MB. With
 * {@code -Dlarch.full-size=true} that is two million rows on 128 MB.
 */
class SmallHeapQueriesTest {
    @Test
    @Timeout(1800)
    void everyQueryAnswersAndEveryChangeIsMade(@TempDir Path directory) throws Exception {
        // The parser of JPQL keeps its tables in the heap, of which the changes can spare nothing.
        run(directory, "queries");
        run(directory, "changes");
    }

    private static void run(Path directory, String part) throws Exception {
        boolean full = Boolean.getBoolean("larch.full-size");
        Path output = directory.resolve("output");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        full ? "-Xmx128m" : "-Xmx32m",
                        "-XX:+UseG1GC",
                        "-XX:TieredStopAtLevel=" + (full ? 4 : 1),
                        "-XX:+ExitOnOutOfMemoryError",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        directory.resolve("db").toString(),
                        full ? "2000000" : "20000",
                        full ? "30" : "1000",
                        part)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(child.waitFor(1700, TimeUnit.SECONDS)).isTrue();
            System.out.print(Files.readString(output));
            assertThat(child.exitValue()).as(Files.readString(output)).isZero();
        } finally {
            child.destroyForcibly();
        }
    }

    @Entity
    record Row(
            @Id Long id,
            String name,
            @Indexed int kind,
            long customer,
            @Indexed List<Integer> tags,
            @Link Ref<Row> first) {}

    interface Rows extends LarchRepository<Row, Long> {
        long deleteByKindLessThan(int kind);
    }

    record Name(String name) {}

    static final class Child {
        private final LarchDatabase database;
        private final LarchTemplate template;
        private final EntityQuery<Row> rows;
        private final long size;

        private Child(LarchDatabase database, long size) {
            this.database = database;
            this.template = new LarchTemplate(database);
            this.rows = template.query(Row.class);
            this.size = size;
        }

        public static void main(String[] arguments) throws Exception {
            LarchOptions options = LarchOptions.at(Path.of(arguments[0])).durability(Durability.ASYNC);
            try (LarchDatabase database = LarchDatabase.open(options)) {
                Child child = new Child(database, Long.parseLong(arguments[1]));
                if (arguments[3].equals("changes")) {
                    child.change();
                    return;
                }
                expect("a value of two fifths of the heap", "refused", child::saveHugeValue);
                child.fill(" ".repeat(Integer.parseInt(arguments[2])));
                child.ask();
                child.askInJpql();
            }
        }

        /** The names are all different, and their order is the reverse of that of the ids. */
        private void fill(String padding) {
            for (long start = 1; start <= size; start += 500) {
                template.saveAll(LongStream.range(start, start + 500)
                        .mapToObj(id -> new Row(
                                id,
                                (19_000_000 - id) + padding,
                                (int) (id % 100),
                                id % (size / 4),
                                List.of(1),
                                template.ref(Row.class, 1L)))
                        .toList());
            }
        }

        private void ask() throws Exception {
            Sort byName = Sort.by("name");
            expect(
                    "the first of an indexed range",
                    1L,
                    () -> first(rows.where(where("kind").greaterThan(0))).id());
            expect(
                    "the last page of an unindexed sort",
                    20L,
                    () -> rows.page(PageRequest.of((int) size / 20 - 1, 20, byName))
                            .getContent()
                            .get(0)
                            .id());
            expect(
                    "a far window",
                    1L,
                    () -> rows.orderBy(byName)
                            .limit(5)
                            .scroll(ScrollPosition.offset(size - 2))
                            .getContent()
                            .get(0)
                            .id());
            expect(
                    "ties in an index",
                    size - 1,
                    () -> first(rows.where(where("kind").is(99).or(where("tags").is(1)))
                                    .orderBy(Sort.by("first", "name"))
                                    .skip(1))
                            .id());
            expect(
                    "a union of ranges",
                    size,
                    () -> rows.where(where("kind").lessThan(60).or(where("tags").greaterThan(0)))
                            .count());
            expect(
                    "a semi-join",
                    1L,
                    () -> first(rows.where(where("first.kind").lessThan(2))).id());
            expect("distinct values", size, () -> rows.as(Name.class).distinct().count());
            expect(
                    "a group for every fourth row",
                    size,
                    () -> sum(rows.groupBy("customer").aggregate(Aggregate.count())));
            expect("a group for every row", size, () -> sum(rows.groupBy("name").aggregate(Aggregate.count())));
            expect(
                    "four sorts at once",
                    4 * size,
                    () -> Stream.generate(() -> CompletableFuture.supplyAsync(
                                    () -> first(rows.orderBy(byName)).id(), task -> new Thread(task).start()))
                            .limit(4)
                            .toList()
                            .stream()
                            .mapToLong(CompletableFuture::join)
                            .sum());
        }

        private void askInJpql() throws Exception {
            expect(
                    "a sort in JPQL",
                    1L,
                    () -> only("select r.id from Row r order by lower(r.name) offset " + (size - 1)));
            expect(
                    "groups in JPQL",
                    1L,
                    () -> only("select max(r.id) from Row r group by r.name offset " + (size - 1)));
            expect(
                    "distinct in JPQL",
                    size,
                    () -> template.jpql("select distinct r.name from Row r").count());
            expect(
                    "a hash join",
                    size / 20,
                    () -> only("select count(b) from Row a left join Row b on b.name = a.name where a.kind < 5"));
            expect(
                    "a large in",
                    size / 20,
                    () -> only("select count(*) from Row a where a.kind < 5 and a.name in (select b.name from Row b)"));
        }

        private Object only(String text) {
            return template.jpql(text).one().orElseThrow();
        }

        private void change() throws Exception {
            Rows repository = new LarchRepositoryFactory(template).getRepository(Rows.class);
            expect("an update of everything", size, () -> rows.update(Update.add("customer", 1)));
            expect("its effect", 1L, () -> rows.min("customer", Long.class).orElseThrow());
            expect("a derived delete", size / 100, () -> repository.deleteByKindLessThan(1));
            AtomicLong told = new AtomicLong();
            LarchTemplate watched = new LarchTemplate(database);
            watched.setEntityCallbacks(EntityCallbacks.create((AfterDeleteCallback<Row>) row -> {
                told.incrementAndGet();
                return row;
            }));
            expect(
                    "a delete with a callback",
                    size / 2,
                    () -> watched.query(Row.class)
                            .where(where("kind").greaterThan(49))
                            .delete());
            expect("its callbacks", size / 2, told::get);
            expect("a derived delete of everything", size * 49 / 100, () -> repository.deleteByKindLessThan(100));
            expect("what is left", 0L, repository::count);
        }

        private String saveHugeValue() {
            try {
                template.save(new Row(
                        1L, "x".repeat((int) (Runtime.getRuntime().maxMemory() * 2 / 5)), 0, 0, null, null));
                return "saved";
            } catch (InvalidDataAccessApiUsageException e) {
                return e.getMessage().contains("large object") ? "refused" : e.getMessage();
            }
        }

        private static Row first(EntityQuery<Row> query) {
            try (Stream<Row> all = query.stream()) {
                return all.findFirst().orElseThrow();
            }
        }

        private static long sum(List<Group> groups) {
            return groups.stream()
                    .mapToLong(group -> group.value(0, Long.class))
                    .sum();
        }

        private static void expect(String what, Object expected, Callable<Object> work) throws Exception {
            long start = System.nanoTime();
            Object found = work.call();
            System.out.println(what + ": " + found + " in " + (System.nanoTime() - start) / 1_000_000 + " ms");
            if (!Objects.equals(found, expected)) {
                throw new AssertionError("Expected " + expected);
            }
        }
    }
}
