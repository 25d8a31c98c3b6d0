package dev.larchdb.data.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.transaction.Bank.Client;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.transaction.annotation.Isolation;

/** The ten anomalies that the Hermitage suite names, at each of Spring's levels. */
@ParameterizedClass
@EnumSource(Isolation.class)
class AnomalyTest {
    @RegisterExtension
    final Bank bank = new Bank();

    @Parameter
    Isolation isolation;

    private Client first;
    private Client second;

    @BeforeEach
    void begin() {
        first = bank.begin(isolation);
        second = bank.begin(isolation);
    }

    private boolean snapshotOnly() {
        return isolation != Isolation.DEFAULT && isolation != Isolation.SERIALIZABLE;
    }

    @Test
    void g0WritesOfTwoTransactionsNeverMix() {
        first.set(1, 11);
        second.set(1, 12);
        second.set(2, 22);
        first.set(2, 21);

        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isFalse();
        assertThat(bank.balances()).containsExactly(11, 21);
    }

    @Test
    void g1aAWriteThatIsRolledBackIsNeverRead() {
        first.set(1, 99);
        assertThat(second.balance(1)).isEqualTo(10);
        first.rollback();

        assertThat(second.balance(1)).isEqualTo(10);
        assertThat(second.commit()).isTrue();
        assertThat(bank.balance(1)).isEqualTo(10);
    }

    @Test
    void g1bAnIntermediateWriteIsNeverRead() {
        first.set(1, 99);
        assertThat(second.balance(1)).isEqualTo(10);
        first.set(1, 11);
        assertThat(first.commit()).isTrue();

        assertThat(second.balance(1)).isEqualTo(10);
        assertThat(second.commit()).isTrue();
    }

    @Test
    void g1cTwoTransactionsNeverSeeEachOthersWrites() {
        first.set(1, 11);
        second.set(2, 22);

        assertThat(first.balance(2)).isEqualTo(20);
        assertThat(second.balance(1)).isEqualTo(10);
        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isEqualTo(snapshotOnly());
    }

    @Test
    void otvATransactionThatWasSeenNeverVanishes() {
        first.set(1, 11);
        first.set(2, 19);
        assertThat(first.commit()).isTrue();
        Client observer = bank.begin(isolation);
        assertThat(observer.balance(1)).isEqualTo(11);

        Client later = bank.begin(isolation);
        later.set(1, 12);
        later.set(2, 18);
        assertThat(observer.balance(2)).isEqualTo(19);
        assertThat(later.commit()).isTrue();

        assertThat(observer.get(bank::balances)).containsExactly(11, 19);
    }

    @Test
    void pmpAPredicateMatchesTheSameEntitiesThroughout() {
        assertThat(first.get(() -> bank.accounts.findByBalanceGreaterThan(25))).isEmpty();
        second.set(3, 30);
        assertThat(second.commit()).isTrue();

        assertThat(first.get(() -> bank.accounts.findByBalanceGreaterThan(20))).isEmpty();
        assertThat(first.commit()).isTrue();
    }

    @Test
    void pmpADeleteByPredicateFailsIfItsMatchesWereChanged() {
        first.set(1, 20);
        first.set(2, 5);
        second.run(() -> bank.accounts.deleteAll(bank.accounts.findByBalanceGreaterThan(15)));

        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isFalse();
        assertThat(bank.balances()).containsExactly(20, 5);
    }

    @Test
    void p4AnUpdateIsNeverLostEvenIfBothWriteTheSameValue() {
        first.set(1, first.balance(1) + 1);
        second.set(1, second.balance(1) + 1);

        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isFalse();
    }

    @Test
    void gSingleReadsNeverStraddleACommit() {
        int one = first.balance(1);
        second.set(1, 12);
        second.set(2, 18);
        assertThat(second.commit()).isTrue();

        assertThat(one + first.balance(2)).isEqualTo(30);
        first.run(() -> bank.accounts.deleteById(2L));
        assertThat(first.commit()).isFalse();
    }

    @Test
    void g2ItemWriteSkewCommitsOnlyUnderSnapshotIsolation() {
        first.set(1, first.balance(1) - first.balance(2));
        second.set(2, second.balance(2) - second.balance(1));

        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isEqualTo(snapshotOnly());
        assertThat(bank.balances()).containsExactly(-10, snapshotOnly() ? 10 : 20);
    }

    @Test
    void g2PhantomsCommitOnlyUnderSnapshotIsolation() {
        assertThat(first.get(() -> bank.accounts.findByBalanceGreaterThan(25))).isEmpty();
        assertThat(second.get(() -> bank.accounts.findByBalanceGreaterThan(25))).isEmpty();
        first.set(3, 30);
        second.set(4, 40);

        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isEqualTo(snapshotOnly());
        assertThat(bank.accounts.findByBalanceGreaterThan(25)).hasSize(snapshotOnly() ? 2 : 1);
    }
}
