package dev.larchdb.jpa.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.larchdb.jpa.OnBothProviders;
import dev.larchdb.jpa.Provider;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EnumType;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyEnumerated;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Statements over attributes that are not stored where their paths suggest. */
class UnusualMappingsTest extends OnBothProviders {
    @Embeddable
    static class Contact {
        String phone;

        @ElementCollection
        Set<String> mails = new HashSet<>();
    }

    @Entity(name = "Farm")
    static class Farm {
        @Id
        Long id;

        Contact contact = new Contact();

        @OneToMany(mappedBy = "farm", fetch = FetchType.EAGER)
        Set<Goat> goats = new HashSet<>();

        @OneToMany
        @JoinColumn(name = "farm_id")
        @OrderColumn
        List<Barn> barns = new ArrayList<>();

        @ManyToMany
        @MapKeyEnumerated(EnumType.STRING)
        Map<java.time.DayOfWeek, Barn> duties = new HashMap<>();

        @OneToOne(mappedBy = "farm")
        Deed deed;
    }

    @Entity(name = "Animal")
    static class Animal {
        @Id
        Long id;

        @ManyToOne
        @JoinColumn(name = "farm_id")
        Farm farm;

        @Column(name = "farm_id", insertable = false, updatable = false)
        Integer farmId;
    }

    @Entity(name = "Goat")
    static class Goat extends Animal {}

    @Entity(name = "Barn")
    static class Barn {
        @Id
        Long id;

        @Column(name = "keeper_id")
        Long keeperId;

        @ManyToOne
        @JoinColumn(name = "keeper_id", insertable = false, updatable = false)
        Animal keeper;
    }

    @Entity(name = "Deed")
    static class Deed {
        @Id
        @OneToOne
        Farm farm;

        String notary;
    }

    @Embeddable
    static class StayId implements Serializable {
        private static final long serialVersionUID = 1;

        @ManyToOne
        Barn barn;

        Integer night;

        @Override
        public boolean equals(Object other) {
            return other instanceof StayId that && barn.id.equals(that.barn.id) && night.equals(that.night);
        }

        @Override
        public int hashCode() {
            return night;
        }
    }

    @Entity(name = "Stay")
    static class Stay {
        @EmbeddedId
        StayId id = new StayId();
    }

    @Override
    protected void fill(EntityManager em) {
        Farm[] farms = {new Farm(), new Farm()};
        for (int i = 0; i < 2; i++) {
            farms[i].id = i + 1L;
            em.persist(farms[i]);
        }
        farms[0].contact.mails.add("a@example.org");
        Animal[] animals = {new Goat(), new Animal(), new Animal()};
        Barn[] barns = {new Barn(), new Barn(), new Barn()};
        for (int i = 0; i < 3; i++) {
            animals[i].id = i + 1L;
            animals[i].farm = farms[i / 2];
            em.persist(animals[i]);
            barns[i].id = i + 1L;
            barns[i].keeperId = i == 0 ? null : (Long) (long) i;
            em.persist(barns[i]);
        }
        farms[0].barns.addAll(List.of(barns[2], barns[0], barns[1]));
        farms[0].duties.putAll(Map.of(
                java.time.DayOfWeek.MONDAY,
                barns[1],
                java.time.DayOfWeek.FRIDAY,
                barns[1],
                java.time.DayOfWeek.SUNDAY,
                barns[0]));
        Deed deed = new Deed();
        deed.farm = farms[1];
        deed.notary = "Ng";
        em.persist(deed);
        Stay stay = new Stay();
        stay.id.barn = barns[2];
        stay.id.night = 7;
        em.persist(stay);
    }

    @Test
    void anInverseOfASubtypeHasOnlyThatType() {
        assertThat(rows("select f.id, g.id from Farm f left join f.goats g"))
                .containsExactlyInAnyOrder("1 1", "2 null");
        assumeTrue(
                provider == Provider.LARCH, "Hibernate counts the other animals too, although it does not load them");
        assertThat(rows("select f.id, size(f.goats) from Farm f")).containsExactlyInAnyOrder("1 1", "2 0");
        assertThat(rows("select f.id from Farm f where f.goats is empty")).containsExactly("2");
    }

