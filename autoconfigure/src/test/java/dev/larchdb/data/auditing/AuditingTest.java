package dev.larchdb.data.auditing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.data.annotation.CreatedBy;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.LastModifiedBy;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.auditing.DateTimeProvider;
import org.springframework.data.domain.AuditorAware;
import org.springframework.transaction.support.TransactionTemplate;

class AuditingTest {
    private static final Instant MONDAY = Instant.parse("2026-01-05T09:00:00Z");
    private static final Instant FRIDAY = Instant.parse("2026-01-09T17:00:00Z");

    @Entity
    static class Page {
        @Id
        Long id;

        @CreatedBy
        String author;

        @CreatedDate
        Instant created;

        @LastModifiedBy
        String editor;

        @LastModifiedDate
        Instant edited;

        @Link(owned = true)
        Comment comment;

        @Link(owned = true)
        Ref<Comment> draft;
    }

    @Entity
    record Comment(@Id Long id, @CreatedBy String author) {}

    @EnableLarchAuditing
    static class Defaults {}

    @EnableLarchAuditing(auditorAwareRef = "system", modifyOnCreate = false, setDates = false)
    static class Chosen {}

    @AutoClose
    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();

    private final LarchDatabase database = LarchDatabase.inMemory();
    private String user = "writer";
    private Instant now = MONDAY;

    @Test
    void creationAndModificationAreRecordedApart() {
        LarchTemplate template = start(Defaults.class);
        Page page = template.save(new Page());
        user = "reviewer";
        now = FRIDAY;
        page.comment = new Comment(null, null);
        template.save(page);

        assertThat(template.findById(Page.class, page.id).orElseThrow())
                .extracting("author", "created", "editor", "edited", "comment.author")
                .containsExactly("writer", MONDAY, "reviewer", FRIDAY, "reviewer");
    }

    @Test
    void anObjectThatReplacesAnEntityKeepsItsCreation() {
        LarchTemplate template = start(Defaults.class);
        Page replacement = new Page();
        replacement.id = template.save(new Page()).id;
        template.save(new Comment(7L, null));
        user = "reviewer";
        now = FRIDAY;

        assertThat(template.save(replacement))
                .extracting("author", "created", "editor")
                .containsExactly("writer", MONDAY, "reviewer");
        assertThat(template.save(new Comment(7L, null)).author()).isEqualTo("writer");
    }

    @Test
    void aNewEntityWithAGivenIdCountsAsCreated() {
        assertThat(start(Defaults.class).save(new Comment(7L, null)).author()).isEqualTo("writer");
    }

    @Test
    void theAuditorIsTheCommitsUserUnlessOneWasNamed() {
        LarchTemplate template = start(Defaults.class);
        History history = database.history();
        Page page = template.save(new Page());
        assertThat(history.commit(history.latest()).user()).contains("writer");

        user = "reviewer";
        template.delete(page);
        assertThat(history.commit(history.latest()).user()).contains("reviewer");

        LarchTransactionManager manager = new LarchTransactionManager(database);
        new TransactionTemplate(manager).executeWithoutResult(status -> {
            manager.describeCommit("import", null);
            template.save(new Page());
        });
        assertThat(history.commit(history.latest()).user()).contains("import");
    }

    @Test
    void theAnnotationChoosesTheAuditorAndWhatIsSet() {
        context.registerBean("system", AuditorAware.class, () -> () -> Optional.of("system"));

        assertThat(start(Chosen.class).save(new Page()))
                .extracting("author", "created", "editor")
                .containsExactly("system", null, null);
    }

    private LarchTemplate start(Class<?> configuration) {
        context.register(configuration);
        context.registerBean(LarchDatabase.class, () -> database);
        context.registerBean(LarchTemplate.class, () -> new LarchTemplate(database));
        context.registerBean(AuditorAware.class, () -> () -> Optional.of(user));
        context.registerBean(DateTimeProvider.class, () -> () -> Optional.of(now));
        context.refresh();
        return context.getBean(LarchTemplate.class);
    }
}
