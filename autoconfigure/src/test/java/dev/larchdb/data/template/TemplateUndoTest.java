package dev.larchdb.data.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.transaction.support.TransactionTemplate;

class TemplateUndoTest {

    @Entity(name = "Bill")
    record Invoice(
            @Id Integer id,
            String customer,
            @Version Long version,
            @Link(owned = true) List<Line> lines) {}

    @Entity
    record Line(@Id Long id, String item) {}

    private final LarchDatabase db = LarchDatabase.inMemory();
    private final LarchTemplate template = new LarchTemplate(db);
    private final Invoice saved = template.save(new Invoice(98, "Ada", null, List.of(new Line(null, "tea"))));

    @AfterEach
    void verifyAndClose() {
        try (db) {
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void aDeletedEntityIsRestoredWithWhatItOwned() {
        template.deleteById(Invoice.class, 98);
        long deleted = db.history().latest();

        Invoice restored = template.restore(Invoice.class, 98);

        assertThat(restored.lines()).map(Line::item).containsExactly("tea");
        assertThat(db.history().commit(deleted + 1).note()).contains("Restore of Bill 98 from commit " + deleted);
        assertThatThrownBy(() -> template.restore(Invoice.class, 99)).isInstanceOf(DataRetrievalFailureException.class);
    }

    @Test
    void anUndoMakesEveryEarlierObjectStaleAndARefusalNamesTheCommit() {
        Invoice wrong = template.save(new Invoice(98, "Ben", saved.version(), saved.lines()));
        long commit = db.history().latest();

        template.undo(commit);

        Invoice now = template.findById(Invoice.class, 98).orElseThrow();
        assertThat(now.customer()).isEqualTo("Ada");
        for (Invoice stale : List.of(saved, wrong)) {
            assertThatThrownBy(() -> template.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
        }
        template.save(new Invoice(98, "Cy", now.version(), now.lines()));
        assertThatThrownBy(() -> template.undo(commit + 1))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("The customer of Bill 98 has changed since (commit " + (commit + 2) + ")");
    }

    @Test
    void anUndoJoinsTheCurrentTransactionAndKeepsItsNote() {
        template.deleteById(Invoice.class, 98);
        long deleted = db.history().latest();
        LarchTransactionManager manager = new LarchTransactionManager(db);

        new TransactionTemplate(manager).executeWithoutResult(status -> {
            template.undo(deleted);
            assertThat(template.count(Line.class)).isOne();
            status.setRollbackOnly();
        });
        assertThat(template.count(Line.class)).isZero();
        new TransactionTemplate(manager).executeWithoutResult(status -> {
            manager.describeCommit(null, "Ticket 12");
            template.undo(deleted);
        });

        assertThat(db.history().commit(deleted + 1).note()).contains("Ticket 12");
    }
}
