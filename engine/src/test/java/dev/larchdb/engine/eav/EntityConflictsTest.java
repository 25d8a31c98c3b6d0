package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Isolation;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.ConflictException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each race runs at both isolation levels, and with either side committing first. */
class EntityConflictsTest extends EntityFixture {
    private static final EntityDefinition TRACK = EntityDefinition.of("Track")
            .with("name", Scalar.STRING)
            .with("code", Scalar.STRING)
            .with("album", Link.toOne("Album"))
            .with("titleOf", Link.toOne("Album").asExclusive())
            .with("main", Link.toOne("Album").asRequired())
            .with("seenOn", Link.toSet("Album"))
            .with("queue", Link.toList("Album"))
            .withIndex(IndexDefinition.on("name"))
            .withIndex(IndexDefinition.on("code").asUnique());

    @BeforeEach
    void defineTypes() {
        define(TRACK, EntityDefinition.of("Album").with("title", Scalar.STRING).withVersion("version"));
    }

    @Test
    void unrelatedChangesCommitSideBySide() {
        assertBothCommit(set(1, "name", "a"), set(2, "name", "a"));
        assertBothCommit(set(1, "code", "a"), set(2, "code", "b"));
        assertBothCommit(set(1, "code", "x".repeat(999) + "a"), set(2, "code", "x".repeat(999) + "b"));
        assertBothCommit(delete("Track", 1), delete("Track", 2));
        Consumer<Entities> insert = entities -> entities.insert("Track", Map.of("name", "a", "main", 1));
        assertBothCommit(insert, insert);
    }

    @Test
    void linksFromDifferentEntitiesToOneTargetCommitSideBySide() {
        for (String link : List.of("album", "seenOn", "queue")) {
            assertBothCommit(link(1, link, 1), link(2, link, 1));
            assertBothCommit(link(1, link, 1), entities -> entities.patch("Album", 1, Map.of("title", "new")));
        }
        assertBothCommit(link(1, "seenOn", 1), link(1, "seenOn", 2));
        assertBothCommit(link(1, "seenOn", 1), set(1, "name", "a"));
    }

    @Test
    void twoWritesOfOneEntityConflict() {
        assertConflict(set(1, "name", "a"), set(1, "code", "b"));
        assertConflict(set(1, "name", "a"), delete("Track", 1));
        assertConflict(delete("Track", 1), delete("Track", 1));
        assertConflict(link(1, "album", 1), link(1, "album", 2));
        assertConflict(link(1, "queue", 1), link(1, "queue", 2));
        assertConflict(
                entities -> entities.save("Album", Map.of("id", 7, "title", "a")),
                entities -> entities.insert("Album", Map.of("id", 7)));
    }

    @Test
    void aUniqueValueOrAnExclusiveTargetGoesToOneOfTwo() {
        assertConflict(set(1, "code", "a"), set(2, "code", "a"));
        assertConflict(set(1, "code", "x".repeat(999)), set(2, "code", "x".repeat(999)));
        assertConflict(link(1, "titleOf", 1), link(2, "titleOf", 1));
    }

    @Test
    void aLinkAndTheDeletionOfEitherEndNeverBothCommit() {
        for (String link : List.of("album", "titleOf", "main", "seenOn", "queue")) {
            assertConflict(link(1, link, 1), delete("Album", 1));
            assertConflict(link(1, link, 1), delete("Track", 1));
        }
    }

    @Test
    void aWriteThatMissedANewIndexDoesNotCommit() {
        reset();
        try (Transaction tx = db.begin(TransactionOptions.defaults().isolation(Isolation.SNAPSHOT))) {
            Entities.of(tx).insert("Track", Map.of("main", 1));
            define(TRACK.withIndex(IndexDefinition.on("album")));
            assertThat(commits(tx)).isFalse();
        }
    }

    @Test
    void aSchemaChangeThatMissedAnInsertDoesNotCommit() {
        EntityDefinition note = EntityDefinition.of("Note").with("text", Scalar.STRING);
        List<Consumer<Schema>> changes = List.of(
                schema -> schema.define(note.withIndex(IndexDefinition.on("text"))),
                schema -> schema.define(note.with("text", Scalar.INT)),
                schema -> schema.dropAttribute("Note", "text"),
                schema -> schema.dropEntity("Note"));
        for (Consumer<Schema> change : changes) {
            define(note);
            try (Transaction tx = db.begin(TransactionOptions.defaults().isolation(Isolation.SNAPSHOT))) {
                change.accept(Schema.of(tx));
                save("Note", "text", "a");
                assertThat(commits(tx)).isFalse();
            }
            alter(schema -> schema.dropEntity("Note"));
        }
    }

    @Test
    void aMigrationIsRecordedByOneOfTwo() {
        try (Transaction first = db.begin();
                Transaction second = db.begin(TransactionOptions.defaults().isolation(Isolation.SNAPSHOT))) {
            assertThat(Schema.of(first).recordMigration("001")).isTrue();
            assertThat(Schema.of(second).recordMigration("001")).isTrue();
            first.commit();
            assertThat(commits(second)).isFalse();
        }
        alter(schema -> {
            assertThat(schema.recordMigration("001")).isFalse();
            assertThat(schema.migrations()).containsOnlyKeys("001");
        });
    }

    private static Consumer<Entities> set(int track, String attribute, Object value) {
        return entities -> entities.patch("Track", track, Map.of(attribute, value));
    }

    private static Consumer<Entities> link(int track, String link, int album) {
        return entities -> entities.link("Track", track, link, album);
    }

    private static Consumer<Entities> delete(String type, int id) {
        return entities -> entities.delete(type, id);
    }

    private void assertBothCommit(Consumer<Entities> one, Consumer<Entities> other) {
        assertSecondCommits(one, other, true);
        assertSecondCommits(other, one, true);
    }

    private void assertConflict(Consumer<Entities> one, Consumer<Entities> other) {
        assertSecondCommits(one, other, false);
        assertSecondCommits(other, one, false);
    }

    private void assertSecondCommits(Consumer<Entities> winner, Consumer<Entities> rival, boolean expected) {
        for (Isolation isolation : Isolation.values()) {
            reset();
            TransactionOptions options = TransactionOptions.defaults().isolation(isolation);
            try (Transaction first = db.begin(options);
                    Transaction second = db.begin(options)) {
                winner.accept(Entities.of(first));
                rival.accept(Entities.of(second));
                first.commit();
                assertThat(commits(second))
                        .as("the second commit at %s", isolation)
                        .isEqualTo(expected);
            }
            assertThat(db.verify()).isEmpty();
        }
    }

    private static boolean commits(Transaction tx) {
        try {
            tx.commit();
            return true;
        } catch (ConflictException e) {
            return false;
        }
    }

    private void reset() {
        write(entities -> {
            for (String type : List.of("Track", "Album")) {
                entities.ids(type).toList().forEach(id -> entities.delete(type, id));
            }
            List.of(1, 2, 3).forEach(id -> entities.insert("Album", Map.of("id", id)));
            List.of(1, 2).forEach(id -> entities.insert("Track", Map.of("id", id, "main", 3)));
        });
    }
}
