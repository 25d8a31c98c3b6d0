package dev.larchdb.jpa.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.Basic;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.hibernate.annotations.ColumnDefault;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.NaturalId;
import org.junit.jupiter.api.Test;

class ConstraintsTest extends OnBothProviders {
    @Embeddable
    static class Place {
        @Column(length = 3)
        String zip;

        @Min(0)
        int floor;
    }

    @Entity(name = "Account")
    @Table(
            uniqueConstraints = @UniqueConstraint(columnNames = {"parent_id", "shortName"}),
            indexes = {@Index(columnList = "zip desc, bank_code", unique = true), @Index(columnList = "plain")})
    static class Account {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        @Column(nullable = false, length = 5)
        String owner = "Ann";

        @Basic(optional = false)
        Boolean open = true;

        String plain;

        @Size(max = 300)
        String note;

        @Column(columnDefinition = "text")
        String story;

        @Column(columnDefinition = "varchar(2)")
        String state;

        @Column(precision = 5, scale = 3)
        BigDecimal rate;

        BigDecimal balance;

        @Column(unique = true)
        String iban;

        @NaturalId(mutable = true)
        String handle;

        String shortName;

        @Column(name = "BANK_CODE")
        Integer bank;

        @Valid
        Place place = new Place();

        @Valid
        @ManyToOne
        Account parent;

        @Column(updatable = false)
        String opener;

        @Column(insertable = false)
        String closer;

        @Column(name = "plain", insertable = false, updatable = false)
        String echo;

        @Column(secondPrecision = 1)
        LocalDateTime seen;

        @Immutable
        String first;

        @Column(insertable = false, updatable = false, columnDefinition = "timestamp default current_timestamp")
        LocalDateTime since;

        @Column(insertable = false)
        @ColumnDefault("'it''s new'")
        String status;

        @Column(insertable = false)
        @ColumnDefault("2.5")
        BigDecimal bonus;

        @ElementCollection
        @Column(name = "word", length = 4)
        @CollectionTable(uniqueConstraints = @UniqueConstraint(columnNames = {"account_id", "word"}))
        List<String> words = new ArrayList<>();
    }

    @Test
    void aColumnRefusesWhatItCannotHoldInAnInsertAndInAnUpdate() {
        Account stored = store(new Account());
        List<Consumer<Account>> wrongs = List.of(
                it -> it.owner = null,
                it -> it.owner = "Annabel",
                it -> it.open = null,
                it -> it.plain = "x".repeat(256),
                it -> it.state = "abc",
                it -> it.rate = new BigDecimal("99.9996"),
                it -> it.place.zip = "1234",
                it -> it.words.add("longer"),
                it -> it.words.addAll(List.of("a", "a")));
        for (Consumer<Account> wrong : wrongs) {
            assertViolates(em -> em.persist(account(wrong)));
            assertViolates(em -> wrong.accept(em.find(Account.class, stored.id)));
        }
        assertThat(count(Account.class)).isOne();
    }

    @Test
    void aColumnTakesWhatItsLimitsAllowAndRoundsDecimals() {
        Account account = store(account(it -> {
            it.plain = "x".repeat(255);
            it.note = "x".repeat(300);
            it.story = "x".repeat(10_000);
            it.rate = new BigDecimal("1.2345");
            it.balance = BigDecimal.ONE;
        }));
        assertThat(find(Account.class, account.id))
                .extracting("rate", "balance", "echo")
                .containsExactly(new BigDecimal("1.235"), new BigDecimal("1.00"), account.plain);
    }

    @Test
    void uniqueColumnsAreFoundByTheirNamesAndNullEqualsNothing() {
        Account parent = store(new Account());
        List<Consumer<Account>> keys = List.of(
                it -> it.iban = "X",
                it -> it.handle = "h",
                it -> {
                    it.parent = parent;
                    it.shortName = "s";
                },
                it -> {
                    it.place.zip = "1";
                    it.bank = 2;
                });
        for (Consumer<Account> key : keys) {
            store(account(key));
            assertViolates(em -> em.persist(account(key)));
        }
        store(account(it -> it.shortName = "s"), account(it -> it.shortName = "s"), account(it -> it.bank = 2));
    }

    @Test
    void anIdentityInsertFailsAtOnceAndMarksTheTransaction() {
        store(account(it -> it.iban = "X"));
        try (EntityManager em = factory.createEntityManager()) {
            em.getTransaction().begin();
            assertThat(isViolation(catchThrowable(() -> em.persist(account(it -> it.iban = "X")))))
                    .isTrue();
            assertThat(em.getTransaction().getRollbackOnly()).isTrue();
            em.getTransaction().rollback();
        }
    }

    @Test
    void columnsMayBeLeftOutOfInsertsOrUpdates() {
        Account account = store(account(it -> it.opener = it.closer = "first"));
        assertThat(find(Account.class, account.id))
                .extracting("opener", "closer")
                .containsExactly("first", null);
        tx(em -> {
            Account found = em.find(Account.class, account.id);
            found.opener = found.closer = found.echo = "second";
        });
        assertThat(find(Account.class, account.id))
                .extracting("opener", "closer", "echo")
                .containsExactly("first", "second", null);
    }

    @Test
    void aColumnThatIsLeftOutGetsItsDefault() {
        Account found = find(Account.class, store(account(it -> it.status = "passed over")).id);
        assertThat(found).extracting("status", "bonus").containsExactly("it's new", new BigDecimal("2.50"));
        assertThat(found.since).isAfter(LocalDateTime.of(2020, 1, 1, 0, 0));
    }

    @Test
    void aTimeIsRoundedToItsStatedPrecisionAndAnImmutableAttributeStays() {
        Account account = store(account(it -> {
            it.seen = LocalDateTime.parse("2020-01-01T10:00:00.96");
            it.first = "first";
        }));
        tx(em -> em.find(Account.class, account.id).first = "second");
        assertThat(find(Account.class, account.id))
                .extracting("seen", "first")
                .containsExactly(LocalDateTime.parse("2020-01-01T10:00:01"), "first");
    }

    @Test
    void beanValidationRunsBeforeInsertsAndUpdatesAndStaysWithinTheEntity() {
        Account stored = store(new Account());
        assertThatThrownBy(() -> store(account(it -> it.place.floor = -1)))
                .isInstanceOf(ConstraintViolationException.class);
        assertThatThrownBy(() -> tx(em -> em.find(Account.class, stored.id).note = "x".repeat(301)))
                .isInstanceOf(ConstraintViolationException.class);
        stored.place.floor = -1;
        store(account(it -> it.parent = stored));
    }

    private static Account account(Consumer<Account> change) {
        Account account = new Account();
        change.accept(account);
        return account;
    }
}
