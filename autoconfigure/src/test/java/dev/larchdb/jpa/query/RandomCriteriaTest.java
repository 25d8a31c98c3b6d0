package dev.larchdb.jpa.query;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.EntityManager;
import jakarta.persistence.criteria.CriteriaQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** For a longer run, set {@code larch.rounds} and {@code larch.seed}. */
class RandomCriteriaTest {
    @Test
    void randomQueriesGiveHibernatesResults() {
        int rounds = Integer.getInteger("larch.rounds", 250);
        Random seeds = new Random(Long.getLong("larch.seed", 1));
        List<String> disagreements = new ArrayList<>();
        int withRows = 0;
        for (int round = 0; round < rounds; round++) {
            long seed = seeds.nextLong();
            String expected = Both.on(Both.HIBERNATE, em -> results(seed, em));
            String found = Both.on(Both.LARCH, em -> results(seed, em));
            if (!found.equals(expected)) {
                disagreements.add(
                        Both.LARCH.createQuery(new RandomCriteria(seed, Both.LARCH.getCriteriaBuilder()).query())
                                + "\n  Hibernate: " + expected + "\n  Larch:     " + found);
            }
            withRows += expected.equals("[]") ? 0 : 1;
        }

        assertThat(disagreements).isEmpty();
        assertThat(withRows).isGreaterThan(rounds / 2);
    }

    private static Object results(long seed, EntityManager em) {
        CriteriaQuery<Object[]> query = new RandomCriteria(seed, em.getCriteriaBuilder()).query();
        List<Object[]> rows = em.createQuery(query).getResultList();
        return query.getOrderList().isEmpty() ? rows : new Outcome.InOrder(rows);
    }
}
