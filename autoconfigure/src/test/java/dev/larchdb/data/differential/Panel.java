package dev.larchdb.data.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Hibernate, Larch with indexes, Larch with none and so little memory that all spills, and Larch as a JPA provider. Each is asked the same. */
final class Panel implements AutoCloseable {
    final HibernateContender hibernate = new HibernateContender();
    final Contender indexed = LarchContender.indexed();
    private final Contender plain = LarchContender.plainAndSpilling();
    private final Contender provider = new ProviderContender();
    private final List<Contender> all = List.of(hibernate, indexed, plain, provider);
    private final List<String> disagreements = new ArrayList<>();

    Panel() {}

    /** Opens the databases, and commits the same random entities to each. */
    Panel(long seed) {
        begin();
        save(() -> Stock.of(seed, 1));
        end(true);
    }

    void begin() {
        all.forEach(Contender::begin);
    }

    void end(boolean commit) {
        all.forEach(each -> each.end(commit));
    }

    void save(Supplier<List<Store.Named>> entities) {
        all.forEach(each -> each.save(entities.get()));
    }

    /** Asks all, notes where they disagree, and returns Hibernate's answer. What that refuses, Larch may answer. */
    Answer ask(Question question) {
        Answer expected = hibernate.answer(question);
        Answer found = indexed.answer(question);
        Answer other = plain.answer(question);
        if (!found.equals(other) && !(expected.refused() && (found.refused() || other.refused()))) {
            disagreements.add(question + "\n  indexed:   " + found + "\n  plain:     " + other);
        } else if (!expected.refused()
                && !(question.ordered()
                        ? found.equals(expected)
                        : found.sorted().equals(expected.sorted()))) {
            disagreements.add(question + "\n  Hibernate: " + (question.ordered() ? expected : expected.sorted())
                    + "\n  Larch:     " + (question.ordered() ? found : found.sorted()) + "\n  SQL:       "
                    + hibernate.sql());
        }
        Answer provided = provider.answer(question);
        if (!expected.refused()
                && !(question.ordered()
                        ? provided.equals(expected)
                        : provided.sorted().equals(expected.sorted()))) {
            disagreements.add(question + "\n  Hibernate: " + expected + "\n  provider:  " + provided);
        }
        return expected;
    }

    List<String> disagreements() {
        return disagreements;
    }

    @Override
    public void close() {
        all.forEach(Contender::close);
    }
}
