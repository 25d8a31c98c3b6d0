package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.jpa.Provider;
import jakarta.persistence.ElementCollection;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactory;

/** Where Larch's own repositories differ from what a user of JPA expects, as the manual warns. */
class SurprisesAfterJpaTest extends WithTemplate {
    @Entity
    record Desk(@Id Long id) {}

    @Entity
    record Badge(@Id Long id) {}

    @Entity
    static class Employee {
        @Id
        Long id;

        String name = "Ada";
        List<String> skills = new ArrayList<>();

        @Link
        Desk desk;

        @Link
        @Indexed(unique = true)
        Desk ownDesk;

        @Link
        Team team;

        @Link(owned = true)
        Set<Badge> badges = new HashSet<>();
    }

    @Entity
    static class Team {
        @Id
        Long id;

        @Inverse("team")
        Set<Employee> members = new HashSet<>();

        @Inverse("team")
        Room room;
    }

    @Entity
    record Room(@Id Long id, @Link Ref<Team> team) {}

    @Entity
    record Contract(@Id Long id, @Version Long version) {}

    interface Employees extends LarchRepository<Employee, Long> {
        List<Employee> findByNameNotIn(List<String> names);

        List<Employee> findBySkillsIsNull();

        List<Employee> findBySkillsIsEmpty();

        List<Employee> findByBadgesIsNull();

        List<Employee> findByBadgesIsEmpty();
    }

    private final Employees employees = new LarchRepositoryFactory(template).getRepository(Employees.class);
    private final Employee ada = employees.save(new Employee());
    private final Employee bob = new Employee();

    @Test
    void aOneToOneNeedsAUniqueIndex() {
        Desk desk = template.save(new Desk(null));
        ada.desk = desk;
        bob.desk = desk;
        ada.ownDesk = desk;
        employees.saveAll(List.of(ada, bob));

        bob.ownDesk = desk;
        assertThatThrownBy(() -> employees.save(bob)).isInstanceOf(DuplicateKeyException.class);
    }

    @Test
    void aSingleInverseWithoutThatIndexMovesTheTarget() {
        Team team = template.save(new Team());
        Room first = template.save(new Room(null, Ref.of(team)));

        template.save(new Room(null, Ref.of(team)));

        assertThat(reload(first).team()).isNull();
    }

    @Test
    void anOwnedLinkDeletesOrphans() {
        ada.badges.add(new Badge(null));
        employees.save(ada);
        assertThat(template.count(Badge.class)).isOne();

        ada.badges.clear();
        employees.save(ada);

        assertThat(template.count(Badge.class)).isZero();
    }

    @Test
    void aLazyCollectionIsLive() {
        bob.team = template.save(new Team());
        Set<Employee> members = reload(bob.team).members;
        List<Employee> copy = List.copyOf(members);

        employees.save(bob);

        assertThat(members).hasSize(1);
        assertThat(copy).isEmpty();
    }

    @Test
    void anInverseCollectionWrites() {
        Team team = new Team();
        team.members.add(ada);
        template.save(team);
        assertThat(reload(ada).team).isNotNull();

        team.members.clear();
        template.save(team);
        assertThat(reload(ada).team).isNull();
    }

    @Test
    void aDeletedEntityCanBeSavedAgainUnlessItHasAVersion() {
        Contract contract = template.save(new Contract(null, null));
        employees.delete(ada);
        template.delete(contract);

        employees.save(ada);

        assertThat(employees.existsById(ada.id)).isTrue();
        assertThatThrownBy(() -> template.save(contract)).isInstanceOf(OptimisticLockingFailureException.class);
    }

    @Test
    void notInOfNothingLeavesOutNulls() {
        bob.name = null;
        employees.save(bob);

        assertThat(employees.findByNameNotIn(List.of()))
                .extracting(each -> each.id)
                .containsExactly(ada.id);
    }

    @Test
    void isNullFindsAnEmptyLinkButNoEmptyCollectionOfValues() {
        assertThat(employees.findBySkillsIsNull()).isEmpty();
        assertThat(employees.findBySkillsIsEmpty()).hasSize(1);
        assertThat(employees.findByBadgesIsNull()).hasSize(1);
        assertThat(employees.findByBadgesIsEmpty()).hasSize(1);
    }

    @jakarta.persistence.Entity
    static class Nameless {
        @jakarta.persistence.Id
        Long id = 1L;

        String name;

        @ElementCollection
        List<String> skills = new ArrayList<>();
    }

    interface InJpa extends JpaRepository<Nameless, Long> {
        List<Nameless> findByNameNotIn(List<String> names);

        List<Nameless> findBySkillsIsNull();
    }

    @Test
    void springDataJpaAnswersBothOtherwise() {
        try (Provider.Unit unit = Provider.HIBERNATE.open(List.of(Nameless.class))) {
            unit.factory().runInTransaction(entities -> {
                entities.persist(new Nameless());
                InJpa repository = new JpaRepositoryFactory(entities).getRepository(InJpa.class);

                assertThat(repository.findByNameNotIn(List.of())).hasSize(1);
                assertThat(repository.findBySkillsIsNull()).hasSize(1);
            });
        }
    }
}
