package dev.larchdb.jpa.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.Provider;
import dev.larchdb.jpa.context.Depot.Crate;
import dev.larchdb.jpa.context.Depot.Van;
import jakarta.persistence.PersistenceException;
import org.junit.jupiter.api.Test;
import org.springframework.util.SerializationUtils;

/** Where Hibernate would throw its {@code LazyInitializationException}. */
class DetachedCollectionsTest {
    @Test
    void aCollectionLoadsAfterItsContextHasEndedAndLeadsBackToItsOwner() {
        try (Provider.Unit unit = Provider.LARCH.open(Provider.nestedIn(Depot.class))) {
            unit.factory().runInTransaction(em -> {
                Crate crate = new Crate();
                crate.id = 2;
                crate.van = new Van();
                crate.van.id = 1;
                crate.van.crates.add(crate);
                em.persist(crate.van);
            });
            Van van = unit.factory().callInTransaction(em -> em.find(Van.class, 1));
            Van copy = SerializationUtils.clone(van);
            assertThat(van.crates)
                    .singleElement()
                    .extracting(crate -> crate.van)
                    .isSameAs(van);
            assertThatThrownBy(copy.crates::size)
                    .isInstanceOf(PersistenceException.class)
                    .hasMessageContaining("serialized before");

            van.crates.clear();
            unit.factory().runInTransaction(em -> em.merge(van));
            assertThat(unit.factory().<Crate>callInTransaction(em -> em.find(Crate.class, 2)))
                    .isNull();
        }
    }
}
