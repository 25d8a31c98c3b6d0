package dev.larchdb.engine.format;

import static dev.larchdb.engine.cli.Commands.larch;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.ConflictException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Links that refuse the delete of their target or follow it, in a committed database and in all that carries a schema. */
class ForeignKeysTest {
    private static final Path FIXTURE = Fixtures.FORMAT_1.resolveSibling("foreign-keys");
    private static final EntityDefinition AUTHOR = EntityDefinition.of("Author");
    private static final EntityDefinition POST = EntityDefinition.of("Post")
            .with("editor", SchemaParts.onDelete(Link.toOne("Author"), DeleteRule.REFUSE))
            .with("fans", SchemaParts.onDelete(Link.toSet("Author"), DeleteRule.REFUSE));
    private static final EntityDefinition REPLY = EntityDefinition.of("Reply")
            .with("post", SchemaParts.onDelete(Link.toOne("Post").asRequired(), DeleteRule.CASCADE))
            .with("parent", SchemaParts.onDelete(Link.toOne("Reply"), DeleteRule.CASCADE))
            .with("author", Link.toOne("Author").asOwned());

    @TempDir
    Path directory;

    @Test
    void theFixtureKeepsItsRulesAlsoThroughAnExportAndGit() throws IOException {
        if (Boolean.getBoolean("larch.writeFixture") && !Files.exists(FIXTURE)) {
            try (LarchDatabase db = LarchDatabase.open(Fixtures.options(directory.resolve("new")))) {
                db.write(ForeignKeysTest::fill);
            }
            Fixtures.copy(directory.resolve("new"), FIXTURE);
        }
        Path copy = directory.resolve("db");
        Fixtures.copy(FIXTURE, copy);
        Path lines = Files.writeString(directory.resolve("export.jsonl"), larch("export", copy));
        larch("import", lines, directory.resolve("lines"));
        larch("export-git", copy, directory.resolve("git"));
        larch("import-git", directory.resolve("git"), directory.resolve("tree"));

        assertThat(lines).content().contains("\"onDelete\":\"refuse\"", "\"onDelete\":\"cascade\"");
        for (String name : new String[] {"db", "lines", "tree"}) {
            try (LarchDatabase db = LarchDatabase.open(Fixtures.options(directory.resolve(name)))) {
                List<EntityDefinition> stored = db.read(now -> Schema.of(now).definitions());
                assertThat(stored).containsOnly(AUTHOR, POST, REPLY);
                assertThatThrownBy(() -> delete(db, "Author", 1))
                        .isInstanceOf(BrokenLinkException.class)
                        .hasMessageContainingAll("Author 1", "Post 1", "Post.editor is a foreign key");
                assertThatThrownBy(() -> delete(db, "Author", 2)).hasMessageContaining("Post.fans");
                delete(db, "Post", 1);
                assertThat(ids(db, "Reply")).containsExactly(3L);
                assertThat(ids(db, "Author")).containsExactly(1L, 2L);
                assertThat(db.verify()).isEmpty();
            }
        }
    }

    @Test
    void aRefusingLinkMayBeNullAndOnlyTheEndOfABatchCounts() {
        try (LarchDatabase db = filled()) {
            db.write(tx -> {
                Entities entities = Entities.of(tx);
                entities.batch(() -> {
                    entities.delete("Author", 1L);
                    entities.patch("Post", 1L, Collections.singletonMap("editor", null));
                    entities.delete("Post", 2L);
                    entities.patch("Reply", 2L, Map.of("post", 1L));
                });
            });

            assertThat(ids(db, "Author")).containsExactly(2L, 3L);
            assertThat(ids(db, "Reply")).containsExactly(1L, 2L);
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void aCascadeThatMeetsARefusalDeletesNothing() {
        try (LarchDatabase db = filled()) {
            db.write(tx -> Entities.of(tx).patch("Post", 2L, Map.of("editor", 3L)));

            db.write(tx -> assertThatThrownBy(() -> Entities.of(tx).delete("Post", 1L))
                    .hasMessageContainingAll("Author 3", "Post 2"));

            assertThat(ids(db, "Reply")).containsExactly(1L, 2L, 3L);
        }
    }

    @Test
    void aCascadeFollowsALongRing() {
        try (LarchDatabase db = filled()) {
            db.write(tx -> {
                for (long id = 4; id <= 20_000; id++) {
                    Entities.of(tx).insert("Reply", Map.of("id", id, "post", 2L, "parent", id - 1));
                }
                Entities.of(tx).patch("Reply", 3L, Map.of("parent", 20_000L));
            });

            delete(db, "Reply", 77);

            assertThat(ids(db, "Reply")).containsExactly(1L, 2L);
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void aCascadeConflictsWithANewOwner() {
        try (LarchDatabase db = filled();
                Transaction deleting = db.begin()) {
            Entities.of(deleting).delete("Post", 2L);
            db.write(tx -> Entities.of(tx).insert("Reply", Map.of("post", 2L)));

            assertThatThrownBy(deleting::commit).isInstanceOf(ConflictException.class);
        }
    }

    @Test
    void aRuleSurvivesARenameAndFollowsTheLatestDefinition() {
        try (LarchDatabase db = filled()) {
            db.write(tx -> Schema.of(tx).renameEntity("Author", "Writer"));
            assertThatThrownBy(() -> delete(db, "Writer", 1)).isInstanceOf(BrokenLinkException.class);

            db.write(tx -> Schema.of(tx)
                    .define(EntityDefinition.of("Post")
                            .with("editor", Link.toOne("Writer"))
                            .with("fans", SchemaParts.onDelete(Link.toSet("Writer"), DeleteRule.CASCADE))));
            delete(db, "Writer", 1);
            assertThat(ids(db, "Post")).containsExactly(1L, 2L);
            delete(db, "Writer", 2);
            assertThat(ids(db, "Post")).containsExactly(2L);
        }
    }

    @Test
    void aRequiredLinkThatRefusesIsStoredAsInTheRelease() {
        Link required = Link.toOne("Author").asRequired();

        assertThat(SchemaParts.onDelete(required, DeleteRule.REFUSE)).isEqualTo(required);
    }

    private static LarchDatabase filled() {
        LarchDatabase db = LarchDatabase.inMemory();
        db.write(ForeignKeysTest::fill);
        return db;
    }

    private static void fill(Transaction tx) {
        Schema.of(tx).define(AUTHOR, POST, REPLY);
        Entities entities = Entities.of(tx);
        for (long id = 1; id <= 3; id++) {
            entities.insert("Author", Map.of("id", id));
        }
        entities.insert("Post", Map.of("id", 1L, "editor", 1L));
        entities.link("Post", 1L, "fans", 2L);
        entities.insert("Post", Map.of("id", 2L));
        entities.insert("Reply", Map.of("id", 1L, "post", 1L));
        entities.insert("Reply", Map.of("id", 2L, "post", 2L, "parent", 1L, "author", 3L));
        entities.insert("Reply", Map.of("id", 3L, "post", 2L));
    }

    private static void delete(LarchDatabase db, String type, long id) {
        db.write(tx -> Entities.of(tx).delete(type, id));
    }

    private static List<Object> ids(LarchDatabase db, String type) {
        return db.read(now -> Entities.of(now).ids(type).toList());
    }
}
