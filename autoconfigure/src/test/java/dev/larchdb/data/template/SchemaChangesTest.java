package dev.larchdb.data.template;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.mapping.MappingException;

/** Each test writes with the first version of {@code Book} and starts again with another. */
class SchemaChangesTest extends WithTemplate {
    enum Format {
        PAPER,
        AUDIO
    }

    record Size(int width, int height) {}

    @Entity
    record Author(@Id Long id) {}

    @Entity
    record Book(
            @Id Integer id,
            String title,
            int pages,
            float price,
            Format format,
            Size size,
            @Link Author author) {}

    private final Book first = new Book(1, "Emma", 474, 9.5f, Format.AUDIO, new Size(1, 2), new Author(5L));
    private long written;

    @BeforeEach
    void writeWithTheFirstVersion() {
        start(Book.class).saveAll(List.of(first.author(), first, new Book(2, "Emma", 1, 0, Format.PAPER, null, null)));
        written = lastCommit();
    }

    @Test
    void startingWithTheSameClassesWritesNothing() {
        assertThat(count(start(Book.class), Book.class, where("author").is(5L))).isOne();

        assertThat(lastCommit()).isEqualTo(written);
    }

    enum MoreFormats {
        EBOOK,
        AUDIO,
        PAPER
    }

    record Width(int width, String unit) {}

    @Entity(name = "Book")
    record Reshaped(
            MoreFormats format,
            String isbn,
            int stock,
            Width size,
            String title,
            @Id Integer id) {}

    @Test
    void fieldsAndConstantsMayBeAddedRemovedAndReordered() {
        LarchTemplate next = start(Reshaped.class);
        assertThat(next.findById(Reshaped.class, 1))
                .contains(new Reshaped(MoreFormats.AUDIO, null, 0, new Width(1, null), "Emma", 1));
        for (LarchTemplate reader : List.of(next, next.asOf(written))) {
            assertThat(count(reader, Reshaped.class, where("format").is(MoreFormats.AUDIO)))
                    .isOne();
            assertThat(count(reader, Reshaped.class, where("size.width").is(1))).isOne();
            assertThat(count(
                            reader,
                            Reshaped.class,
                            where("size.unit").isNull().and(where("isbn").isNull())))
                    .isEqualTo(2);
        }

        next.save(new Reshaped(MoreFormats.AUDIO, "1-2", 3, new Width(1, "cm"), "Emma", 1));

        assertThat(start(Book.class).findById(Book.class, 1)).contains(first);
    }

    static class Moved {
        @Entity
        record Book(@Id Integer id, String title) {}
    }

    @Test
    void aClassMayMove() {
        assertThat(start(Moved.Book.class).findById(Moved.Book.class, 1)).contains(new Moved.Book(1, "Emma"));
        assertThat(count(start(), Moved.Book.class, where("title").is("Emma"))).isEqualTo(2);
    }

    @Entity(name = "Book")
    record Widened(
            @Id Long id,
            List<String> title,
            BigDecimal pages,
            double price,
            @Link Set<Author> author) {}

    @Test
    void numbersWidenAndSingleValuesBecomeCollectionsInThePastToo() {
        LarchTemplate next = start(Widened.class);

        for (LarchTemplate reader : List.of(next, next.asOf(written))) {
            Widened book = reader.findById(Widened.class, 1L).orElseThrow();
            assertThat(book.title()).containsExactly("Emma");
            assertThat(book.pages()).isEqualTo("474");
            assertThat(book.price()).isEqualTo(9.5);
            assertThat(book.author()).containsExactly(first.author());
            assertThat(reader.query(Widened.class)
                            .where(where("pages").is(new BigDecimal(474)))
                            .list())
                    .containsExactly(book);
            assertThat(count(
                            reader,
                            Widened.class,
                            where("id").is(1L).and(where("price").is(9.5))))
                    .isOne();
            assertThat(count(reader, Widened.class, where("title").containing("Emma")))
                    .isEqualTo(2);
            assertThat(count(reader, Widened.class, where("title").containing("Em")))
                    .isZero();
            assertThat(count(reader, Widened.class, where("title").isEmpty())).isZero();
            assertThat(count(reader, Widened.class, where("author").containing(first.author())))
                    .isOne();
            assertThat(count(reader, Widened.class, where("author").isEmpty())).isOne();
        }
    }

    @Entity(name = "Author")
    record Writer(@Id Long id, @Inverse("author") Set<Work> works) {}

    @Entity(name = "Book")
    record Work(@Id Integer id, @Link Writer author) {}

