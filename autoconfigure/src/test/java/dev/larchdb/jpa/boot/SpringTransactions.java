package dev.larchdb.jpa.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.boot.clinic.Clinic;
import dev.larchdb.jpa.boot.clinic.Clinic.Owner;
import dev.larchdb.jpa.boot.clinic.Clinic.Pet;
import dev.larchdb.jpa.boot.clinic.Owners;
import dev.larchdb.jpa.boot.clinic.Pets;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.RollbackException;
import jakarta.validation.ConstraintViolationException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.http.MediaType;
import org.springframework.orm.ObjectOptimisticLockingFailureException;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.context.WebApplicationContext;

/** What an application sees of its provider through Spring, which must be the same on Hibernate and on Larch. */
abstract class SpringTransactions {
    @Autowired
    Owners owners;

    @Autowired
    Pets pets;

    @Autowired
    @Qualifier("transactionManager")
    PlatformTransactionManager manager;

    @PersistenceContext
    EntityManager entities;

    long ann;
    long rex;

    @BeforeEach
    void fill() {
        pets.deleteAllInBatch();
        owners.deleteAllInBatch();
        Owner owner = owners.save(Owner.named("Ann", "Rex"));
        ann = owner.id;
        rex = owner.pets.get(0).id;
    }

    @Test
    void aChangeIsStoredWithoutASaveUnlessItIsRolledBackOrReadOnly() {
        run(status -> pet().name = "Max");
        run(status -> {
            pet().name = "Lost";
            status.flush();
            assertThat(owners.withPet("Lost", PageRequest.of(0, 1))).hasSize(1);
            status.setRollbackOnly();
        });
        run(template -> template.setReadOnly(true), status -> {
            pet().name = "Unflushed";
            assertThat(owners.withPet("Unflushed", PageRequest.of(0, 1))).isEmpty();
        });

        assertThat(pet().name).isEqualTo("Max");
    }

    @Test
    void aReadOnlyTransactionStoresWhatItIsToldTo() {
        run(template -> template.setReadOnly(true), status -> {
            pets.findLockedById(rex);
            pets.visit(rex);
            owners.save(Owner.named("Bob"));
        });

        assertThat(pet().visits).isEqualTo(1);
        assertThat(owners.count()).isEqualTo(2);
    }

    @Test
    void aQuerySeesWhatAnInnerTransactionHasCommitted() {
        for (boolean readOnly : new boolean[] {false, true}) {
            run(template -> template.setReadOnly(readOnly), status -> {
                Pet outer = pet();
                long before = owners.count();
                apart(inner -> {
                    assertThat(pet()).isNotSameAs(outer);
                    owners.save(Owner.named("Inner " + readOnly));
                });
                assertThat(owners.count()).isEqualTo(before + 1);
                assertThat(pet()).isSameAs(outer);
            });
        }
    }

    @Test
    void repeatableReadSeesOneState() {
        for (boolean readOnly : new boolean[] {false, true}) {
            run(
                    template -> {
                        template.setIsolationLevel(TransactionDefinition.ISOLATION_REPEATABLE_READ);
                        template.setReadOnly(readOnly);
                    },
                    status -> {
                        int before = owners.findAll().size();
                        apart(inner -> owners.save(Owner.named("Inner " + readOnly)));
                        assertThat(owners.findAll()).hasSize(before);
                    });
        }
    }

    @Test
    void repeatableReadRefusesToOverwriteAnothersChange() {
        assertThatThrownBy(() -> run(
                        template -> template.setIsolationLevel(TransactionDefinition.ISOLATION_REPEATABLE_READ),
                        status -> {
                            pet().name = "Late";
                            apart(inner -> pet().visits = 5);
                        }))
                .isInstanceOf(ConcurrencyFailureException.class);

        assertThat(pet().visits).isEqualTo(5);
    }

    @Test
    void writersOfOneEntityAllCommit() {
        crowd(i -> pet().name = "Rex " + i);
        crowd(i -> pets.visit(rex));
        crowd(i -> pets.findLockedById(rex).visits++);

        assertThat(pet().visits).isEqualTo(120);
    }

    @Test
    void aStaleVersionFailsAtTheCommit() {
        assertThatThrownBy(() -> run(status -> {
                    owner().name = "Late";
                    apart(inner -> owner().name = "Early");
                }))
                .isExactlyInstanceOf(ObjectOptimisticLockingFailureException.class)
                .hasFieldOrPropertyWithValue("identifier", ann);

        assertThat(owner().name).isEqualTo("Early");
    }

    @Test
    void brokenConstraintsAreIntegrityViolations() {
        owners.save(Owner.named("Bob"));

        for (Runnable wrong : List.<Runnable>of(
                () -> owners.save(Owner.named("Ann")),
                () -> owners.save(Owner.named("n".repeat(31))),
                () -> run(status -> owner().name = "Bob"),
                () -> owners.deleteAllInBatch())) {
            assertThatThrownBy(wrong::run).isExactlyInstanceOf(DataIntegrityViolationException.class);
        }
    }

