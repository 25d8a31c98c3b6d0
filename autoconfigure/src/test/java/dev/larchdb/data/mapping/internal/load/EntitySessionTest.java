package dev.larchdb.data.mapping.internal.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.internal.save.SaveOperation;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.engine.Transaction;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;

class EntitySessionTest extends WithTemplate {
    @Entity
    record Author(@Id Long id, String name) {}

    @Entity
    record Book(@Id Long id, @Link Author author) {}

    private final EntitySessions sessions = Templates.sessionsOf(template);

    @Test
    void oneSessionServesAWholeTransactionWhileItsSchemaChangesAndChangesBack() {
        template.save(new Author(1L, "Ann"));
        inTransaction(() -> {
            Transaction transaction = (Transaction) sessions.access().current();
            EntitySession session = sessions.open(transaction);
            Author author = session.loader().entity(sessions.model(Author.class), 1L);

            rolledBack(() -> save(session, transaction, new Book(1L, author)));
            save(session, transaction, new Book(2L, author));

            List<Book> books = session.loader().all(sessions.model(Book.class));
            assertThat(books).containsExactly(new Book(2L, author));
            assertThat(books.get(0).author()).isSameAs(author);

            session.clear();
            assertThat(session.loader().entity(sessions.model(Author.class), 1L))
                    .isEqualTo(author)
                    .isNotSameAs(author);
        });
        assertThat(template.findAll(Book.class)).extracting(Book::id).containsExactly(2L);
    }

    private void save(EntitySession session, Transaction transaction, Object entity) {
        session.refresh();
        sessions.access().write(unused -> new SaveOperation(session, transaction).run(List.of(entity), false));
    }
}
