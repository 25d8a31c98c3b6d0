package dev.larchdb.data.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.larchdb.data.mapping.callback.AfterSaveCallback;
import dev.larchdb.data.mapping.callback.BeforeSaveCallback;
import dev.larchdb.data.transaction.Bank.Account;
import dev.larchdb.data.transaction.Bank.Card;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.mapping.callback.EntityCallbacks;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

class LarchTransactionManagerTest {
    @RegisterExtension
    final Bank bank = new Bank();

    private final TransactionTemplate transactions = new TransactionTemplate(bank.manager);
    private final List<String> phases = new ArrayList<>();

    @Test
    void aTransactionIsOneCommitThatOthersSeeOnlyAtItsEnd() {
        long before = bank.database.history().latest();
        transactions.executeWithoutResult(status -> {
            bank.set(1, 5);
            bank.set(2, 25);
            assertThat(bank.balances()).containsExactly(5, 25);
            assertThat(CompletableFuture.supplyAsync(bank::balances).join()).containsExactly(10, 20);
        });

        assertThat(bank.balances()).containsExactly(5, 25);
        assertThat(bank.database.history().latest()).isEqualTo(before + 1);
    }

    @Test
    void aReadOnlyTransactionIsOneSnapshotAndRefusesWrites() {
        transactions.setReadOnly(true);
        transactions.executeWithoutResult(status -> {
            elsewhere(() -> bank.set(1, 11));
            assertThat(bank.balance(1)).isEqualTo(10);
            assertThatThrownBy(() -> bank.set(2, 22))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContaining("read-only");
            TransactionTemplate nested = new TransactionTemplate(bank.manager);
            nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
            assertThatThrownBy(() -> nested.executeWithoutResult(inner -> bank.accounts.deleteAll()))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class);
        });

