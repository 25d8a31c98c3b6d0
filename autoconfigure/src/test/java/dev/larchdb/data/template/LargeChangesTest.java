package dev.larchdb.data.template;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.callback.AfterDeleteCallback;
import dev.larchdb.data.mapping.callback.AfterLoadCallback;
import dev.larchdb.data.mapping.callback.BeforeDeleteCallback;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.query.Aggregate;
import dev.larchdb.engine.eav.query.Update;
import dev.larchdb.engine.error.TransactionTooLargeException;
import dev.larchdb.engine.global.Global;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.data.mapping.callback.EntityCallbacks;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.annotation.AnnotationTransactionAttributeSource;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/** Changes that are many times the limit of a transaction, and of the queries' memory. */
class LargeChangesTest {
    private static final int LIMIT = 16 << 10;
    private static final int NOTES = 1000;

    enum Colour {
        RED,
        BLUE
    }

    @Entity
    record Note(
            @Id Long id,
            String text,
            Colour colour,
            @Link(required = true) Ref<Note> thread,
            @Link(owned = true) Clip clip) {}

    @Entity
    record Clip(@Id Long id, String text) {}

    static class Transactions {
        @Transactional
        public void plain(Runnable work) {
            work.run();
        }

        @Transactional(label = "larch:bulk")
        public void bulk(Runnable work) {
            work.run();
        }
    }

    private final LarchOptions options =
            LarchOptions.inMemory().maxTransactionSize(LIMIT).queryMemory(8 << 10);
    private LarchDatabase database = LarchDatabase.open(options);
    private LarchTemplate template = new LarchTemplate(database);

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void aTransactionThatIsTooLargeIsToldOfTheLabelThatLiftsItsLimit() {
        template.register(Note.class);
        assertThatThrownBy(() -> transactions().plain(this::saveNotes))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@Transactional(label = \"larch:bulk\")");
        assertThat(template.count(Note.class)).isZero();
        long before = database.history().latest();

        transactions().bulk(this::saveNotes);

        assertThat(template.count(Note.class)).isEqualTo(NOTES);
        assertThat(database.history().latest()).isEqualTo(before + 1);
    }

    @Test
    void aBulkTransactionThatFailsStoresNothing() {
        template.register(Note.class);
        assertThatThrownBy(() -> transactions().bulk(() -> {
                    saveNotes();
                    throw new IllegalStateException("late");
                }))
                .hasMessage("late");

        assertThat(template.count(Note.class)).isZero();
    }

    static Stream<Consumer<LarchTemplate>> deletes() {
        return Stream.of(
                template -> template.deleteAll(Note.class),
                template -> template.deleteAll(template.findAll(Note.class)),
                template -> template.deleteAllById(
                        Note.class, LongStream.rangeClosed(0, NOTES).boxed().toList()),
                template -> template.query(Note.class)
                        .where(where("text").isNotNull())
                        .delete());
    }

    @ParameterizedTest
    @MethodSource("deletes")
    void outsideATransactionADeleteOfAnySizeIsOneCommit(Consumer<LarchTemplate> delete) {
        fill();
        assertThatThrownBy(() -> transactions().plain(() -> delete.accept(template)))
                .hasMessageContaining("max-size");
        long before = database.history().latest();

        delete.accept(template);

        assertThat(template.count(Note.class) + template.count(Clip.class)).isZero();
        assertThat(database.history().latest()).isEqualTo(before + 1);
        assertThat(template.asOf(before).count(Clip.class)).isEqualTo(NOTES);
    }

    @Test
    void outsideATransactionAnUpdateOfAnySizeIsMadeAndDeletesWhatItReleases() {
        fill();

        assertThat(template.query(Note.class).update(Update.set("text", "new"), Update.set("clip", null)))
                .isEqualTo(NOTES);

        assertThat(template.query(Note.class).where(where("text").is("new")).count())
                .isEqualTo(NOTES);
        assertThat(template.count(Clip.class)).isZero();
    }

    @Test
    void oneBrokenLinkAmongManyThatWereMendedRefusesTheWholeDelete() {
        fill();

        assertThatThrownBy(() -> template.query(Note.class)
                        .where(where("id").lessThan(NOTES))
                        .delete())
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("999");
        assertThat(template.count(Note.class)).isEqualTo(NOTES);
    }