    @Test
    void anInverseAddedLaterSeesTheOldLinks() {
        assertThat(start(Writer.class).findById(Writer.class, 5).orElseThrow().works())
                .extracting(Work::id)
                .containsExactly(1);
        for (LarchTemplate reader : List.of(start(), start().asOf(written))) {
            assertThat(count(reader, Writer.class, where("works.id").is(1))).isOne();
            assertThat(count(reader, Writer.class, where("works").isEmpty())).isZero();
        }
    }

    @Entity(name = "Book")
    record Versioned(@Id Integer id, @Version Long version, String title) {}

    @Test
    void aVersionAddedLaterStartsWithTheNextSave() {
        LarchTemplate next = start(Versioned.class);
        Versioned old = next.findById(Versioned.class, 1).orElseThrow();

        assertThat(next.save(old).version()).isEqualTo(1);
        assertThat(count(next, Versioned.class, where("version").isNull())).isOne();
        assertThatThrownBy(() -> next.save(old)).isInstanceOf(OptimisticLockingFailureException.class);
    }

    @Entity(name = "Book")
    record UniquePages(
            @Id Integer id, @Indexed(unique = true) int pages) {}

    @Test
    void anIndexIsBuiltWhenAddedAndDroppedWhenRemovedUnlessKept() {
        LarchTemplate indexed = start(UniquePages.class);
        assertThatThrownBy(() -> indexed.save(new UniquePages(3, 474))).isInstanceOf(DuplicateKeyException.class);
        assertThat(count(indexed, UniquePages.class, where("pages").is(474))).isOne();

        LarchTemplate older = unstarted(List.of(), Book.class);
        older.setKeepUnknownIndexes(true);
        older.afterPropertiesSet();
        assertThat(indexes()).containsExactly(IndexDefinition.on("pages").asUnique());

        start(Book.class);
        assertThat(indexes()).isEmpty();
        assertThat(count(indexed, UniquePages.class, where("pages").is(474))).isOne();
    }

    @Test
    void settingsThatComeAfterTheStartOrTheFirstUseAreRefused() {
        LarchTemplate used = unstarted(List.of());
        used.count(Book.class);

        for (LarchTemplate late : List.of(start(Book.class), used)) {
            assertThatThrownBy(() -> late.setMigrations(List.of()))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContainingAll("setMigrations comes too late", "right after the constructor");
            assertThatThrownBy(() -> late.setKeepUnknownIndexes(true))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("setKeepUnknownIndexes comes too late");
        }
    }

    private List<IndexDefinition> indexes() {
        return database.read(
                snapshot -> Schema.of(snapshot).definition("Book").orElseThrow().indexes());
    }

    @Entity(name = "Book")
    record UniqueTitle(
            @Id Integer id, @Indexed(unique = true) String title) {}

    @Test
    void aUniqueIndexOverDuplicatesNamesThemUntilAMigrationMakesRoom() {
        assertThatThrownBy(() -> start(UniqueTitle.class)).hasMessageContainingAll("Book", "title", "Emma", "1", "2");

        start(
                List.of(Migration.of("titles", context -> context.template().save(new UniqueTitle(2, "Emma II")))),
                UniqueTitle.class);

        assertThat(indexes()).containsExactly(IndexDefinition.on("title").asUnique());
        assertThat(count(start(), UniqueTitle.class, where("title").is("Emma"))).isOne();
    }

    @Entity(name = "Book")
    record Retyped(@Id Integer id, String pages) {}

    @Entity(name = "Book")
    record Narrowed(@Id Integer id, short pages) {}

    @Test
    void anotherTypeFailsAtStartUp() {
        assertThatThrownBy(() -> start(Retyped.class))
                .isInstanceOf(MappingException.class)
                .hasMessageContaining("Book.pages");
        assertThatThrownBy(() -> start(Narrowed.class))
                .isInstanceOf(MappingException.class)
                .hasMessageContaining("Book.pages");
        assertThat(lastCommit()).isEqualTo(written);
    }

    enum FewerFormats {
        PAPER
    }

    @Entity(name = "Book")
    record Printed(@Id Integer id, FewerFormats format) {}

    @Test
    void aStoredConstantThatIsGoneIsAnError() {
        LarchTemplate next = start(Printed.class);

        assertThat(next.findById(Printed.class, 2)).isPresent();
        assertThat(count(next, Printed.class, where("format").is(FewerFormats.PAPER)))
                .isOne();
        assertThatThrownBy(() -> next.findById(Printed.class, 1))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll("Printed.format", "AUDIO");
    }

    @Entity
    record Publication(
            @Id Integer id,
            String name,
            Format format,
            @Link Author writer) {}