    @Test
    void anInvalidChangeFailsTheCommitAsARollback() {
        assertThatThrownBy(() -> run(status -> owner().phone = "far too long a number"))
                .isInstanceOf(TransactionSystemException.class)
                .hasCauseInstanceOf(RollbackException.class)
                .hasRootCauseInstanceOf(ConstraintViolationException.class);
    }

    @Test
    void aFailureThatIsCaughtStillRollsBack() {
        assertThatThrownBy(() -> run(status -> {
                    pet().name = "Lost";
                    assertThatThrownBy(() -> entities.persist(Owner.named("Ann")))
                            .isNotNull();
                }))
                .isInstanceOf(UnexpectedRollbackException.class);

        assertThat(pet().name).isEqualTo("Rex");
    }

    @Test
    void anUpdateNeedsATransaction() {
        assertThatThrownBy(() -> pets.visit(rex)).isInstanceOf(InvalidDataAccessApiUsageException.class);
    }

    @Test
    void theContextOfAViewOutlivesItsTransactionsAndForgetsAfterARollback(@Autowired EntityManagerFactory factory) {
        try (EntityManager view = factory.createEntityManager()) {
            TransactionSynchronizationManager.bindResource(factory, new EntityManagerHolder(view));
            Pet pet = pet();
            pet.name = "Max";
            run(status -> apart(inner -> assertThat(pet().name).isEqualTo("Rex")));
            assertThat(pet()).isSameAs(pet);

            run(TransactionStatus::setRollbackOnly);
            assertThat(pet()).isNotSameAs(pet).extracting(again -> again.name).isEqualTo("Max");
        } finally {
            TransactionSynchronizationManager.unbindResource(factory);
        }
    }

    @Test
    void anAfterCommitCallbackHasTheContextAndMayWriteApart() {
        List<Object> seen = new ArrayList<>();
        run(status -> {
            Owner owner = owner();
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    seen.add(owner.pets.size());
                    apart(inner -> pet().name = "Later");
                    seen.add(entities.contains(owner));
                }
            });
        });

        assertThat(seen).containsExactly(1, true);
        assertThat(pet().name).isEqualTo("Later");
        assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
    }

    @Test
    void listenersAndConvertersGetBeansAndAuditingWorks(@Autowired Clinic.Diary diary) {
        Owner owner = Owner.named("Bob");
        owner.phone = "123";

        long id = owners.save(owner).id;

        assertThat(diary.lines).contains("welcome Bob", "reversed 123");
        assertThat(owners.findById(id).orElseThrow().phone).isEqualTo("123");
        assertThat(owners.findById(id).orElseThrow().created).isNotNull();
    }

    @Test
    void declaredQueriesPageAndSort() {
        owners.saveAll(List.of(Owner.named("Bob", "Felix", "Alex"), Owner.named("Cy", "Tom")));

        var page = owners.withPet("ex", PageRequest.of(0, 1, Sort.by("name").descending()));

        assertThat(page.getTotalElements()).isEqualTo(2);
        assertThat(page).extracting(owner -> owner.name).containsExactly("Bob");
        assertThat(pets.called("%ex", PageRequest.of(0, 1)).getTotalElements()).isEqualTo(2);
    }

    @Test
    void springDataRestServesTheRepositories(@Autowired WebApplicationContext application) {
        MockMvcTester web = MockMvcTester.from(application);

        assertThat(web.patch()
                        .uri("/pets/" + rex)
                        .contentType(MediaType.APPLICATION_JSON)
                        .content("{\"name\":\"Max\"}"))
                .hasStatus2xxSuccessful();
        assertThat(web.get().uri("/owners/" + ann + "/pets"))
                .bodyJson()
                .extractingPath("_embedded.pets[0].name")
                .isEqualTo("Max");
        assertThat(web.post()
                        .uri("/owners")
                        .contentType(MediaType.APPLICATION_JSON)
                        .content("{\"name\":\"Ann\"}"))
                .hasStatus(409);
    }

    Pet pet() {
        return pets.findById(rex).orElseThrow();
    }

    Owner owner() {
        return owners.findById(ann).orElseThrow();
    }

    void run(Consumer<TransactionStatus> work) {
        run(template -> {}, work);
    }

    void apart(Consumer<TransactionStatus> work) {
        run(template -> template.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW), work);
    }

    void run(Consumer<TransactionTemplate> how, Consumer<TransactionStatus> work) {
        TransactionTemplate template = new TransactionTemplate(manager);
        how.accept(template);
        template.executeWithoutResult(work);
    }

    /** Runs 60 transactions on three threads. */
    private void crowd(LongConsumer work) {
        List<CompletableFuture<Void>> threads = new ArrayList<>();
        for (long first = 0; first < 60; first += 20) {
            long from = first;
            threads.add(CompletableFuture.runAsync(
                    () -> {
                        for (long i = from; i < from + 20; i++) {
                            long each = i;
                            run(status -> work.accept(each));
                        }
                    },
                    task -> new Thread(task).start()));
        }
        threads.forEach(CompletableFuture::join);
    }
}
