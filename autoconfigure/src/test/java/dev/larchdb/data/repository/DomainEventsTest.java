package dev.larchdb.data.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.mapping.callback.AfterSaveCallback;
import dev.larchdb.data.repository.support.LarchRepositoryFactoryBean;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Entities;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.AbstractAggregateRoot;
import org.springframework.data.domain.DomainEvents;
import org.springframework.data.mapping.callback.EntityCallbacks;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionTemplate;

class DomainEventsTest {
    @Entity
    static class Order {
        @Id
        Long id;

        String status;

        Order(Long id, String status) {
            this.id = id;
            this.status = status;
        }

        @DomainEvents
        List<String> events() {
            return status.equals("quiet") ? List.of() : List.of(status + " " + id.longValue());
        }
    }

    interface Orders extends LarchRepository<Order, Long> {}

    @AutoClose
    private final LarchDatabase database =
            LarchDatabase.open(LarchOptions.inMemory().maxTransactionSize(64 << 10));

    private final LarchTemplate template = new LarchTemplate(database);

    private final List<Object> heard = new ArrayList<>();
    private final Deque<Runnable> duringSave = new ArrayDeque<>();
    private Orders orders;

    @BeforeEach
    void createRepository() {
        template.setEntityCallbacks(EntityCallbacks.create((AfterSaveCallback<Object>) saved -> {
            if (!duringSave.isEmpty()) {
                duringSave.remove().run();
            }
            return saved;
        }));
        orders = repository(new LarchRepositoryFactoryBean<>(Orders.class));
    }

    private <R extends LarchRepository<T, Long>, T> R repository(LarchRepositoryFactoryBean<R, T, Long> bean) {
        bean.setLarchTemplate(template);
        bean.setApplicationEventPublisher(event -> {
            heard.add(event);
            if (event.toString().startsWith("vetoed")) {
                throw new IllegalStateException("vetoed");
            }
        });
        bean.afterPropertiesSet();
        return bean.getObject();
    }

    @Test
    void eventsAreAskedForOnlyAfterTheSaveSoTheyMayUseTheGeneratedId() {
        orders.save(new Order(null, "placed"));
        orders.saveAll(List.of(new Order(null, "copied")));
        transactions().executeWithoutResult(status -> orders.save(new Order(null, "joined")));

        assertThat(heard).containsExactly("placed 1", "copied 2", "joined 3");
    }

    @Test
    void anEventThatOnlyTheSaveBringsAboutSharesItsCommit() {
        Order order = new Order(null, "quiet");
        duringSave.add(() -> order.status = "vetoed");

        assertThatThrownBy(() -> orders.save(order)).hasMessage("vetoed");
        assertThat(orders.count()).isZero();
    }

    @Test
    void aSaveThatLosesAConflictIsTriedAgainUnlessListenersHaveRun() {
        orders.save(new Order(1L, "first"));
        heard.clear();

        duringSave.add(() -> rivalSets("rival"));
        orders.save(new Order(1L, "quiet"));
        assertThat(orders.findById(1L).orElseThrow().status).isEqualTo("quiet");

        duringSave.add(() -> rivalSets("rival"));
        assertThatThrownBy(() -> orders.save(new Order(1L, "paid"))).isInstanceOf(ConcurrencyFailureException.class);
        assertThat(heard).containsExactly("paid 1");
    }

    @Test
    void inTheCallersTransactionAFailedListenerForbidsTheCommitAndAFailedSaveDoesNot() {
        assertThatThrownBy(() -> transactions()
                        .executeWithoutResult(status -> assertThatThrownBy(() -> orders.save(new Order(1L, "vetoed")))
                                .hasMessage("vetoed")))
                .isInstanceOf(UnexpectedRollbackException.class);

        duringSave.add(() -> {
            throw new IllegalStateException("refused");
        });
        transactions().executeWithoutResult(status -> {
            assertThatThrownBy(() -> orders.save(new Order(2L, "quiet"))).hasMessage("refused");
            orders.save(new Order(3L, "quiet"));
        });
        assertThat(orders.findAll()).extracting(order -> order.id).containsExactly(3L);
    }

    @Entity
    static class Cart extends AbstractAggregateRoot<Cart> {
        @Id
        Long id = 1L;

        String status;

        Cart(String status) {
            this.status = status;
        }

        Cart announced() {
            return andEvent(status);
        }
    }

    interface Stamping {
        void saveStamped(Cart cart);
    }

    interface Carts extends LarchRepository<Cart, Long>, Stamping {}

    @Test
    void aUsersOwnSaveIsRetriedIfNoEventsAreWaitingAndSharesItsCommitIfSomeAre() {
        LarchRepositoryFactoryBean<Carts, Cart, Long> bean = new LarchRepositoryFactoryBean<>(Carts.class);
        bean.setCustomImplementation((Stamping) template::save);
        Carts carts = repository(bean);
        carts.saveStamped(new Cart("first"));

        duringSave.add(() -> rivalSets("Cart", "rival"));
        carts.saveStamped(new Cart("second"));
        assertThatThrownBy(() -> carts.saveStamped(new Cart("vetoed").announced()))
                .hasMessage("vetoed");

        assertThat(carts.findById(1L).orElseThrow().status).isEqualTo("second");
    }

    @Test
    void aDeleteOfAggregatesOutsideATransactionWorksAtAnySize() {
        List<Order> all = LongStream.range(0, 300)
                .mapToObj(id -> orders.save(new Order(id, "x".repeat(1000))))
                .toList();
        orders.deleteAll(all);
        assertThat(orders.count()).isZero();
    }

    private void rivalSets(String status) {
        rivalSets("Order", status);
    }

    private void rivalSets(String type, String status) {
        try (var rival = database.begin()) {
            Entities.of(rival).patch(type, 1L, Map.of("status", status));
            rival.commit();
        }
    }

    private TransactionTemplate transactions() {
        return new TransactionTemplate(new LarchTransactionManager(database));
    }
}
