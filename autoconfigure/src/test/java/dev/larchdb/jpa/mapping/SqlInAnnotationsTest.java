package dev.larchdb.jpa.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.OnBothProviders;
import dev.larchdb.jpa.Provider;
import jakarta.persistence.CheckConstraint;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Pieces of SQL in annotations are honoured or refused. */
class SqlInAnnotationsTest extends OnBothProviders {
    @Entity(name = "Shelf")
    static class Shelf {
        @Id
        long id;
    }

    @Entity(name = "Jar")
    static class Jar {
        @Id
        long id;

        @ManyToOne
        @JoinColumn(
                name = "shelf",
                columnDefinition = "bigint NOT NULL",
                foreignKey =
                        @ForeignKey(
                                name = "on_shelf",
                                foreignKeyDefinition = "FOREIGN KEY (shelf) REFERENCES shelf(id) ON DELETE CASCADE"))
        Shelf shelf;
    }

    interface Refused {
        @Entity(name = "Tin")
        class Tin {
            @Id
            long id;

            @Column(columnDefinition = "varchar_ignorecase(30)")
            String label;

            @Column(options = "check (grams > 0)")
            int grams;

            @Column(columnDefinition = "varchar(9) default 'citext' collate utf8mb4_bin", options = "comment 'check'")
            String harmless;

            @ManyToOne
            @JoinColumn(check = @CheckConstraint(constraint = "below_id <> id"))
            Tin below;

            @ManyToMany
            @JoinTable(check = @CheckConstraint(constraint = "tin_id <> beside_id"))
            Set<Tin> beside;
        }
    }

    @Test
    void theDefinitionsOfAJoinColumnAndOfItsForeignKeyHold() {
        assertViolates(em -> em.persist(new Jar()));
        Jar jar = new Jar();
        jar.shelf = new Shelf();
        store(jar.shelf, jar);

        tx(em -> em.remove(em.find(Shelf.class, 0L)));

        assertThat(count(Jar.class)).isZero();
    }

    @Test
    void checksAndComparisonsWithoutCaseAreRefused() {
        assertThatThrownBy(() -> Provider.LARCH.open(Provider.nestedIn(Refused.class)))
                .hasMessageContainingAll("Tin.label", "Tin.grams", "Tin.below", "Tin.beside")
                .hasMessageNotContaining("Tin.harmless");
    }
}
