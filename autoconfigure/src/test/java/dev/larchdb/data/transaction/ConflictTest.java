package dev.larchdb.data.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.transaction.Bank.Account;
import dev.larchdb.data.transaction.Bank.Card;
import dev.larchdb.data.transaction.Bank.Client;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.transaction.annotation.Isolation;

@ParameterizedClass
@EnumSource(names = {"DEFAULT", "READ_COMMITTED"})
class ConflictTest {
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

    @Test
    void updatesOfNeighbouringEntitiesBothCommit() {
        first.set(1, first.balance(1) + 1);
        second.set(2, second.balance(2) + 1);

        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isTrue();
        assertThat(bank.balances()).containsExactly(11, 21);
    }

    @Test
    void insertsWithGeneratedIdsBothCommit() {
        first.run(() -> bank.accounts.save(new Account(null, 30)));
        second.run(() -> bank.accounts.save(new Account(null, 40)));

        assertThat(second.commit()).isTrue();
        assertThat(first.commit()).isTrue();
        assertThat(bank.balances()).containsExactly(10, 20, 30, 40);
    }

    @Test
    void linksFromDifferentEntitiesToOneTargetBothCommit() {
        first.run(() -> issue("4001"));
        second.run(() -> issue("4002"));

        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isTrue();
        assertThat(bank.cards.findAll()).extracting(card -> card.account().id()).containsExactly(1L, 1L);
    }

    @Test
    void aLinkToAnEntityThatIsUpdatedMeanwhileCommitsIfItWasNotRead() {
        first.set(1, 11);
        second.run(() -> bank.cards.save(new Card(null, "4001", new Account(1L, 0))));

        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isTrue();
    }

    @Test
    void aTransactionThatWroteNothingCommitsWhateverChanged() {
        assertThat(first.get(bank::balances)).containsExactly(10, 20);
        bank.accounts.deleteAll();

        assertThat(first.commit()).isTrue();
    }

    @Test
    void twoInsertsOfOneUniqueValueNeverBothCommit() {
        first.run(() -> issue("4001"));
        second.run(() -> issue("4001"));

        assertThat(first.commit()).isTrue();
        assertThat(second.commit()).isFalse();
        assertThat(bank.cards.count()).isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLinkAndTheDeletionOfItsTargetNeverBothCommit(boolean linkWins) {
        first.run(() -> issue("4001"));
        second.run(() -> bank.accounts.deleteById(1L));

        assertThat((linkWins ? first : second).commit()).isTrue();
        assertThat((linkWins ? second : first).commit()).isFalse();
        assertThat(bank.accounts.existsById(1L)).isEqualTo(linkWins);
        assertThat(bank.cards.count()).isEqualTo(linkWins ? 1 : 0);
        assertThat(bank.database.verify()).isEmpty();
    }

    private void issue(String number) {
        bank.cards.save(new Card(null, number, bank.accounts.findById(1L).orElseThrow()));
    }
}