        assertThat(bank.balances()).containsExactly(11, 20);
        assertThat(bank.database.statistics().openSnapshots()).isZero();
    }

    @Test
    void pastItsTimeoutATransactionNeitherReadsNorWrites() {
        transactions.setTimeout(0);

        assertThatThrownBy(() -> transactions.execute(status -> bank.balance(1)))
                .isInstanceOf(TransactionTimedOutException.class);
        assertThatThrownBy(() -> transactions.executeWithoutResult(status -> bank.set(1, 11)))
                .isInstanceOf(TransactionTimedOutException.class);
    }

    @Test
    void aTimeoutThatPassesAfterTheLastWriteStopsTheCommit() {
        bank.manager.setDefaultTimeout(1);

        assertThatThrownBy(() -> transactions.executeWithoutResult(status -> {
                    recordPhases();
                    bank.set(1, 11);
                    long end = System.currentTimeMillis() + 1_010;
                    while (System.currentTimeMillis() < end) {
                        LockSupport.parkUntil(end);
                    }
                }))
                .isInstanceOf(TransactionTimedOutException.class);

        assertThat(bank.balance(1)).isEqualTo(10);
        assertThat(phases).endsWith("rolled back");
    }

    @Test
    void synchronizationsRunInOrderAndWhatTheyWriteIsStored() {
        transactions.executeWithoutResult(status -> {
            recordPhases();
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void beforeCommit(boolean readOnly) {
                    bank.set(3, 30);
                }

                @Override
                public void afterCommit() {
                    bank.set(4, bank.balance(3) + 10);
                    transactions.executeWithoutResult(own -> bank.set(5, 50));
                }

                @Override
                public void afterCompletion(int outcome) {
                    transactions.executeWithoutResult(own -> bank.set(6, 60));
                }
            });
        });

        assertThat(phases).containsExactly("before commit", "after commit", "committed");
        assertThat(bank.balances()).containsExactly(10, 20, 30, 40, 50, 60);
    }

    @Test
    void aLostConflictIsAConcurrencyFailureAndARollback() {
        AtomicInteger runs = new AtomicInteger();

        assertThatThrownBy(() -> transactions.executeWithoutResult(status -> {
                    runs.incrementAndGet();
                    recordPhases();
                    bank.set(1, 11);
                    elsewhere(() -> bank.set(1, 12));
                }))
                .isInstanceOf(ConcurrencyFailureException.class)
                .hasCauseInstanceOf(ConflictException.class);

        assertThat(runs).hasValue(1);
        assertThat(phases).containsExactly("before commit", "rolled back");
    }

    @Test
    void aRepositoryCallOutsideATransactionRetriesAConflict() {
        AtomicInteger attempts = new AtomicInteger();
        bank.template.setEntityCallbacks(EntityCallbacks.create(new BeforeSaveCallback<Account>() {
            @Override
            public Account onBeforeSave(Account account) {
                if (account.balance() == 11 && attempts.incrementAndGet() == 1) {
                    elsewhere(() -> bank.set(1, 12));
                }
                return account;
            }
        }));

        bank.set(1, 11);

        assertThat(attempts).hasValue(2);
        assertThat(bank.balance(1)).isEqualTo(11);
    }

    @Test
    void aFailedCallLeavesNothingAndTheTransactionGoesOn() {
        transactions.executeWithoutResult(status -> {
            bank.cards.save(new Card(null, "4001", null));
            List<Card> batch = List.of(new Card(null, "4002", null), new Card(null, "4001", null));
            assertThatThrownBy(() -> bank.cards.saveAll(batch))
                    .isInstanceOf(DuplicateKeyException.class)
                    .hasMessageContainingAll("number", "4001");
            assertThatThrownBy(() -> bank.cards.save(new Card(null, "4003", new Account(9L, 0))))
                    .isInstanceOf(DataIntegrityViolationException.class);
        });

        assertThat(bank.cards.findAll()).extracting(Card::number).containsExactly("4001");
    }

    @Test
    void aCommitKeepsItsUserAndNote() {
        LarchTransactionManager transactionManager = bank.manager;
        transactions.executeWithoutResult(status -> {
            transactionManager.describeCommit("billing", "Yearly interest");
            bank.set(1, 11);
        });

        Commit commit = bank.database.history().commit(bank.database.history().latest());
        assertThat(commit.user()).contains("billing");
        assertThat(commit.note()).contains("Yearly interest");
        assertThatThrownBy(() -> bank.manager.describeCommit("billing", null))
                .isInstanceOf(NoTransactionException.class);
    }

    @Test
    void aStorageFailureAtTheCommitHasAnUnknownOutcomeButAFullDiskIsARollback() {
        Transaction failing = mock();
        LarchDatabase database = mock();
        when(database.begin()).thenReturn(failing);
        when(failing.commit()).thenThrow(new StorageException("fsync failed"), new DiskFullException("full", null));
        TransactionTemplate doomed = new TransactionTemplate(new LarchTransactionManager(database));

        for (String message : List.of("fsync failed", "full")) {
            assertThatThrownBy(() -> doomed.executeWithoutResult(status -> recordPhases()))
                    .isInstanceOf(DataAccessResourceFailureException.class)
                    .hasMessage(message);
        }

        assertThat(phases).containsExactly("before commit", "unknown", "before commit", "rolled back");
    }

    @Test
    void aCallbackJoinsTheWriteThatCalledItAndCanDoomIt() {
        bank.template.setEntityCallbacks(EntityCallbacks.create(new AfterSaveCallback<Account>() {
            @Override
            public Account onAfterSave(Account account) {
                assertThat(bank.balance(1)).isEqualTo(11);
                transactions.executeWithoutResult(TransactionStatus::setRollbackOnly);
                return account;
            }
        }));

        assertThatThrownBy(() -> bank.set(1, 11)).isInstanceOf(UnexpectedRollbackException.class);
        assertThat(bank.balance(1)).isEqualTo(10);
    }

    @Test
    void aClosedDatabaseBeginsNoTransaction() {
        bank.database.close();

        assertThatThrownBy(() -> transactions.executeWithoutResult(status -> {}))
                .isInstanceOf(CannotCreateTransactionException.class);
        assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
    }

    private static void elsewhere(Runnable work) {
        CompletableFuture.runAsync(work).join();
    }

    private void recordPhases() {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                phases.add("before commit");
            }

            @Override
            public void afterCommit() {
                phases.add("after commit");
            }

            @Override
            public void afterCompletion(int outcome) {
                phases.add(List.of("committed", "rolled back", "unknown").get(outcome));
            }
        });
    }
}
