package dev.larchdb.engine.jpql.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.item.Item;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A query that reads decoded leaves conflicts with changes of what it read, and not with those of their neighbours. */
class ScanConflictsTest {
    private static final int TRACKS = 3000;
    private static LarchDatabase db;
    private static long changes;

    @BeforeAll
    static void open() {
        db = Store.open(TRACKS, LarchOptions.inMemory());
    }

    @AfterAll
    static void close() {
        db.close();
    }

    @Test
    void aWholeScanConflictsWithEveryChangeAndEveryNewEntity() {
        Consumer<Transaction> sum = tx -> Store.select(tx, "select sum(t.plays) from Track t");

        assertThat(conflicts(sum, play(1))).isTrue();
        assertThat(conflicts(sum, play(TRACKS))).isTrue();
        assertThat(conflicts(sum, entities -> entities.insert("Track", Map.of("id", -1L))))
                .isTrue();
        assertThat(conflicts(sum, entities -> entities.insert("Track", Map.of("id", 1L << 40))))
                .isTrue();
        assertThat(conflicts(sum, retitle(3))).isFalse();
    }

    @Test
    void aScanThatStopsEarlyHasReadUpToItsLastEntity() {
        for (long last = 1500; last < 1600; last += 3) {
            Query first = Query.from("Track")
                    .where(Criteria.where("name").endingWith(" " + last))
                    .limit(1);

            assertThat(conflicts(first::ids, play(last))).isTrue();
            assertThat(conflicts(first::ids, play(last + 1))).isFalse();
        }
    }

    @Test
    void aJoinHasReadTheTargetsThatItFollowedAndNoOthers() {
        Consumer<Transaction> evenAlbums = tx -> Store.select(
                tx, "select sum(length(a.title)) from Track t left join t.album a where mod(t.seconds / 10, 2) = 0");

        for (long album = 100; album < 140; album++) {
            assertThat(conflicts(evenAlbums, retitle(album)))
                    .as("album " + album)
                    .isEqualTo(album % 2 == 0);
        }
    }

    @Test
    void aJoinHasReadTheInversesThatItFollowedAndNoOthers() {
        Consumer<Transaction> evenAlbums =
                tx -> Store.select(tx, "select count(t) from Album a left join a.tracks t where mod(a.id, 2) = 0");

        for (long album = 200; album < 240; album++) {
            assertThat(conflicts(evenAlbums, addTrack(album, 10_000 + album)))
                    .as("album " + album)
                    .isEqualTo(album % 2 == 0);
        }
    }

    @Test
    void aTestForExistenceHasReadAnInverseUpToItsFirstEntity() {
        Consumer<Transaction> exists = tx ->
                Store.select(tx, "select count(a) from Album a where exists (select 1 from Track t where t.album = a)");

        for (long album = 250; album < 270; album++) {
            assertThat(conflicts(exists, addTrack(album, 20_000 + album))).isFalse();
            assertThat(conflicts(exists, addTrack(album, -album))).isTrue();
        }
    }

    @Test
    void aScanOfASubtypeHasNotReadTheRestOfItsHierarchy() {
        db.write(tx -> {
            Schema.of(tx).define(EntityDefinition.of("Tribute").withParent("Review"));
            for (long id = 100; id < 300; id++) {
                Entities.of(tx).insert(id % 2 == 0 ? "Tribute" : "Review", Map.of("id", id, "plays", 1));
            }
        });
        Consumer<Transaction> sum = tx -> Store.select(tx, "select sum(t.plays) from Tribute t");

        assertThat(conflicts(sum, entities -> entities.patch("Review", 250L, Map.of("plays", 2))))
                .isTrue();
        assertThat(conflicts(sum, entities -> entities.patch("Review", 251L, Map.of("plays", 2))))
                .isFalse();
    }

    private static boolean conflicts(Consumer<Transaction> read, Consumer<Entities> change) {
        try (Transaction reader = db.begin()) {
            read.accept(reader);
            reader.insert(Item.of("seen", ++changes));
            db.write(tx -> change.accept(Entities.of(tx)));
            reader.commit();
            return false;
        } catch (ConflictException e) {
            return true;
        }
    }

    private static Consumer<Entities> play(long track) {
        return entities -> entities.patch("Track", track, Map.of("plays", -(int) ++changes));
    }

    private static Consumer<Entities> retitle(long album) {
        return entities -> entities.patch("Album", album, Map.of("title", "Title " + ++changes));
    }

    private static Consumer<Entities> addTrack(long album, long id) {
        return entities -> entities.insert("Track", Map.of("id", id, "album", album));
    }
}
