package dev.larchdb.engine.jpql.internal;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static dev.larchdb.engine.eav.query.Order.ascending;
import static dev.larchdb.engine.eav.query.Order.descending;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.query.Aggregate;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.query.Update;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.item.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/**
 * Random histories of queries on entities, in criteria and in JPQL. Those transactions that commit must get the same answers
 * when they run alone in the order of their commits. One thread interleaves them, so a seed gives one history.
 */
class SerializableQueriesTest {
    private static final int TRACKS = 200;
    /** Steps keep to the first tracks, and to the albums and values of those, so that they often meet. */
    private static final int BUSY = 24;

    private static final Query ALL = Query.from("Track");

    /** Something to do in a transaction, for two numbers from 1 to {@link #BUSY}. */
    private interface Action {
        Object perform(Transaction tx, int a, int b);
    }

    private record Step(String name, Action action, int a, int b, Object answer) {}

    private record Open(Transaction tx, long began, List<Step> steps) {}

    private static final List<String> SELECTS = List.of(
            "select t.plays from Track t where t.id = ?1",
            "select t.id from Track t where t.seconds between ?1 and ?1 + 2",
            "select t.id from Track t where lower(t.name) = concat('track ', ?1)",
            "select t.id from Track t where concat('tag ', ?1) member of t.tags",
            "select count(t) from Track t where t.seconds between ?1 and ?1 + 3",
            "select count(t) from Track t",
            "select min(t.seconds), max(t.seconds) from Track t where t.seconds between ?1 and ?1 + 5",
            "select t.id from Track t where t.seconds >= ?1 order by t.seconds limit 2",
            "select t.id from Track t where t.seconds <= ?1 order by t.seconds desc limit 1 offset 2",
            "select t.id from Track t order by t.id limit 1 offset ?1",
            "select t.id from Track t where t.seconds < 25 order by t.plays limit 2",
            "select t.album.artist.name from Track t where t.id = ?1",
            "select t.id, t.plays from Album a join a.tracks t where a.id = mod(?1, 3)",
            "select t.id from Track t join t.album a where a.artist.name = concat('Artist ', mod(?1, 3)) and t.seconds < ?2",
            "select count(t) from Track t where t.album.id = mod(?1, 3)",
            "select size(a.tracks) from Album a where a.id = mod(?1, 3)",
            "select a.id, t.id from Album a left join a.tracks t on t.seconds = ?1 where a.id < 3",
            "select index(t) from Playlist p join p.tracks t where t.id = ?1",
            "select t.id from Track t where t.id = ?1 and t.playlists is not empty",
            "select t.id from Review r join Track t on t.seconds = r.seconds where r.id = ?1",
            "select t.id from Track t join Review r on r.plays = t.plays where t.seconds <= ?1",
            "select r.id, t.plays from Review r left join Track t on t.id = r.seconds where r.id = mod(?1, 8)",
            "select r.id from Review r where r.id < 8 and not exists (select t from Track t where t.seconds = r.seconds)",
            "select a.id from Album a where a.id < 3 and exists (select t from a.tracks t where t.seconds = ?1)",
            "select t.id from Track t where t.seconds in (select r.seconds from Review r where r.id = mod(?1, 8))",
            "select t.id from Track t where t.id = ?1 and t.plays >= all (select o.plays from t.album.tracks o)",
            "select t.album.id, sum(t.plays) from Track t where t.seconds between ?1 and ?1 + 4 group by t.album.id",
            "select t.id from Track t where t.seconds = ?1 union select r.id from Review r where r.id = ?2");

    private static final List<String> MODIFICATIONS = List.of(
            "update Track t set t.plays = t.plays + 1 where t.seconds = ?1",
            "update Track t set t.seconds = ?2 where t.album.id = mod(?1, 3) and t.seconds = ?1",
            "update Review r set r.plays = (select count(t) from Track t where t.seconds = ?2) where r.id = ?1",
            "delete from Track t where t.seconds = ?1 and t.id = ?2");

    private static final Map<String, Action> CRITERIA = new TreeMap<>(Map.of(
            "a range",
                    (tx, a, b) -> ALL.where(where("seconds").between(a, a + 2)).ids(tx),
            "a count",
                    (tx, a, b) -> ALL.where(where("seconds").between(a, a + 3)).count(tx),
            "an existence", (tx, a, b) -> ALL.where(where("seconds").is(a)).exists(tx),
            "a top-k",
                    (tx, a, b) -> ALL.where(where("seconds").atLeast(a))
                            .orderBy(ascending("seconds"))
                            .limit(2)
                            .ids(tx),
            "a page",
                    (tx, a, b) -> ALL.where(where("seconds").atMost(a))
                            .orderBy(descending("seconds"))
                            .skip(2)
                            .limit(1)
                            .ids(tx),
            "a union",
                    (tx, a, b) -> ALL.where(
                                    where("seconds").is(a).or(where("tags").is("tag " + b)))
                            .ids(tx),
            "a semi-join",
                    (tx, a, b) -> ALL.where(where("album.artist.name").is("Artist " + a % 3))
                            .count(tx),
            "a path",
                    (tx, a, b) -> Query.from("Album")
                            .where(where("tracks.seconds").is(a))
                            .select(tx, List.of("id", "artist.name")),
            "a sum",
                    (tx, a, b) -> ALL.where(where("album").is(a % 3L))
                            .aggregate(tx, List.of(), List.of(Aggregate.sum("plays")))
                            .toString(),
            "an update", (tx, a, b) -> ALL.where(where("seconds").is(a)).update(tx, List.of(Update.add("plays", b)))));

