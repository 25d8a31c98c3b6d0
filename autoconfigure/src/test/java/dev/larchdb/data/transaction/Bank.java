package dev.larchdb.data.transaction;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.support.DefaultTransactionDefinition;

/** A database with accounts 1 and 2, which hold 10 and 20, and transactions that a test can interleave. */
final class Bank implements AfterEachCallback {
    @Entity
    record Account(@Id Long id, int balance) {}

    @Entity
    record Card(
            @Id Long id,
            @Indexed(unique = true) String number,
            @Link Account account) {}

    interface Accounts extends LarchRepository<Account, Long> {
        List<Account> findByBalanceGreaterThan(int balance);
    }

    interface Cards extends LarchRepository<Card, Long> {}

    final LarchDatabase database = LarchDatabase.inMemory();
    final LarchTemplate template = new LarchTemplate(database);
    final LarchTransactionManager manager = new LarchTransactionManager(database);
    final Accounts accounts = new LarchRepositoryFactory(template).getRepository(Accounts.class);
    final Cards cards = new LarchRepositoryFactory(template).getRepository(Cards.class);
    private final List<Client> clients = new ArrayList<>();

    Bank() {
        set(1, 10);
        set(2, 20);
    }

    int balance(long id) {
        return accounts.findById(id).orElseThrow().balance();
    }

    List<Integer> balances() {
        return accounts.findAll().stream().map(Account::balance).toList();
    }

    void set(long id, int balance) {
        accounts.save(new Account(id, balance));
    }

    Client begin(Isolation isolation) {
        Client client = new Client(isolation);
        clients.add(client);
        return client;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        clients.forEach(Client::close);
        database.close();
    }

    /** A transaction on a thread of its own. Each step ends before the call returns. */
    final class Client {
        private final ExecutorService thread = Executors.newSingleThreadExecutor();
        private final TransactionStatus status;

        private Client(Isolation isolation) {
            DefaultTransactionDefinition definition = new DefaultTransactionDefinition();
            definition.setIsolationLevel(isolation.value());
            status = get(() -> manager.getTransaction(definition));
        }

        <T> T get(Supplier<T> step) {
            try {
                return CompletableFuture.supplyAsync(step, thread)
                        .orTimeout(60, TimeUnit.SECONDS)
                        .join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof RuntimeException failure ? failure : e;
            }
        }

        void run(Runnable step) {
            get(() -> {
                step.run();
                return null;
            });
        }

        int balance(long id) {
            return get(() -> Bank.this.balance(id));
        }

        void set(long id, int balance) {
            run(() -> Bank.this.set(id, balance));
        }

        /** Tells whether the commit succeeded, as opposed to losing a conflict. */
        boolean commit() {
            try {
                run(() -> manager.commit(status));
                return true;
            } catch (ConcurrencyFailureException e) {
                return false;
            }
        }

        void rollback() {
            run(() -> manager.rollback(status));
        }

        private void close() {
            if (!status.isCompleted()) {
                rollback();
            }
            thread.shutdown();
        }
    }
}
