package dev.larchdb.data.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.transaction.Bank.Account;
import dev.larchdb.data.transaction.Bank.Accounts;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.event.EventListener;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;

class TransactionalServiceTest {
    @RegisterExtension
    final Bank bank = new Bank();

    record Transferred(int amount) {}

    @EnableResilientMethods
    @EnableTransactionManagement
    static class Transfers {
        private final Accounts accounts;
        private final ApplicationEventPublisher events;

        Transfers(Accounts accounts, ApplicationEventPublisher events) {
            this.accounts = accounts;
            this.events = events;
        }

        @Retryable(includes = ConcurrencyFailureException.class, maxRetries = 10, delay = 5, jitter = 5)
        @Transactional
        public void transfer(long from, long to, int amount) {
            Account source = accounts.findById(from).orElseThrow();
            accounts.save(new Account(from, source.balance() - amount));
            Account target = accounts.findById(to).orElseThrow();
            accounts.save(new Account(to, target.balance() + amount));
            events.publishEvent(new Transferred(amount));
        }
    }

    class Listeners {
        final AtomicInteger attempts = new AtomicInteger();

        @EventListener
        void depositDuringTheFirstAttempt(Transferred event) {
            if (attempts.incrementAndGet() == 1) {
                CompletableFuture.runAsync(() -> bank.set(1, 100)).join();
            }
        }

        @TransactionalEventListener
        void bookAfterTheCommit(Transferred event) {
            bank.accounts.save(new Account(null, event.amount()));
        }
    }

    @Test
    void retryableRunsALoserAgainAndAnAfterCommitListenerWritesOnce() {
        Listeners listeners = new Listeners();
        try (var context = new AnnotationConfigApplicationContext()) {
            context.registerBean(LarchTransactionManager.class, () -> bank.manager);
            context.registerBean(Accounts.class, () -> bank.accounts);
            context.registerBean(Listeners.class, () -> listeners);
            context.register(Transfers.class);
            context.refresh();

            context.getBean(Transfers.class).transfer(1, 2, 3);
        }

        assertThat(listeners.attempts).hasValue(2);
        assertThat(bank.balances()).containsExactly(97, 23, 3);
    }
}