    static class BooksBecomePublications implements Migration {
        @Override
        public void migrate(MigrationContext context) {
            context.renameEntity("Book", "Publication");
            context.renameAttribute("Publication", "title", "name");
            context.renameAttribute("Publication", "author", "writer");
            context.dropAttribute("Publication", "format");
        }
    }

    @Test
    void renamesKeepTheDataAndReachIntoThePast() {
        LarchTemplate next = start(List.of(new BooksBecomePublications()), Publication.class);

        assertThat(next.findById(Publication.class, 1)).contains(new Publication(1, "Emma", null, first.author()));
        assertThat(next.asOf(written).findById(Publication.class, 1))
                .contains(new Publication(1, "Emma", Format.AUDIO, first.author()));
        for (LarchTemplate reader : List.of(next, next.asOf(written))) {
            assertThat(count(
                            reader,
                            Publication.class,
                            where("name").is("Emma").and(where("writer.id").is(5L))))
                    .isOne();
        }
        assertThat(count(next, Publication.class, where("format").is(Format.AUDIO)))
                .isZero();
        assertThat(count(next.asOf(written), Publication.class, where("format").is(Format.AUDIO)))
                .isOne();
        Set<String> recorded =
                database.read(snapshot -> Schema.of(snapshot).migrations().keySet());
        assertThat(recorded).containsExactly("BooksBecomePublications");
    }

    @Test
    void aDroppedEntityIsGone() {
        LarchTemplate next = start(List.of(Migration.of("drop", context -> context.dropEntity("Book"))), Retyped.class);

        assertThat(next.count(Retyped.class)).isZero();
        assertThat(count(next, Retyped.class, where("pages").isNull())).isZero();
        assertThat(database.verify()).isEmpty();
    }

    @Test
    void aMigrationChangesAType() {
        Migration pagesAsText = Migration.of("pages-as-text", context -> {
            if (context.has("Book", "pages")) {
                context.renameAttribute("Book", "pages", "oldPages");
                context.template().register(Retyped.class);
                context.entities().all("Book").forEach(book -> {
                    Object pages = book.values().get("oldPages");
                    String text = pages == null ? null : pages + " pages";
                    context.entities().patch("Book", book.id(), Collections.singletonMap("pages", text));
                });
                context.dropAttribute("Book", "oldPages");
            }
        });

        assertThat(start(List.of(pagesAsText), Retyped.class).findAll(Retyped.class))
                .extracting(Retyped::pages)
                .containsExactly("474 pages", "1 pages");
        assertThat(count(start(), Retyped.class, where("pages").is("1 pages"))).isOne();
    }

    @Test
    void migrationsRunOnceInOrderAndAFailedOneLeavesNothing() {
        List<String> ran = new ArrayList<>();
        Migration b = Migration.of("b", context -> ran.add("b"));
        Migration a = Migration.of("a", context -> ran.add("a"));
        Migration failing = Migration.of("c", context -> {
            context.dropEntity("Book");
            throw new IllegalStateException("not today");
        });

        assertThatThrownBy(() -> start(List.of(b, a, failing), Book.class))
                .hasMessageContainingAll("Migration c", "not today");
        LarchTemplate next = start(List.of(b, a, Migration.of("c", context -> ran.add("c"))), Book.class);

        assertThat(ran).containsExactly("b", "a", "c");
        assertThat(next.count(Book.class)).isEqualTo(2);
    }

    @Test
    void migrationsNeedDistinctLastingIds() {
        Migration nameless = context -> {};

        assertThatThrownBy(() -> start(List.of(nameless))).hasMessageContaining("Migration.of");
        assertThatThrownBy(() -> start(List.of(Migration.of("a", nameless), Migration.of("a", nameless))))
                .hasMessageContaining("Two migrations");
    }

    @Test
    void renamingWhatADatabaseDoesNotHaveDoesNothing() {
        start(List.of(Migration.of("drop", context -> context.dropEntity("Book"))));

        assertThat(start(List.of(new BooksBecomePublications()), Publication.class)
                        .count(Publication.class))
                .isZero();
    }

    @Entity
    record Late(@Id Long id) {}

    @Test
    void aClassFirstMetInATransactionIsPartOfIt() {
        rolledBack(() -> assertThat(reload(template.save(new Late(1L)))).isEqualTo(new Late(1L)));
        assertThat(lastCommit()).isEqualTo(written);

        inTransaction(() -> template.save(new Late(2L)));
        assertThat(template.findAll(Late.class)).containsExactly(new Late(2L));
        assertThat(count(template, Late.class, where("id").is(2L))).isOne();
        assertThat(count(template.asOf(written), Late.class, where("id").is(2L)))
                .isZero();
    }
}
