package dev.larchdb.jpa.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.eav.Undo;
import dev.larchdb.jpa.Provider;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.FetchType;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the manual says that Larch does otherwise than Hibernate. */
class DifferencesTest {
    @Entity(name = "Desk")
    static class Desk {
        @Id
        int id;

        @Version
        int version;

        @Column(unique = true)
        String code;

        LocalDateTime used;

        @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
        @JoinColumn
        Set<Desk> extensions = new HashSet<>();

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
        Desk next;

        Desk() {}

        Desk(int id, String code) {
            this.id = id;
            this.code = code;
        }
    }

    private final Provider.Unit unit = Provider.LARCH.open(List.of(Desk.class));
    private final EntityManagerFactory factory = unit.factory();

    @BeforeEach
    void fill() {
        factory.runInTransaction(
                em -> Stream.of(new Desk(1, "a"), new Desk(2, "b")).forEach(em::persist));
    }

    @AfterEach
    void close() {
        unit.close();
    }

    @Test
    void uniqueValuesNeedHoldOnlyAfterTheFlush() {
        factory.runInTransaction(em -> {
            em.find(Desk.class, 1).code = "b";
            em.find(Desk.class, 2).code = "a";
        });
        factory.runInTransaction(em -> {
            em.remove(em.find(Desk.class, 2));
            em.persist(new Desk(3, "a"));
        });
        assertThat(List.of(desk(1).code, desk(3).code)).containsExactly("b", "a");
    }

    @Test
    void aCollectionWithOrphanRemovalMayBeReplacedOrChangedBack() {
        factory.runInTransaction(em -> em.find(Desk.class, 1).extensions.add(em.find(Desk.class, 2)));
        factory.runInTransaction(em -> {
            em.find(Desk.class, 1).extensions.clear();
            em.find(Desk.class, 1).extensions.add(em.find(Desk.class, 2));
        });
        assertThat(desk(1).version).isOne();
        factory.runInTransaction(em -> em.find(Desk.class, 1).extensions = new HashSet<>(Set.of(new Desk(3, "c"))));
        assertThat(desk(2)).isNull();
        assertThat(desk(1).extensions).extracting("id").containsExactly(3);
    }

    @Test
    void thereAreNoProxiesAndNoLinkLeadsNowhere() {
        factory.runInTransaction(em -> em.find(Desk.class, 1).next = em.getReference(Desk.class, 2));
        assertThat(desk(1).next)
                .isExactlyInstanceOf(Desk.class)
                .extracting("code")
                .isEqualTo("b");
        factory.runInTransaction(em -> em.remove(em.find(Desk.class, 2)));
        assertThat(desk(1).next).isNull();
        assertThatThrownBy(() -> factory.runInTransaction(em -> em.getReference(Desk.class, 2)))
                .isInstanceOf(EntityNotFoundException.class);
    }

    @Test
    void aTimeKeepsItsNanoseconds() {
        LocalDateTime exact = LocalDateTime.of(2020, 1, 2, 3, 4, 5, 123_456_789);
        factory.runInTransaction(em -> em.find(Desk.class, 1).used = exact);
        assertThat(desk(1).used).isEqualTo(exact);
    }

    @Test
    void aRemovedEntityCanBeRestoredFromHistory() {
        factory.runInTransaction(em -> em.find(Desk.class, 1).extensions.add(em.find(Desk.class, 2)));
        factory.runInTransaction(em -> em.remove(em.find(Desk.class, 1)));
        assertThat(desk(2)).isNull();
        Undo.ofCommit(unit.database(), unit.database().history().latest()).apply();
        assertThat(desk(1).extensions).extracting("code").containsExactly("b");
        factory.runInTransaction(em -> em.remove(em.find(Desk.class, 1)));
        Undo.ofDeletion(unit.database(), "Desk", 1).apply();
        assertThat(desk(1).extensions).extracting("code").containsExactly("b");
    }

    private Desk desk(int id) {
        return factory.callInTransaction(em -> em.find(Desk.class, id));
    }
}
