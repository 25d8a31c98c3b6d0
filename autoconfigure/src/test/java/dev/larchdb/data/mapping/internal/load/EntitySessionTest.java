package dev.larchdb.data.mapping.internal.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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

    @Entity
    record Review(@Id Long id, @Link Author author, int stars) {
        static boolean refused;

        Review {
            if (refused) {
                throw new IllegalStateException("Not now.");
            }
        }
    }

    @Test
    void aLoadThatFailsLeavesNoHalfMadeEntityInItsSession() {
        template.save(new Review(1L, template.save(new Author(1L, "Ann")), 5));
        database.read(snapshot -> {
            EntityLoader loader = sessions.open(snapshot).loader();
            Author author = loader.entity(sessions.model(Author.class), 1L);
            Review.refused = true;
            try {
                assertThatThrownBy(() -> loader.entity(sessions.model(Review.class), 1L))
                        .hasRootCauseMessage("Not now.");
            } finally {
                Review.refused = false;
            }

            return assertThat(loader.entity(sessions.model(Review.class), 1L).author())
                    .isSameAs(author);
        });
    }

    private void save(EntitySession session, Transaction transaction, Object entity) {
        session.refresh();
        sessions.access().write(unused -> new SaveOperation(session, transaction).run(List.of(entity), false));
    }
}
