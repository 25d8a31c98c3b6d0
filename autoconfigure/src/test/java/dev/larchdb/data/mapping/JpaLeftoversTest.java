package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.WithTemplate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.query.QueryCreationException;

/** While JPA is still on the class path, its annotations compile on a class that has moved. */
class JpaLeftoversTest extends WithTemplate {
    record Owner(String name) {}

    @Entity
    record Versioned(
            @Id Long id, @jakarta.persistence.Version Long version) {}

    @Entity
    record Secret(
            @Id Long id, @jakarta.persistence.Transient String password) {}

    @Entity
    record Related(
            @Id Long id, @jakarta.persistence.ManyToOne Owner owner) {}

    @Entity
    record Cascading(
            @Id Long id,
            @Inverse("owner") @Link(owned = true) List<Pet> pets) {}

    @Entity
    record Pet(@Id Long id, String name, boolean deleted) {}

    interface Pets extends Repository<Pet, Long> {
        @Query("select p from Pet p where p.name = ?1 and p.deleted = false")
        List<Pet> findByName(String name);
    }

    @Test
    void anAnnotationThatWouldBeIgnoredIsRefused() {
        refused(Versioned.class, "Versioned.version", "org.springframework.data.annotation.Version");
        refused(Secret.class, "Secret.password", "org.springframework.data.annotation.Transient");
        refused(Related.class, "Related.owner", "@Link");
    }

    static class Login {
        @jakarta.persistence.Transient
        String password;
    }

    static class Card {
        String pin;

        @jakarta.persistence.Transient
        String getPin() {
            return pin;
        }
    }

    @Entity
    record WithLogin(@Id Long id, Login login) {}

    @Entity
    record WithCards(@Id Long id, Map<String, List<Card>> cards) {}

    @Entity
    static class IsACard extends Card {
        @Id
        Long id;
    }

    @Entity
    static class VersionOnGetter {
        @Id
        Long id;

        long counter;

        @jakarta.persistence.Version
        public long getVersion() {
            return counter;
        }
    }

    @Entity
    static class Computed {
        @Id
        Long id;

        @jakarta.persistence.Transient
        public String getLabel() {
            return "#" + id;
        }
    }

    @Test
    void itIsRefusedOnAGetterAndInAnEmbeddedClassToo() {
        refused(WithLogin.class, "Login.password", "org.springframework.data.annotation.Transient");
        refused(WithCards.class, "Card.pin", "org.springframework.data.annotation.Transient");
        refused(IsACard.class, "IsACard.pin", "org.springframework.data.annotation.Transient");
        refused(VersionOnGetter.class, "VersionOnGetter.getVersion", "org.springframework.data.annotation.Version");
    }

    @Test
    void aTransientGetterWithoutAFieldHasNothingToLeak() {
        assertThat(reload(template.save(new Computed())).getLabel()).isEqualTo("#1");
    }

    @Test
    void mappedByWithCascadeIsToldWhichSideOwns() {
        refused(Cascading.class, "Cascading.pets", "make their side the @Inverse");
    }

    @Test
    void aDeclaredQueryIsNotReplacedByWhatItsNameSays() {
        assertThatThrownBy(() -> new LarchRepositoryFactory(template).getRepository(Pets.class))
                .isInstanceOf(QueryCreationException.class)
                .hasMessageContainingAll("Pets.findByName", "@Query");
    }

    private void refused(Class<?> type, String... said) {
        assertThatThrownBy(() -> template.register(type))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll(said);
    }
}
