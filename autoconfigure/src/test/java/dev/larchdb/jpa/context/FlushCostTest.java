package dev.larchdb.jpa.context;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.jpa.Provider;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Counts the reads of attributes, through getters, that dirty checking makes. */
class FlushCostTest {
    private static int reads;

    @MappedSuperclass
    static class Counted {
        private Long id;
        private String text;

        @Id
        @GeneratedValue
        Long getId() {
            return id;
        }

        void setId(Long id) {
            this.id = id;
        }

        String getText() {
            reads++;
            return text;
        }

        void setText(String text) {
            this.text = text;
        }
    }

    @Entity(name = "Bulk")
    static class Bulk extends Counted {}

    @Entity(name = "Asked")
    static class Asked extends Counted {}

    private final Provider.Unit unit = Provider.LARCH.open(Provider.nestedIn(FlushCostTest.class));

    @AfterEach
    void close() {
        unit.close();
    }

    @Test
    void aFlushReadsEachEntityOfALargeContextAFewTimes() {
        unit.factory().runInTransaction(em -> {
            reads = 0;
            IntStream.range(0, 100_000).forEach(i -> em.persist(new Bulk()));
        });
        assertThat(reads).isBetween(100_000, 400_000);
        unit.factory().runInTransaction(em -> {
            em.createQuery("from Bulk", Bulk.class).getResultList().get(5).setText("changed");
            reads = 0;
        });
        assertThat(reads).isBetween(100_000, 100_010);
    }

    @Test
    void queriesDoNotLookAtEntitiesThatTheyCannotSee() {
        unit.factory().runInTransaction(em -> {
            Bulk last = null;
            for (int i = 0; i < 5_000; i++) {
                last = new Bulk();
                em.persist(last);
            }
            Asked asked = new Asked();
            em.persist(asked);
            em.flush();
            last.setText("late");
            reads = 0;
            for (int i = 0; i < 1_000; i++) {
                asked.setText("text " + i);
                assertThat(em.createQuery("select a.text from Asked a").getSingleResult())
                        .isEqualTo("text " + i);
            }
            assertThat(reads).isLessThan(10_000);
        });
        unit.factory()
                .runInTransaction(em -> assertThat(em.createQuery("select count(b) from Bulk b where b.text = 'late'")
                                .getSingleResult())
                        .isEqualTo(1L));
    }
}
