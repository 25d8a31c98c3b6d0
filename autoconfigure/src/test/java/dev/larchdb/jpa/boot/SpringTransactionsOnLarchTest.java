package dev.larchdb.jpa.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.jpa.boot.clinic.Clinic;
import dev.larchdb.jpa.boot.clinic.Clinic.Memo;
import dev.larchdb.jpa.boot.clinic.Clinic.Owner;
import dev.larchdb.jpa.boot.clinic.Memos;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.dao.PessimisticLockingFailureException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.UnexpectedRollbackException;

@SpringBootTest(
        classes = Clinic.class,
        properties = {Clinic.ALL_OF_BOOT, "larch.jpa.enabled=true", "larch.storage=memory"})
class SpringTransactionsOnLarchTest extends SpringTransactions {
    @Autowired
    Memos memos;

    @Autowired
    LarchDatabase database;

    @Test
    void oneCommitHoldsBothKindsOfRepository() {
        long before = database.history().latest();

        run(status -> {
            memos.save(new Memo("kept"));
            pet().name = "Max";
        });
        assertThatThrownBy(() -> run(status -> {
                    memos.save(new Memo("lost"));
                    owner().name = "n".repeat(31);
                }))
                .isInstanceOf(DataIntegrityViolationException.class);

        assertThat(manager).isInstanceOf(LarchTransactionManager.class);
        assertThat(database.history().latest()).isEqualTo(before + 1);
        assertThat(memos.existsById("kept")).isTrue();
        assertThat(memos.existsById("lost")).isFalse();
        database.write(
                tx -> assertThat(Entities.of(tx).load("Pet", rex).orElseThrow().get("name"))
                        .isEqualTo("Max"));
    }

    @Test
    void larchsOwnRepositoriesStillRefuseToWriteWhenReadOnly() {
        for (int level :
                new int[] {TransactionDefinition.ISOLATION_DEFAULT, TransactionDefinition.ISOLATION_SERIALIZABLE}) {
            assertThatThrownBy(() -> run(
                            template -> {
                                template.setReadOnly(true);
                                template.setIsolationLevel(level);
                            },
                            status -> memos.save(new Memo("refused"))))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class);
        }
    }

    @Test
    void serializableRefusesAWriteThatRestsOnAChangedRead() {
        assertThatThrownBy(() -> run(
                        template -> template.setIsolationLevel(TransactionDefinition.ISOLATION_SERIALIZABLE),
                        status -> {
                            pet().visits = (int) owners.count();
                            apart(inner -> owners.save(Owner.named("Bob")));
                        }))
                .isInstanceOf(OptimisticLockingFailureException.class);
    }

    @Test
    void anInnerTransactionThatNeedsTheOutersLockFailsAtOnce() {
        assertThatThrownBy(() -> run(status -> {
                    pets.visit(rex);
                    apart(inner -> pet().name = "Max");
                }))
                .isInstanceOf(PessimisticLockingFailureException.class)
                .hasMessageContaining("Pet " + rex);
    }

    @Test
    void aReadOnlyTransactionThatHasWrittenCannotReturnToASavepoint() {
        assertThatThrownBy(() -> run(
                        template -> template.setReadOnly(true),
                        status -> run(
                                template -> template.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED),
                                nested -> {
                                    pets.visit(rex);
                                    nested.setRollbackOnly();
                                })))
                .isInstanceOf(UnexpectedRollbackException.class);

        assertThat(pet().visits).isZero();
    }

    @Test
    void aNestedRollbackKeepsWhatCameBeforeIt() {
        run(status -> {
            pet().name = "Max";
            run(template -> template.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED), nested -> {
                owners.save(Owner.named("Bob"));
                pet().visits = 9;
                nested.setRollbackOnly();
            });
            assertThat(pet().visits).isZero();
        });

        assertThat(pet().name).isEqualTo("Max");
        assertThat(owners.count()).isEqualTo(1);
    }
}
