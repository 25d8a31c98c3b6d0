package dev.larchdb.data.transaction;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Lock;
import dev.larchdb.data.repository.Modifying;
import dev.larchdb.data.repository.Query;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Writers;
import dev.larchdb.engine.eav.query.Update;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.PessimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.AnnotationTransactionAttributeSource;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.transaction.support.TransactionTemplate;

/** Locks and turns as Spring code meets them. No call here is retried. */
@Timeout(120)
class WaitingTest {
    private static final int CALLS = 96;

    @Entity
    record Stock(@Id Long id, int count, @Link(owned = true) List<Movement> movements) {
        Stock plus(int amount) {
            return new Stock(id, count + amount, movements);
        }
    }

    @Entity
    record Movement(@Id Long id, int amount) {}

    interface Stocks extends LarchRepository<Stock, Long> {
        @Modifying
        @Query("update Stock s set s.count = s.count - 1 where s.id = :id and s.count > 0")
        int takeOne(long id);

        @Lock
        Optional<Stock> findLockedById(long id);

        @Lock
        @Query("select s from Stock s where s.id = :id")
        Stock select(long id);

        @Lock
        @Query("select s from Stock s where s.id = :id")
        Stream<Stock> selectLazily(long id);

        @Lock
        Page<Stock> findByIdGreaterThan(long id, Pageable page);

        List<Stock> removeById(long id);
    }

    interface LockedStocks extends LarchRepository<Stock, Long> {
        @Lock
        @Transactional
        @Override
        Optional<Stock> findById(Long id);

        @Lock
        @Override
        List<Stock> findAllById(Iterable<Long> ids);
    }

    interface LocksASave extends LarchRepository<Stock, Long> {
        @Lock
        @Override
        <S extends Stock> S save(S stock);
    }

    interface LocksANumber extends LarchRepository<Stock, Long> {
        @Lock
        @Query("select sum(s.count) from Stock s")
        long total();
    }

    static class Warehouse {
        private final Stocks stocks;

        Warehouse(Stocks stocks) {
            this.stocks = stocks;
        }

        @Transactional
        public void receive(long id, int amount) {
            Stock stock = stocks.findLockedById(id).orElseThrow();
            stocks.save(stock.plus(amount));
        }

        @Transactional(label = "larch:queued")
        public void takeInventory() {
            int total = stocks.query().sum("count").intValue();
            LockSupport.parkNanos(20_000_000);
            stocks.save(new Stock(null, -total, List.of()));
        }
    }

    @TempDir
    Path directory;

    private LarchDatabase database;
    private LarchRepositoryFactory factory;
    private LarchTransactionManager manager;
    private Stocks stocks;
    private Warehouse warehouse;