    @Test
    void anEagerCollectionIsLoadedWithItsResult() {
        Farm farm =
                call(em -> em.createQuery("from Farm where id = 1", Farm.class).getSingleResult());

        assertThat(factory.getPersistenceUnitUtil().isLoaded(farm, "goats")).isTrue();
        assertThat(factory.getPersistenceUnitUtil().isLoaded(farm, "barns")).isFalse();
    }

    @Test
    void aListWhoseMembersHoldTheKeyHasIndexes() {
        assertThat(rows("select index(b), b.id from Farm f join f.barns b order by index(b)"))
                .containsExactly("0 3", "1 1", "2 2");
    }

    @Test
    void aMemberUnderTwoKeysIsJoinedWithEach() {
        assertThat(rows("select key(d), d.id from Farm f join f.duties d"))
                .containsExactlyInAnyOrder("MONDAY 2", "FRIDAY 2", "SUNDAY 1");
        assertThat(rows("select d.id from Farm f join f.duties d where key(d) = java.time.DayOfWeek.MONDAY"))
                .containsExactly("2");
    }

    @Test
    void aSecondAttributeOnAColumnHasItsValueInItsOwnType() {
        List<?> ids = call(em ->
                em.createQuery("select farmId from Animal where farmId > 1").getResultList());

        assertThat(ids).isEqualTo(List.of(2));
        assertThat(rows("select b.id, b.keeperId from Barn b where b.keeperId is null or b.keeperId = 2"))
                .containsExactlyInAnyOrder("1 null", "3 2");
    }

    @Test
    void anUpdateOfAColumnMovesTheAssociationThatSharesIt() {
        tx(em -> em.createQuery("update Barn set keeperId = 3 where id = 1").executeUpdate());

        assertThat(find(Barn.class, 1L).keeper.id).isEqualTo(3);
        assertViolates(em -> em.createQuery("update Barn set keeperId = 99").executeUpdate());
    }

    @Test
    void anAssociationThatIsTheIdIsAPath() {
        assertThat(rows("select d.notary, d.farm.id from Deed d where d.farm.id = 2"))
                .containsExactly("Ng 2");
        assertThat(rows("select f.id from Farm f where f.deed is null"))
                .as(provider.name())
                .containsExactly("1");
        assertThat(rows("select f.id, d.notary from Farm f left join f.deed d order by d.notary desc"))
                .containsExactly("2 Ng", "1 null");
        assertThat(rows("select f.id from Farm f left join f.deed d where d.notary is null"))
                .containsExactly("1");
    }

    @Test
    void anAssociationInsideAnIdIsAPath() {
        StayId id = call(em -> em.createQuery("select s.id from Stay s where s.id.barn.keeperId = 2", StayId.class)
                .getSingleResult());

        assertThat(id.barn.id).isEqualTo(3);
        assertThat(rows("select b.id, s.id.night from Stay s join s.id.barn b")).containsExactly("3 7");
    }

    @Test
    void aCollectionInsideAnEmbeddedValueCanBeJoined() {
        assertThat(rows("select f.id, m from Farm f join f.contact.mails m")).containsExactly("1 a@example.org");
        assertThat(rows("select f.id from Farm f where f.contact.mails is empty"))
                .containsExactly("2");
    }

    @Test
    void whatCannotBeDoneRightlyIsRefused() {
        assumeTrue(provider == Provider.LARCH);
        tx(em -> em.createQuery("update Farm f set f.contact.phone = '1'").executeUpdate());

        assertThatThrownBy(() -> rows("select f.contact from Farm f"))
                .hasMessageContaining("Farm.contact.mails belongs to its entity");
        assertThatThrownBy(() -> rows("update Farm f set f.contact.mails = null"))
                .hasMessageContaining("which is a collection");
        assertThatThrownBy(() -> rows("update Deed d set d.farm = :farm"))
                .hasMessageContaining("An id cannot be changed");
        assertThatThrownBy(() -> rows("insert into Barn (id) values (9)"))
                .hasMessageContaining("There is no insert in JPQL");
    }

    private List<String> rows(String text) {
        return call(em -> em.createQuery(text, Object[].class)
                .getResultStream()
                .map(row -> Stream.of(row).map(String::valueOf).collect(Collectors.joining(" ")))
                .toList());
    }
}
