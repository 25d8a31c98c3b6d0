package dev.larchdb.jpa.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.jpa.boot.clinic.Clinic;
import dev.larchdb.jpa.boot.clinic.Clinic.Owner;
import dev.larchdb.jpa.boot.clinic.Owners;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.jpa.test.autoconfigure.TestEntityManager;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** The settings of this module's tests name a directory, as an application's do. */
@DataJpaTest(properties = {Clinic.ALL_OF_BOOT, "larch.jpa.enabled=true"})
@ContextConfiguration(classes = Clinic.class)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DataJpaSliceTest {
    @Autowired
    Owners owners;

    @Test
    @Order(1)
    void hasAFreshDatabaseInMemory(@Autowired TestEntityManager entities, @Autowired LarchDatabase database) {
        long id = entities.persistFlushFind(Owner.named("Bob", "Rex")).id;

        assertThat(owners.findAll())
                .singleElement()
                .extracting(owner -> owner.id)
                .isEqualTo(id);
        assertThat(database.options().path()).isEmpty();
        database.write(tx -> assertThat(Entities.of(tx).count("Owner")).isZero());
    }

    @Test
    @Order(2)
    @Sql("/clinic/owners.sql")
    void seesTheRowsOfItsScript() {
        assertThat(owners.findAll()).extracting(owner -> owner.name).containsExactly("Ann");
    }

    @Test
    @Order(3)
    @Transactional(propagation = Propagation.NOT_SUPPORTED)
    @Sql("/clinic/owners.sql")
    @Sql(statements = "delete from owner", executionPhase = Sql.ExecutionPhase.AFTER_TEST_METHOD)
    void outsideATransactionAScriptIsCommitted() {
        owners.save(Owner.named("Bob"));

        assertThat(owners.findAll()).extracting(owner -> owner.name).containsExactly("Ann", "Bob");
    }

    @Test
    @Order(4)
    void nothingIsLeftOfTheEarlierTests() {
        assertThat(owners.count()).isZero();
    }
}
