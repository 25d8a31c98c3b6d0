package dev.larchdb.data.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.transaction.annotation.Propagation.MANDATORY;
import static org.springframework.transaction.annotation.Propagation.NESTED;
import static org.springframework.transaction.annotation.Propagation.NEVER;
import static org.springframework.transaction.annotation.Propagation.NOT_SUPPORTED;
import static org.springframework.transaction.annotation.Propagation.REQUIRED;
import static org.springframework.transaction.annotation.Propagation.REQUIRES_NEW;

import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

class PropagationTest {
    @RegisterExtension
    final Bank bank = new Bank();

    @AfterEach
    void nothingIsLeftOpen() {
        assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
        assertThat(bank.database.statistics().openSnapshots()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "REQUIRED, 11, 20",
        "SUPPORTS, 11, 20",
        "MANDATORY, 11, 20",
        "NESTED, 11, 20",
        "REQUIRES_NEW, 10, 22",
        "NOT_SUPPORTED, 10, 22"
    })
    void anInnerScopeSharesItsOutersWritesAndFateOrNeither(Propagation propagation, int seen, int kept) {
        in(REQUIRED, outer -> {
            bank.set(1, 11);
            in(propagation, inner -> {
                assertThat(bank.balance(1)).isEqualTo(seen);
                bank.set(2, 22);
            });
            assertThat(bank.balance(1)).isEqualTo(11);
            outer.setRollbackOnly();
        });

        assertThat(bank.balances()).containsExactly(10, kept);
    }

    @ParameterizedTest
    @CsvSource({"REQUIRED, 10", "REQUIRES_NEW, 10", "NESTED, 10", "SUPPORTS, 11", "NOT_SUPPORTED, 11", "NEVER, 11"})
    void aScopeOnItsOwnRollsBackOnlyIfItBeginsATransaction(Propagation propagation, int kept) {
        failIn(propagation, () -> bank.set(1, 11));

        assertThat(bank.balance(1)).isEqualTo(kept);
    }

    @Test
    void mandatoryNeedsATransactionAndNeverRefusesOne() {
        assertThatThrownBy(() -> in(MANDATORY, status -> {})).isInstanceOf(IllegalTransactionStateException.class);
        assertThatThrownBy(() -> in(REQUIRED, outer -> in(NEVER, inner -> {})))
                .isInstanceOf(IllegalTransactionStateException.class);
    }

    @Test
    void aFailedParticipantRollsEverythingBackLoudly() {
        assertThatThrownBy(() -> in(REQUIRED, outer -> {
                    bank.set(1, 11);
                    failIn(REQUIRED, () -> bank.set(2, 22));
                }))
                .isInstanceOf(UnexpectedRollbackException.class);

        assertThat(bank.balances()).containsExactly(10, 20);
    }

    @Test
    void aFailedNestedScopeUndoesOnlyItsOwnWrites() {
        in(REQUIRED, outer -> {
            bank.set(1, 11);
            in(NESTED, middle -> {
                bank.set(3, 33);
                failIn(NESTED, () -> {
                    bank.set(1, 99);
                    failIn(REQUIRED, () -> bank.set(2, 99));
                });
            });
            bank.set(4, 44);
        });

        assertThat(bank.balances()).containsExactly(11, 20, 33, 44);
    }

    @Test
    void aNestedScopeCannotClearAnEarlierFailure() {
        assertThatThrownBy(() -> in(REQUIRED, outer -> {
                    failIn(REQUIRED, () -> bank.set(1, 99));
                    in(NESTED, TransactionStatus::setRollbackOnly);
                }))
                .isInstanceOf(CannotCreateTransactionException.class);

        assertThat(bank.balance(1)).isEqualTo(10);
    }

    @Test
    void aSavepointCanBeReturnedToByHand() {
        in(REQUIRED, status -> {
            bank.set(1, 11);
            Object savepoint = status.createSavepoint();
            bank.set(2, 99);
            status.rollbackToSavepoint(savepoint);
        });

        assertThat(bank.balances()).containsExactly(11, 20);
    }

    @Test
    void requiresNewOnItsOutersEntityWinsInsteadOfDeadlocking() {
        assertThatThrownBy(() -> in(REQUIRED, outer -> {
                    bank.set(1, 11);
                    in(REQUIRES_NEW, inner -> bank.set(1, 12));
                }))
                .isInstanceOf(ConcurrencyFailureException.class);

        assertThat(bank.balance(1)).isEqualTo(12);
    }

    @Test
    void aFailureInASuspendedTransactionsPlaceLeavesItFreeToCommit() {
        in(REQUIRED, outer -> {
            failIn(REQUIRES_NEW, () -> bank.set(2, 99));
            failIn(NOT_SUPPORTED, () -> {});
            bank.set(1, 11);
        });

        assertThat(bank.balances()).containsExactly(11, 20);
    }

    private void in(Propagation propagation, Consumer<TransactionStatus> work) {
        TransactionTemplate transactions = new TransactionTemplate(bank.manager);
        transactions.setPropagationBehavior(propagation.value());
        transactions.executeWithoutResult(work);
    }

    private void failIn(Propagation propagation, Runnable work) {
        RuntimeException failure = new IllegalStateException("declined");
        assertThatThrownBy(() -> in(propagation, status -> {
                    work.run();
                    throw failure;
                }))
                .isSameAs(failure);
    }
}
