package dev.larchdb.jpa.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.TransactionRequiredException;
import jakarta.persistence.Version;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LockModesTest extends OnBothProviders {
    @Entity(name = "Counter")
    static class Counter {
        @Id
        long id = 1;

        @Version
        Long version;

        int total;
    }

    @Entity(name = "Dated")
    static class Dated {
        @Id
        long id = 1;

        @Version
        Instant version;

        int total;
    }

    @Entity(name = "Plain")
    static class Plain {
        @Id
        long id = 1;

        int total;
    }

    @Override
    protected void fill(EntityManager em) {
        Stream.of(new Counter(), new Dated(), new Plain()).forEach(em::persist);
    }

    @Test
    void aStaleVersionFailsAnUpdateAndARemoval() {
        assertStale(em -> meanwhileChanged(em).total = 5);
        assertStale(em -> em.remove(meanwhileChanged(em)));
        assertStale(em -> {
            Dated dated = em.find(Dated.class, 1L);
            tx(other -> other.find(Dated.class, 1L).total++);
            dated.total = 5;
        });
        assertThat(find(Counter.class, 1L)).extracting("total", "version").containsExactly(2, 2L);
    }

    @Test
    void anEntityWithoutAVersionFailsOnlyIfItIsGone() {
        assertStale(em -> {
            em.find(Plain.class, 1L).total = 5;
            tx(other -> other.remove(other.find(Plain.class, 1L)));
        });
    }

    @Test
    void anOptimisticLockIsCheckedAtTheCommit() {
        tx(this::meanwhileChanged);
        assertStale(em -> em.lock(meanwhileChanged(em), LockModeType.OPTIMISTIC));
        assertStale(em -> em.lock(meanwhileChanged(em), LockModeType.PESSIMISTIC_WRITE));
        assertThatThrownBy(() -> tx(em -> em.find(Plain.class, 1L, LockModeType.OPTIMISTIC)))
                .isInstanceOf(PersistenceException.class);
    }

    @Test
    void aForcedIncrementNeedsNoChange() {
        tx(em -> em.find(Counter.class, 1L, LockModeType.OPTIMISTIC_FORCE_INCREMENT));
        tx(em -> {
            Counter counter = em.find(Counter.class, 1L);
            em.lock(counter, LockModeType.PESSIMISTIC_FORCE_INCREMENT);
            assertThat(counter.version).isEqualTo(2);
            assertThat(em.getLockMode(counter)).isEqualTo(LockModeType.PESSIMISTIC_FORCE_INCREMENT);
        });
        assertThat(find(Counter.class, 1L).version).isEqualTo(2);
    }

    @Test
    void pessimisticWritersTakeTurnsAndLoseNothing() {
        Runnable adding = () -> IntStream.range(0, 25)
                .forEach(i -> tx(em -> em.find(Counter.class, 1L, LockModeType.PESSIMISTIC_WRITE).total++));
        CompletableFuture<Void> other = CompletableFuture.runAsync(adding, work -> new Thread(work).start());
        adding.run();
        other.join();
        assertThat(find(Counter.class, 1L).total).isEqualTo(50);
    }

    @Test
    void aRefreshWithALockReadsTheLatestState() {
        tx(em -> {
            Plain plain = em.find(Plain.class, 1L);
            tx(other -> other.find(Plain.class, 1L).total++);
            em.refresh(plain, LockModeType.PESSIMISTIC_WRITE);
            plain.total++;
        });
        assertThat(find(Plain.class, 1L).total).isEqualTo(2);
    }

    @Test
    void aLockNeedsATransaction() {
        try (EntityManager em = factory.createEntityManager()) {
            assertThatThrownBy(() -> em.find(Counter.class, 1L, LockModeType.PESSIMISTIC_WRITE))
                    .isInstanceOf(TransactionRequiredException.class);
            assertThatThrownBy(() -> em.lock(em.find(Counter.class, 1L), LockModeType.OPTIMISTIC))
                    .isInstanceOf(TransactionRequiredException.class);
        }
    }

    private Counter meanwhileChanged(EntityManager em) {
        Counter counter = em.find(Counter.class, 1L);
        tx(other -> other.find(Counter.class, 1L).total++);
        return counter;
    }

    private void assertStale(Consumer<EntityManager> work) {
        assertThatThrownBy(() -> tx(work)).isInstanceOf(OptimisticLockException.class);
    }
}
