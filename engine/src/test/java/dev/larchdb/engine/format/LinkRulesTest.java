package dev.larchdb.engine.format;

import static dev.larchdb.engine.cli.Commands.larch;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.Undo;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.LinkRules;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.UndoRefusedException;
import dev.larchdb.engine.internal.space.KeyEditor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Links that delete their targets or mirror another, in a committed database and in all that rewrites entities. */
class LinkRulesTest {
    private static final Path FIXTURE = Fixtures.FORMAT_1.resolveSibling("link-rules");
    private static final EntityDefinition BOOK = EntityDefinition.of("Book")
            .with("pages", SchemaParts.with(Link.toList("Page").asExclusive(), LinkRules.NONE.deletingTargets()));
    private static final EntityDefinition PAGE = EntityDefinition.of("Page")
            .with("number", ValueType.Scalar.INT)
            .with("book", SchemaParts.with(Link.toOne("Book"), LinkRules.NONE.mirroring("pages")))
            .withIndex(IndexDefinition.on("book", "number").asUnique());

    @TempDir
    Path directory;

    @Test
    void theFixtureKeepsItsRulesAlsoThroughAnExportAndGit() throws IOException {
        if (Boolean.getBoolean("larch.writeFixture") && !Files.exists(FIXTURE)) {
            try (LarchDatabase db = LarchDatabase.open(Fixtures.options(directory.resolve("new")))) {
                db.write(LinkRulesTest::fill);
            }
            Fixtures.copy(directory.resolve("new"), FIXTURE);
        }
        Path copy = directory.resolve("db");
        Fixtures.copy(FIXTURE, copy);
        larch(
                "import",
                Files.writeString(directory.resolve("export.jsonl"), larch("export", copy)),
                directory.resolve("lines"));
        larch("export-git", copy, directory.resolve("git"));
        larch("import-git", directory.resolve("git"), directory.resolve("tree"));

        for (String name : List.of("db", "lines", "tree")) {
            try (LarchDatabase db = LarchDatabase.open(Fixtures.options(directory.resolve(name)))) {
                List<EntityDefinition> stored = db.read(now -> Schema.of(now).definitions());
                assertThat(stored).containsOnly(BOOK, PAGE);
                assertThatThrownBy(() -> db.write(tx -> Entities.of(tx).link("Book", 1L, "pages", 3L)))
                        .isInstanceOf(DuplicateValueException.class);
                db.write(tx -> Entities.of(tx).delete("Book", 1L));
                assertThat(books(db)).containsExactly(2L);
            }
        }
    }

    @Test
    void aRestoreBringsBackTheTargetsThatWereDeletedAlong() {
        try (LarchDatabase db = filled()) {
            db.write(tx -> Entities.of(tx).delete("Book", 1L));

            Undo.ofDeletion(db, "Book", 1L).apply();

            assertThat(books(db)).containsExactly(1L, 1L, 2L);
        }
    }

    @Test
    void anUndoKeepsTheMirrorAndTheIndexTrue() {
        try (LarchDatabase db = filled()) {
            db.write(tx -> Entities.of(tx).link("Book", 2L, "pages", 2L));
            long moved = db.read(Snapshot::commitNumber);
            db.write(tx -> Entities.of(tx).patch("Page", 1L, Map.of("number", 2)));
            assertThatThrownBy(() -> Undo.ofCommit(db, moved).apply()).isInstanceOf(UndoRefusedException.class);

            Undo.ofCommit(db, moved + 1).apply();
            Undo.ofCommit(db, moved).apply();

            assertThat(books(db)).containsExactly(1L, 1L, 2L);
        }
    }

    @Test
    void aMirrorCannotBeSetAndFollowsRenames() {
        try (LarchDatabase db = filled()) {
            db.write(tx -> Schema.of(tx).renameAttribute("Book", "pages", "leaves"));
            db.write(tx -> Schema.of(tx).renameEntity("Book", "Volume"));

            db.write(tx -> Entities.of(tx).patch("Page", 1L, Map.of("book", 2L)));
            db.write(tx -> Entities.of(tx).link("Volume", 2L, "leaves", 2L));

            assertThat(books(db)).containsExactly(1L, 2L, 2L);
        }
    }

    @Test
    void verifyFindsAMirrorThatAnImportHasGivenWrongly() {
        try (LarchDatabase db = filled()) {
            db.write(tx -> {
                KeyEditor keys = KeyEditor.of(tx);
                StoredType page = Catalog.of(keys).entity("Page");
                EntityWriter writer = new EntityWriter(keys);
                writer.restore(
                        () -> writer.save(Row.of(page, 2L).set(page.find("book").slot(), 2L)));
            });

            assertThat(db.verify()).singleElement().asString().contains("Page 2", "Book.pages");
        }
    }

    private static LarchDatabase filled() {
        LarchDatabase db = LarchDatabase.inMemory();
        db.write(LinkRulesTest::fill);
        return db;
    }

    private static void fill(Transaction tx) {
        Schema.of(tx).define(BOOK, PAGE);
        Entities entities = Entities.of(tx);
        entities.insert("Book", Map.of("id", 1L));
        entities.insert("Book", Map.of("id", 2L));
        for (long id = 1; id <= 3; id++) {
            entities.insert("Page", Map.of("id", id, "number", id == 2 ? 2 : 1));
            entities.link("Book", id == 3 ? 2L : 1L, "pages", id);
        }
    }

    /** Returns the book of each page, from a database that is sound. */
    private static List<Object> books(LarchDatabase db) {
        assertThat(db.verify()).isEmpty();
        return db.read(now -> Entities.of(now)
                .all("Page")
                .map(page -> page.values().get("book"))
                .toList());
    }
}