    @AfterEach
    void close() {
        assertThat(database.verify()).isEmpty();
        database.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 32})
    void statementsOnAHotRowNeedNoSetting(int threads) {
        open(Writers.OPTIMISTIC);
        Set<Integer> numbers = ConcurrentHashMap.newKeySet();
        hammer(threads, () -> {
            stocks.query().where(where("id").is(1L)).update(Update.add("count", 1));
            numbers.add(count(1));
        });
        assertThat(numbers).hasSize(CALLS);
        AtomicInteger sold = new AtomicInteger();
        hammer(threads, () -> sold.addAndGet(stocks.takeOne(1) + stocks.takeOne(1)));
        assertThat(sold).hasValue(CALLS);
        assertThat(count(1)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 32})
    void everyKindOfLockingReadMakesASaveAndAnAppendWait(int threads) {
        open(Writers.OPTIMISTIC);
        LockedStocks byId = factory.getRepository(LockedStocks.class);
        List<Supplier<Stock>> reads = List.of(
                () -> stocks.findLockedById(1).orElseThrow(),
                () -> stocks.select(1),
                () -> stocks.selectLazily(1).toList().get(0),
                () -> stocks.query().where(where("id").is(1L)).locked().one().orElseThrow(),
                () -> byId.findById(1L).orElseThrow(),
                () -> byId.findAllById(List.of(1L)).get(0));
        AtomicInteger next = new AtomicInteger();
        hammer(
                threads,
                () -> append(reads.get(next.getAndIncrement() % reads.size()).get()));
        assertThat(byId.findById(1L).orElseThrow().movements()).hasSize(CALLS);
        assertThat(count(1)).isEqualTo(CALLS);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 32})
    void queuedWritersNeedNoLockAndNoIndex(int threads) {
        open(Writers.QUEUED);
        hammer(threads, () -> {
            append(stocks.findById(1L).orElseThrow());
            stocks.query().where(where("id").is(2L)).update(Update.add("count", 1));
            if (!stocks.query().where(where("count").is(-1)).exists()) {
                stocks.save(new Stock(null, (int) stocks.count(), List.of()));
            }
        });
        assertThat(List.of(count(1), count(2), count(CALLS + 2) - 1)).containsOnly(CALLS);
    }

    @Test
    void aLabelledJobCommitsAtItsFirstAttemptBesideABusyWriter() {
        open(Writers.OPTIMISTIC);
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> writer = elsewhere(() -> {
            while (!done.get()) {
                warehouse.receive(1, 1);
            }
        });
        try {
            IntStream.range(0, 5).forEach(i -> warehouse.takeInventory());
        } finally {
            done.set(true);
            writer.join();
        }
        assertThat(stocks.count()).isEqualTo(7);
    }

    @Test
    void aDeleteThatReturnsItsEntitiesWaitsToo() {
        open(Writers.OPTIMISTIC);
        List<Stock> removed = new CopyOnWriteArrayList<>();
        CompletableFuture<Void> delete = in(TransactionDefinition.PROPAGATION_REQUIRED)
                .execute(status -> {
                    warehouse.receive(1, 5);
                    CompletableFuture<Thread> other = new CompletableFuture<>();
                    CompletableFuture<Void> waiter = elsewhere(() -> {
                        other.complete(Thread.currentThread());
                        inTransaction(() -> removed.addAll(stocks.removeById(1)));
                    });
                    while (other.join().getState() != Thread.State.TIMED_WAITING && !waiter.isDone()) {
                        LockSupport.parkNanos(100_000);
                    }
                    return waiter;
                });
        delete.join();
        assertThat(removed).extracting(Stock::count).containsExactly(5);
    }

    @Test
    void aPageLocksItsContentAndNotItsTotal() {
        open(Writers.OPTIMISTIC);
        inTransaction(() -> {
            assertThat(stocks.findByIdGreaterThan(0, PageRequest.of(0, 1)).getTotalElements())
                    .isEqualTo(2);
            in(TransactionDefinition.PROPAGATION_REQUIRES_NEW).executeWithoutResult(status -> warehouse.receive(2, 1));
            assertThatThrownBy(() -> in(TransactionDefinition.PROPAGATION_REQUIRES_NEW)
                            .executeWithoutResult(status -> warehouse.receive(1, 1)))
                    .isInstanceOf(PessimisticLockingFailureException.class)
                    .hasMessageContainingAll("Stock 1", "REQUIRES_NEW");
        });
        assertThat(List.of(count(1), count(2))).containsExactly(0, 1);
    }

    @Test
    void aSecondTurnOnOneThreadFailsAtOnceAndLeavesTheFirst() {
        open(Writers.QUEUED);
        inTransaction(() -> {
            assertThatThrownBy(() ->
                            in(TransactionDefinition.PROPAGATION_REQUIRES_NEW).executeWithoutResult(status -> {}))
                    .isInstanceOf(PessimisticLockingFailureException.class);
            warehouse.receive(1, 1);
        });
        assertThat(count(1)).isOne();
    }

    @Test
    void theTransactionsTimeoutBoundsAWaitWhichEndsAllOfItEvenWhenNested() {
        open(Writers.OPTIMISTIC);
        TransactionTemplate brief = in(TransactionDefinition.PROPAGATION_REQUIRED);
        brief.setTimeout(2);
        inTransaction(() -> {
            warehouse.receive(1, 1);
            elsewhere(() -> assertThatThrownBy(() -> brief.executeWithoutResult(outer -> {
                                warehouse.receive(2, 1);
                                assertThatThrownBy(() -> in(TransactionDefinition.PROPAGATION_NESTED)
                                                .execute(nested -> stocks.select(1)))
                                        .isInstanceOf(CannotAcquireLockException.class)
                                        .hasMessageContainingAll("2000 ms", "Stock 1");
                            }))
                            .isInstanceOf(UnexpectedRollbackException.class))
                    .join();
            warehouse.receive(2, 5);
        });
        assertThat(List.of(count(1), count(2))).containsExactly(1, 5);
    }

    @Test
    void aLockThatCouldDoNothingIsRefused() {
        open(Writers.OPTIMISTIC);
        assertThatThrownBy(() -> stocks.findLockedById(1))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@Transactional");
        assertThatThrownBy(() -> stocks.select(1)).isInstanceOf(InvalidDataAccessApiUsageException.class);
        assertThatThrownBy(() -> factory.getRepository(LocksASave.class))
                .hasMessageContaining("LocksASave.save cannot have @Lock");
        assertThatThrownBy(() -> factory.getRepository(LocksANumber.class))
                .hasMessageContainingAll("LocksANumber.total", "gives none");
    }

    private void open(Writers writers) {
        database =
                LarchDatabase.open(LarchOptions.at(directory).writers(writers).lockTimeout(Duration.ofMinutes(1)));
        manager = new LarchTransactionManager(database);
        factory = new LarchRepositoryFactory(new LarchTemplate(database));
        factory.addRepositoryProxyPostProcessor((proxy, information) -> proxy.addAdvice(transactions()));
        stocks = factory.getRepository(Stocks.class);
        stocks.saveAll(List.of(new Stock(1L, 0, List.of()), new Stock(2L, 0, List.of())));
        ProxyFactory proxy = new ProxyFactory(new Warehouse(stocks));
        proxy.addAdvice(transactions());
        warehouse = (Warehouse) proxy.getProxy();
    }

    private TransactionInterceptor transactions() {
        return new TransactionInterceptor((TransactionManager) manager, new AnnotationTransactionAttributeSource());
    }

    private int count(long id) {
        return stocks.findById(id).orElseThrow().count();
    }

    private void append(Stock stock) {
        List<Movement> movements = new ArrayList<>(stock.movements());
        movements.add(new Movement(null, 1));
        stocks.save(new Stock(stock.id(), stock.count() + 1, movements));
    }

    private TransactionTemplate in(int propagation) {
        TransactionTemplate template = new TransactionTemplate(manager);
        template.setPropagationBehavior(propagation);
        return template;
    }

    private void inTransaction(Runnable work) {
        new TransactionTemplate(manager).executeWithoutResult(status -> work.run());
    }

    private static CompletableFuture<Void> elsewhere(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }

    private void hammer(int threads, Runnable work) {
        IntStream.range(0, threads)
                .mapToObj(thread ->
                        elsewhere(() -> IntStream.range(0, CALLS / threads).forEach(i -> inTransaction(work))))
                .toList()
                .forEach(CompletableFuture::join);
    }
}