    @ParameterizedTest
    @MethodSource("deletes")
    void allCallbacksBeforeADeleteSeeEverythingAndAllAfterItSeeNothing(Consumer<LarchTemplate> delete) {
        List<Note> notes = fill();
        List<Note> before = new ArrayList<>();
        List<Note> after = new ArrayList<>();
        template.setEntityCallbacks(EntityCallbacks.create(
                (BeforeDeleteCallback<Note>) note -> seen(note, before, NOTES),
                (AfterDeleteCallback<Note>) note -> seen(note, after, 0)));

        delete.accept(template);

        assertThat(before).isEqualTo(notes);
        assertThat(after).isEqualTo(notes);
    }

    @Test
    void whileTheyFitTheCallbackAfterADeleteGetsWhatTheOneBeforeReturned() {
        database.close();
        database = LarchDatabase.inMemory();
        template = new LarchTemplate(database);
        fill();
        List<Note> after = new ArrayList<>();
        template.setEntityCallbacks(EntityCallbacks.create(
                (BeforeDeleteCallback<Note>) note -> new Note(note.id(), "marked", null, null, null),
                (AfterDeleteCallback<Note>) note -> seen(note, after, 0)));

        template.deleteAll(Note.class);

        assertThat(after).hasSize(NOTES).allMatch(note -> note.text().equals("marked"));
    }

    static class ClipCallbacks {
        final List<Object> loaded = new ArrayList<>();
        final List<Clip> deleted = new ArrayList<>();

        @Bean
        AfterLoadCallback<Object> loads() {
            return entity -> loaded.add(entity) ? entity : null;
        }

        @Bean
        BeforeDeleteCallback<Clip> clips() {
            return clip -> deleted.add(clip) ? clip : null;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDeleteLoadsNothingForTheCallbacksOfAnotherType(boolean byQuery) {
        fill();
        try (var context = new AnnotationConfigApplicationContext(ClipCallbacks.class)) {
            template.setApplicationContext(context);
            ClipCallbacks callbacks = context.getBean(ClipCallbacks.class);

            assertThat(byQuery ? template.query(Note.class).delete() : template.deleteAll(Note.class))
                    .isEqualTo(NOTES);
            assertThat(callbacks.loaded).isEmpty();

            Clip clip = template.save(new Clip(1L, "own"));
            template.deleteAll(Clip.class);
            assertThat(callbacks.deleted).containsExactly(clip);
        }
    }

    @Test
    void spilledGroupsHaveJavaKeys() {
        fill();

        assertThat(template.query(Note.class).groupBy("colour", "id").aggregate(Aggregate.count()))
                .hasSize(NOTES)
                .last()
                .satisfies(group -> assertThat(group.keys()).containsExactly(Colour.RED, (long) NOTES));
    }

    @Test
    void aValueThatNoTransactionCouldTakeIsRefusedByName() {
        String huge = "x".repeat(10 * LIMIT);

        assertThatThrownBy(() -> template.save(new Clip(1L, huge)))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll("Clip.text", "large object", "larch:bulk");
        assertThatThrownBy(() -> database.write(tx -> Global.of(tx, "notes").set(huge)))
                .isInstanceOf(TransactionTooLargeException.class)
                .hasMessageContaining("large object");
    }

    @Test
    void aHugeValueThatWasStoredInBulkCanBeChangedALittleAtATime() {
        String huge = "x".repeat(10 * LIMIT);
        template.register(Clip.class);
        transactions().bulk(() -> template.save(new Clip(1L, huge)));

        template.save(new Clip(1L, huge + "y"));

        assertThat(template.findById(Clip.class, 1L)).contains(new Clip(1L, huge + "y"));
    }

    private Note seen(Note note, List<Note> seen, long stored) {
        assertThat(template.count(Note.class)).isEqualTo(stored);
        seen.add(note);
        return note;
    }

    private List<Note> fill() {
        template.register(Note.class);
        transactions().bulk(this::saveNotes);
        return template.findAll(Note.class);
    }

    /** Each note requires the one before it, and owns a clip. */
    private void saveNotes() {
        for (long id = 1; id <= NOTES; id++) {
            Ref<Note> thread = template.ref(Note.class, Math.max(1, id - 1));
            template.save(
                    new Note(id, "note " + id, id % 2 == 0 ? Colour.RED : Colour.BLUE, thread, new Clip(id, "clip")));
        }
    }

    private Transactions transactions() {
        TransactionManager manager = new LarchTransactionManager(database);
        ProxyFactory proxies = new ProxyFactory(new Transactions());
        proxies.addAdvice(new TransactionInterceptor(manager, new AnnotationTransactionAttributeSource()));
        return (Transactions) proxies.getProxy();
    }
}