    private static final List<Action> WRITES = List.of(
            (tx, a, b) -> patch(tx, "Track", a, "seconds", b),
            (tx, a, b) -> patch(tx, "Track", a, "seconds", b),
            (tx, a, b) -> patch(tx, "Track", a, "plays", 7 * b),
            (tx, a, b) -> patch(tx, "Track", a, "album", b % 3L),
            (tx, a, b) -> patch(tx, "Track", a, "tags", List.of("tag " + b)),
            (tx, a, b) -> patch(tx, "Album", a % 3, "artist", b % 3L),
            (tx, a, b) -> patch(tx, "Artist", a % 3, "name", "Artist " + b % 3),
            (tx, a, b) -> patch(tx, "Review", a % 8, "seconds", (long) b),
            (tx, a, b) -> Entities.of(tx).exists("Track", (long) a)
                    ? Entities.of(tx).delete("Track", (long) a)
                    : Entities.of(tx)
                            .insert(
                                    "Track",
                                    Map.of(
                                            "id",
                                            (long) a,
                                            "name",
                                            "Track " + a,
                                            "seconds",
                                            b,
                                            "plays",
                                            b,
                                            "album",
                                            b % 3L)),
            (tx, a, b) -> Entities.of(tx).exists("Track", (long) a)
                    && (Entities.of(tx).unlink("Playlist", 1L, "tracks", (long) a)
                            || Entities.of(tx).link("Playlist", 1L, "tracks", (long) a)));

    @Test
    void committedQueriesAnswerAsInSerialExecution() {
        Map<String, Action> queries = new TreeMap<>(CRITERIA);
        SELECTS.forEach(text -> queries.put(text, (tx, a, b) -> Store.select(tx, text, a, b)));
        MODIFICATIONS.forEach(text -> queries.put(text, (tx, a, b) -> Store.modify(tx, text, a, b)));
        Set<String> overtaken = new TreeSet<>();
        List<Step> committed = history(queries, new Random(Long.getLong("larch.seed", 1)), overtaken);

        Set<String> wrong = new TreeSet<>();
        try (LarchDatabase serial = Store.open(TRACKS, LarchOptions.inMemory())) {
            for (Step step : committed) {
                if (!step.answer.equals(serial.writeAndGet(tx -> step.action.perform(tx, step.a, step.b)))) {
                    wrong.add(step.name);
                }
            }
        }
        assertThat(wrong).as("answered otherwise than in serial execution").isEmpty();
        assertThat(overtaken).as("committed although another commit came first").containsAll(queries.keySet());
    }

    /** Returns the steps of the transactions that committed, and notes those queries that a commit overtook harmlessly. */
    private static List<Step> history(Map<String, Action> queries, Random random, Set<String> overtaken) {
        List<String> names = List.copyOf(queries.keySet());
        List<Step> committed = new ArrayList<>();
        List<Open> open = new ArrayList<>();
        try (LarchDatabase database = Store.open(TRACKS, LarchOptions.inMemory())) {
            for (int number = 0; number < 8000 * Integer.getInteger("larch.rounds", 1); number++) {
                Open begun = new Open(database.begin(), database.history().latest(), new ArrayList<>());
                // A transaction that writes nothing is never checked.
                begun.tx.insert(Item.of(number));
                String name = names.get(random.nextInt(names.size()));
                begun.steps.add(step(name, queries.get(name), begun.tx, random));
                if (random.nextBoolean()) {
                    begun.steps.add(step("a write", WRITES.get(random.nextInt(WRITES.size())), begun.tx, random));
                }
                open.add(begun);
                if (open.size() > 3) {
                    Open ending = open.remove(random.nextInt(open.size()));
                    boolean late = database.history().latest() > ending.began;
                    if (commits(ending.tx)) {
                        committed.addAll(ending.steps);
                        ending.steps.stream().filter(step -> late).forEach(step -> overtaken.add(step.name));
                    }
                }
            }
            open.forEach(each -> each.tx.close());
        }
        return committed;
    }

    private static Step step(String name, Action action, Transaction tx, Random random) {
        int a = 1 + random.nextInt(BUSY);
        int b = 1 + random.nextInt(BUSY);
        return new Step(name, action, a, b, action.perform(tx, a, b));
    }

    private static boolean commits(Transaction tx) {
        try (tx) {
            tx.commit();
            return true;
        } catch (ConflictException e) {
            return false;
        }
    }

    private static boolean patch(Transaction tx, String type, long id, String attribute, Object value) {
        boolean exists = Entities.of(tx).exists(type, id);
        if (exists) {
            Entities.of(tx).patch(type, id, Map.of(attribute, value));
        }
        return exists;
    }
}
