package dev.larchdb.bench.tracks;

import static dev.larchdb.engine.eav.query.Aggregate.count;
import static dev.larchdb.engine.eav.query.Aggregate.sum;

import dev.larchdb.bench.Rounds;
import dev.larchdb.bench.Scale;
import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Group;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.orm.jpa.SharedEntityManagerCreator;

/** Four questions that read every track: to JPA on H2, and to Larch as criteria and in the same JPQL. */
public final class ScanQueries {
    /** Takes the median milliseconds of JPA, of Larch's criteria and of Larch's JPQL. */
    public interface Results {
        void accept(String title, String where, double[] millis);
    }

    private record Question(String title, String text, Function<EntityQuery<?>, List<?>> criteria) {}

    private static final List<Question> QUESTIONS = List.of(
            new Question(
                    "count of names that contain a text",
                    "select count(t) from Track t where t.name like '%river st%'",
                    tracks -> List.of(tracks.where(Criteria.where("name").containing("river st"))
                            .count())),
            new Question(
                    "sum of one attribute",
                    "select sum(t.millis) from Track t",
                    tracks -> List.of(tracks.aggregate(sum("millis")))),
            new Question(
                    "group by composer, with count and sum",
                    "select t.composer, count(t), sum(t.price) from Track t group by t.composer order by t.composer",
                    tracks -> tracks.groupBy("composer").aggregate(count(), sum("price"))),
            new Question(
                    "group by the album's title, with a sum",
                    "select a.title, sum(t.millis) from Track t join t.album a group by a.title order by a.title",
                    tracks -> tracks.groupBy("album.title").aggregate(sum("millis"))));

    private ScanQueries() {}

    public static void measure(Results results) {
        Catalogue catalogue = new Catalogue(100_000);
        try (SpringStore larch = open(Stores.LARCH, catalogue);
                SpringStore jpa = open(Stores.JPA_H2, catalogue)) {
            LarchTemplate template = larch.bean(LarchTemplate.class);
            EntityManager manager =
                    SharedEntityManagerCreator.createSharedEntityManager(jpa.bean(EntityManagerFactory.class));
            for (Question question : QUESTIONS) {
                Supplier<List<?>> onH2 =
                        () -> manager.createQuery(question.text, Object[].class).getResultList();
                Supplier<List<?>> criteria = () -> question.criteria.apply(template.query(LarchTracks.Track.class));
                Supplier<List<?>> jpql =
                        () -> template.jpql(question.text, Object[].class).list();
                results.accept(
                        question.title,
                        "a snapshot",
                        millis(question, List.of(reading(jpa, onH2), reading(larch, criteria), reading(larch, jpql))));
                results.accept(
                        question.title,
                        "a writing transaction",
                        millis(
                                question,
                                List.of(
                                        writing(jpa, catalogue, onH2),
                                        writing(larch, catalogue, criteria),
                                        writing(larch, catalogue, jpql))));
            }
        }
    }

    private static SpringStore open(Stores kind, Catalogue catalogue) {
        return (SpringStore) kind.open(kind.filled(catalogue), catalogue);
    }

    private static Supplier<List<?>> reading(SpringStore store, Supplier<List<?>> query) {
        return () -> store.reading.execute(status -> query.get());
    }

    /** Each transaction first changes a track, in a value that no question asks about, and commits at the end. */
    private static Supplier<List<?>> writing(SpringStore store, Catalogue catalogue, Supplier<List<?>> query) {
        SplittableRandom random = new SplittableRandom(1);
        return () -> store.writing.execute(status -> {
            store.change(catalogue.randomTrack(), random.nextLong(1_000_000, 20_000_000));
            return query.get();
        });
    }

    private static double[] millis(Question question, List<Supplier<List<?>>> ways) {
        for (int i = 0; i < ways.size(); i++) {
            Scale.agree(
                    question.title,
                    "Way " + i,
                    ways.get(i).get().stream().map(ScanQueries::values).toList());
        }
        return Rounds.millis(ways.stream()
                .<Runnable>map(way -> () -> {
                    var unused = way.get();
                })
                .toList());
    }

    private static List<?> values(Object row) {
        if (row instanceof Group group) {
            return Stream.concat(group.keys().stream(), group.values().stream()).toList();
        }
        return row instanceof Object[] values ? Arrays.asList(values) : List.of(row);
    }
}
