package dev.larchdb.data.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Random statements on random data. {@code -Dlarch.rounds=50} runs longer, and {@code -Dlarch.seed=7} on other data.
 *
 * <p>The generator avoids the common cases of {@link DifferencesTest}, and Hibernate's known mistakes. In a long run about one
 * statement in a thousand still meets one, so read the SQL that a failure shows before blaming Larch.
 */
class RandomStatementsTest {
    private static final int SELECTS = 100;
    private static final int CHANGES = 15;

    private final List<String> refusals = new ArrayList<>();
    private int asked;
    private int empty;

    @Test
    @Timeout(3600)
    void resultsAreHibernatesWithAndWithoutIndexes() {
        long first = Long.getLong("larch.seed", 1);
        List<String> disagreements = new ArrayList<>();
        for (long seed = first; seed < first + Integer.getInteger("larch.rounds", 3); seed++) {
            for (String each : round(seed)) {
                disagreements.add("Seed " + seed + ": " + each);
            }
        }
        System.out.println(
                asked + " statements, " + refusals.size() + " refused by Hibernate, " + empty + " without rows");
        assertThat(disagreements).isEmpty();
        assertThat(refusals).as("refused by Hibernate").hasSizeLessThan(asked / 20);
        assertThat(empty).as("without rows").isLessThan(asked * 3 / 10);
    }

    /** Selects in snapshots, then among uncommitted changes, and then in snapshots of what those have left. */
    private List<String> round(long seed) {
        RandomStatements statements = new RandomStatements(new Dice(~seed));
        try (Panel panel = new Panel(seed)) {
            select(panel, statements, SELECTS);
            panel.begin();
            panel.save(() -> Stock.of(seed + 1000, 100));
            for (int i = 0; i < CHANGES; i++) {
                int before = panel.disagreements().size();
                boolean refused = ask(panel, statements.change());
                if (!refused) {
                    RandomStatements.contents().forEach(panel::ask);
                }
                // From here on the databases might hold different data.
                if (refused || panel.disagreements().size() > before) {
                    panel.end(false);
                    panel.begin();
                }
                select(panel, statements, SELECTS / CHANGES);
            }
            panel.end(panel.disagreements().isEmpty());
            select(panel, statements, SELECTS / 5);
            return panel.disagreements();
        }
    }

    private void select(Panel panel, RandomStatements statements, int count) {
        for (int i = 0; i < count; i++) {
            ask(panel, statements.select());
        }
    }

    /** Tells whether Hibernate refused. */
    private boolean ask(Panel panel, Question question) {
        Answer answer = panel.ask(question);
        asked++;
        if (answer.refused()) {
            refusals.add(question + "\n  " + answer);
        } else if (answer.rows().isEmpty()) {
            empty++;
        }
        return answer.refused();
    }
}
