package dev.larchdb.data.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.LarchDatabase;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.history.Revision;
import org.springframework.data.history.RevisionMetadata.RevisionType;
import org.springframework.data.history.RevisionSort;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.repository.history.RevisionRepository;
import org.springframework.transaction.support.TransactionTemplate;

class RepositoryHistoryTest {
    @Entity
    record Product(@Id Long id, int price, @Link Ref<Product> accessory) {}

    interface Products extends LarchRepository<Product, Long>, RevisionRepository<Product, Long, Long> {
        List<Product> findByPriceLessThan(int price);

        @Override
        Products asOf(long commit);

        @Override
        Products asOf(Instant time);
    }

    @Entity
    static class Vehicle {
        @Id
        Long id;

        int wheels;
    }

    @Entity
    static class Truck extends Vehicle {}

    interface Trucks extends RevisionRepository<Truck, Long, Long> {}

    interface NumberedByInteger extends RevisionRepository<Product, Long, Integer> {}

    @AutoClose
    private final LarchDatabase database = LarchDatabase.inMemory();

    private final LarchTemplate template = new LarchTemplate(database);
    private final LarchRepositoryFactory factory = new LarchRepositoryFactory(template);
    private final Products products = factory.getRepository(Products.class);

    @Test
    void aRepositoryAnswersAsOfACommitAndItsLinksStayThere() {
        price(2, 5);
        products.save(new Product(1L, 50, Ref.of(Product.class, 2L)));
        long commit = database.history().latest();
        price(2, 500);
        products.deleteById(1L);

        List<Product> cheapThen = products.asOf(commit).findByPriceLessThan(100);

        assertThat(cheapThen).extracting(Product::price).containsExactly(50, 5);
        assertThat(cheapThen.get(0).accessory().get().price()).isEqualTo(5);
        assertThat(products.findByPriceLessThan(100)).isEmpty();
    }

    @Test
    void aRepositoryAnswersAsOfAnInstant() {
        Instant then = database.history().commit(price(1, 10)).time();
        while (!Instant.now().isAfter(then.plusMillis(2))) {
            Thread.onSpinWait();
        }
        price(1, 20);

        assertThat(products.asOf(then).findAll()).extracting(Product::price).containsExactly(10);
    }

    @Test
    void thePastIgnoresTheCurrentTransactionAndRefusesWrites() {
        Products past = products.asOf(price(1, 10));

        new TransactionTemplate(new LarchTransactionManager(database)).executeWithoutResult(status -> {
            price(2, 20);
            assertThat(past.count()).isOne();
            assertThatThrownBy(past::deleteAll)
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContaining("as of commit");
        });
    }

    @Test
    void whatHistoryNoLongerHoldsIsAnErrorThatSaysHowFarItGoes() {
        long old = price(1, 10);
        price(1, 20);
        database.purgeHistory();
        long recent = price(1, 30);

        assertThatThrownBy(() -> products.asOf(old))
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContaining(Long.toString(database.history().oldest()));
        assertThatThrownBy(() -> products.findRevision(1L, old)).isInstanceOf(DataRetrievalFailureException.class);
        assertThat(products.findRevisions(1L))
                .extracting(Revision::getRequiredRevisionNumber)
                .containsExactly(recent);
    }

    @Test
    void revisionsAreTheCommitsThatChangedAnEntity() {
        long inserted = price(1, 10);
        long other = price(2, 99);
        long updated = price(1, 20);
        price(1, 20);
        products.deleteById(1L);
        long deleted = database.history().latest();

        assertThat(products.findRevisions(1L))
                .extracting(
                        Revision::getRequiredRevisionNumber,
                        revision -> revision.getMetadata().getRevisionType(),
                        revision -> revision.getEntity().price())
                .containsExactly(
                        tuple(inserted, RevisionType.INSERT, 10),
                        tuple(updated, RevisionType.UPDATE, 20),
                        tuple(deleted, RevisionType.DELETE, 20));
        assertThat(products.findRevision(1L, updated).orElseThrow().getEntity().price())
                .isEqualTo(20);
        assertThat(products.findRevision(1L, other)).isEmpty();
        assertThat(products.findRevision(1L, deleted + 1)).isEmpty();
        assertThat(products.findRevisions(7L)).isEmpty();
        assertThat(products.asOf(other).findRevisions(1L)).hasSize(1);
    }

    @Test
    void theLastRevisionLeadsToItsCommit() {
        price(1, 10);
        long last = price(1, 20);
        price(2, 30);

        Revision<Long, Product> revision = products.findLastChangeRevision(1L).orElseThrow();
        Commit commit = revision.getMetadata().getDelegate();

        assertThat(commit.number()).isEqualTo(last);
        assertThat(revision.getRequiredRevisionInstant()).isEqualTo(commit.time());
    }

    @Test
    void revisionsComeInPagesFromEitherEnd() {
        for (int price = 1; price <= 5; price++) {
            price(1, price);
        }

        Page<Revision<Long, Product>> page = products.findRevisions(1L, PageRequest.of(1, 2, RevisionSort.desc()));

        assertThat(page).extracting(revision -> revision.getEntity().price()).containsExactly(3, 2);
        assertThat(page.getTotalElements()).isEqualTo(5);
    }

    @Test
    void deletingEverythingIsARevisionOfEachEntity() {
        for (long id = 1; id <= 50; id++) {
            price(id, 10);
        }
        products.deleteAll();

        assertThat(products.findLastChangeRevision(25L)
                        .orElseThrow()
                        .getMetadata()
                        .getRevisionType())
                .isEqualTo(RevisionType.DELETE);
    }

    @Test
    void revisionsOfASubclassLeaveOutOtherClasses() {
        Trucks trucks = factory.getRepository(Trucks.class);
        List<Vehicle> vehicles = template.saveAll(List.of(new Truck(), new Vehicle()));
        vehicles.forEach(vehicle -> vehicle.wheels = 6);
        template.saveAll(vehicles);

        assertThat(trucks.findRevisions(vehicles.get(0).id))
                .extracting(revision -> revision.getEntity().wheels)
                .containsExactly(0, 6);
        assertThat(trucks.findRevisions(vehicles.get(1).id)).isEmpty();
    }

    @Test
    void revisionsAreNumberedWithLongs() {
        assertThatThrownBy(() -> factory.getRepository(NumberedByInteger.class))
                .isInstanceOf(MappingException.class)
                .hasMessageContaining("RevisionRepository<Product, Long, Long>");
    }

    private long price(long id, int price) {
        products.save(new Product(id, price, null));
        return database.history().latest();
    }
}
