package dev.larchdb.data.repository.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.SimpleLarchRepository;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.AbstractAggregateRoot;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.repository.core.EntityInformation;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.event.TransactionalEventListenerFactory;

/** Repositories in a plain Spring context, which has neither Boot nor transaction proxies of its own. */
@SpringJUnitConfig
class EnableLarchRepositoriesTest {
    @Entity
    record Note(@Id Long id, String text) {}

    @Entity
    static class Order extends AbstractAggregateRoot<Order> {
        @Id
        Long id;

        Order announcing(String event) {
            return andEvent(new Announced(event));
        }
    }

    record Announced(String text) {}

    @NoRepositoryBean
    interface Requiring<T, ID> extends LarchRepository<T, ID> {
        T require(ID id);
    }

    static class RequiringBase<T, ID> extends SimpleLarchRepository<T, ID> implements Requiring<T, ID> {
        RequiringBase(EntityInformation<T, ID> entity, LarchTemplate template) {
            super(entity, template);
        }

        @Override
        public T require(ID id) {
            return findById(id).orElseThrow();
        }
    }

    interface Drafting {
        void draft(String text);

        void draftAndFail(String text);
    }

    static class DraftingImpl implements Drafting {
        private final LarchTemplate template;

        DraftingImpl(LarchTemplate template) {
            this.template = template;
        }

        @Override
        public void draft(String text) {
            template.save(new Note(null, text));
        }

        @Override
        @Transactional
        public void draftAndFail(String text) {
            draft(text);
            throw new IllegalStateException("no ink");
        }
    }

    interface Notes extends Requiring<Note, Long>, Drafting {
        @Override
        Notes asOf(long commit);

        @Transactional
        default void replaceAll(Note note) {
            deleteAll();
            save(note);
        }

        @Override
        @Transactional(propagation = Propagation.MANDATORY)
        void deleteById(Long id);

        @Transactional(timeoutString = "${notes.timeout:0}")
        List<Note> findByText(String text);
    }

    @Transactional(readOnly = true)
    interface ReadMostlyNotes extends LarchRepository<Note, Long> {
        default void wipe() {
            deleteAll();
        }
    }

    interface PlainNotes extends LarchRepository<Note, Long> {}

    interface Orders extends LarchRepository<Order, Long> {}

    static class Listeners {
        final List<String> heard = new ArrayList<>();

        @EventListener
        void atOnce(Announced event) {
            if (event.text().equals("vetoed")) {
                throw new IllegalStateException("vetoed");
            }
        }

        @TransactionalEventListener
        void afterCommit(Announced event) {
            heard.add(event.text());
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableLarchRepositories(considerNestedRepositories = true, repositoryBaseClass = RequiringBase.class)
    static class Config {
        @Bean
        LarchDatabase database() {
            return LarchDatabase.inMemory();
        }

        @Bean
        LarchTemplate template(LarchDatabase database) {
            return new LarchTemplate(database);
        }

        @Bean
        LarchTransactionManager transactionManager(LarchDatabase database) {
            return new LarchTransactionManager(database);
        }

        @Bean
        static TransactionalEventListenerFactory transactionalListeners() {
            return new TransactionalEventListenerFactory();
        }

        @Bean
        Listeners listeners() {
            return new Listeners();
        }
    }

    @Autowired
    Notes notes;

    @Autowired
    Orders orders;

    @Autowired
    Listeners listeners;

    @Autowired
    LarchDatabase database;

    @BeforeEach
    void clear() {
        notes.deleteAll();
        orders.deleteAll();
        listeners.heard.clear();
    }

    @Test
    void fragmentsAndTheBaseClassAddMethods() {
        notes.draft("hello");

        assertThat(notes.require(notes.findAll().get(0).id()).text()).isEqualTo("hello");
    }

    @Test
    void thePastHasTheBaseClassButRefusesAFragmentThatWouldReadThePresent() {
        Note note = notes.save(new Note(null, "then"));
        Notes past = notes.asOf(database.history().latest());
        notes.deleteAll();

        assertThat(past.require(note.id())).isEqualTo(note);
        assertThatThrownBy(() -> past.draft("now"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Notes.draft");
    }

    @Test
    void transactionalIsHonouredOnDefaultMethodsRedeclaredMethodsAndFragments() {
        Note kept = notes.save(new Note(null, "kept"));

        assertThatThrownBy(() -> notes.replaceAll(null)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> notes.draftAndFail("lost")).hasMessage("no ink");
        assertThatThrownBy(() -> notes.deleteById(kept.id())).isInstanceOf(IllegalTransactionStateException.class);

        assertThat(notes.findAll()).containsExactly(kept);
    }

    @Test
    void aQueryMethodTakesItsTimeoutFromAProperty() {
        assertThatThrownBy(() -> notes.findByText("any")).isInstanceOf(TransactionTimedOutException.class);
    }

    @Test
    void transactionalOnAnInterfaceCoversItsOwnMethodsOnly(@Autowired ReadMostlyNotes readMostly) {
        readMostly.save(new Note(null, "kept"));

        assertThatThrownBy(readMostly::wipe).hasMessageContaining("read-only");
        assertThat(notes.count()).isOne();
    }

    @Test
    void aPlainRepositoryHasNoTransactionAdvice(@Autowired PlainNotes plain) {
        assertThat(((Advised) plain).getAdvisors())
                .extracting(advisor -> advisor.getAdvice().getClass().getName())
                .isNotEmpty()
                .noneMatch(name -> name.contains("Transaction") || name.contains("Translation"));
    }

    @Test
    void domainEventsArePublishedOnceAndReachAfterCommitListeners() {
        Order order = orders.save(new Order().announcing("placed"));
        orders.save(order);
        orders.saveAll(List.of(new Order(), new Order().announcing("copied")));
        orders.delete(order.announcing("cancelled"));

        assertThat(listeners.heard).containsExactly("placed", "copied", "cancelled");
    }

    @Test
    void aListenerThatFailsUndoesTheSaveThatPublishedItsEvent() {
        assertThatThrownBy(() -> orders.save(new Order().announcing("vetoed"))).hasMessage("vetoed");

        assertThat(orders.count()).isZero();
        assertThat(listeners.heard).isEmpty();
    }
}
