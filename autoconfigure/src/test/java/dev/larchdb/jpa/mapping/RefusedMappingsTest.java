package dev.larchdb.jpa.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larchdb.jpa.Provider;
import dev.larchdb.jpa.internal.error.ObstaclesException;
import jakarta.persistence.Cacheable;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderBy;
import jakarta.persistence.PrimaryKeyJoinColumn;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.annotations.BatchSize;
import org.hibernate.annotations.ColumnDefault;
import org.hibernate.annotations.Fetch;
import org.hibernate.annotations.FetchMode;
import org.hibernate.annotations.Formula;
import org.hibernate.annotations.SQLRestriction;
import org.junit.jupiter.api.Test;

class RefusedMappingsTest {
    @Entity
    @SQLRestriction("deleted = false")
    @Table(name = "twice", uniqueConstraints = @UniqueConstraint(columnNames = "nowhere"))
    static class Odd {
        @Id
        Long id;

        @Formula("1 + 1")
        int two;

        Thread worker;
        Hinted unmarked;

        @Column(insertable = false)
        @ColumnDefault("random() * 7")
        Integer filled;

        @Column(columnDefinition = "int check (positive > 0)")
        int positive;

        @OneToMany(mappedBy = "missing")
        List<Hinted> lost;

        @OneToMany
        @OrderBy("lower(id)")
        List<Hinted> sorted;

        @OneToMany
        ArrayList<Hinted> concrete;

        @OneToOne
        @PrimaryKeyJoinColumn
        Hinted twin;
    }

    @Entity
    @Table(name = "TWICE")
    static class Twin {
        @Id
        Long id;
    }

    @Entity
    static class Nameless {}

    @Entity
    @Cacheable
    @BatchSize(size = 10)
    static class Hinted {
        @Id
        Long id;

        @ColumnDefault("'a check'")
        @Column(columnDefinition = "varchar(9) default 'as is'")
        String text;

        @ManyToMany
        @Fetch(FetchMode.SUBSELECT)
        List<Hinted> others;
    }

    @Test
    void allObstaclesAreReportedAtOnceEachWithItsPlace() {
        ObstaclesException refusal =
                (ObstaclesException) catchThrowable(() -> Provider.LARCH.open(Provider.nestedIn(getClass())));
        assertThat(refusal.obstacles())
                .map(each -> String.join(" ", List.of(each.split(" ", -1)).subList(0, 4)))
                .containsExactlyInAnyOrder(
                        "Odd has @SQLRestriction, which",
                        "Odd has a unique",
                        "Twin and Odd both",
                        "Odd.two has @Formula, which",
                        "Odd.worker is a java.lang.Thread,",
                        "Odd.unmarked holds an entity,",
                        "Odd.filled is left to",
                        "Odd.positive has a check",
                        "Odd.lost is mapped by",
                        "Odd.sorted is ordered by",
                        "Odd.concrete is a ArrayList.",
                        "Odd.twin is joined by",
                        "Nameless has no id");
    }

    @Test
    void hintsArePassedOver() {
        try (Provider.Unit unit = Provider.LARCH.open(List.of(Hinted.class))) {
            assertThat(unit.factory().getMetamodel().getEntities()).hasSize(1);
        }
    }
}
