package dev.larchdb.engine.cli;

import static dev.larchdb.engine.cli.Run.larch;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.feed.internal.Recorder;
import dev.larchdb.engine.feed.internal.Subscription;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class UndoCommandsTest {

    @TempDir
    Path shop;

    @BeforeEach
    void deleteAnInvoiceInCommit3() {
        try (LarchDatabase db = LarchDatabase.open(shop)) {
            db.write(tx -> Schema.of(tx)
                    .define(
                            EntityDefinition.of("Invoice")
                                    .with("lines", Link.toList("Line").asOwned()),
                            EntityDefinition.of("Line").with("item", Scalar.STRING)));
            db.write(tx -> {
                Entities.of(tx).insert("Line", Map.of("id", 7, "item", "tea"));
                Entities.of(tx).insert("Invoice", Map.of("id", 98));
                Entities.of(tx).link("Invoice", 98, "lines", 7);
            });
            db.write(tx -> {
                Entities.of(tx).delete("Invoice", 98);
                Global.of(tx, "till").set("closed");
            });
        }
    }

    @Test
    void aDryRunChangesNoByteAndShowsWhatTheUndoThenDoes() throws IOException {
        Map<String, Integer> untouched = Run.contents(shop);
        List<String> changes = List.of(
                "+ Invoice 98 {\"id\":98,\"lines\":[7]}", "+ Line 7 {\"id\":7,\"item\":\"tea\"}", "- ^till \"closed\"");

        assertThat(larch("undo", shop, 3, "--dry-run").lines())
                .startsWith(changes.toArray(String[]::new))
                .endsWith("Undo of commit 3: a dry run, so nothing was changed.");
        assertThat(Run.contents(shop)).isEqualTo(untouched);
        assertThat(larch("undo", shop, 3).lines())
                .startsWith(changes.toArray(String[]::new))
                .endsWith("Undo of commit 3: done as commit 4.");
        assertThat(larch("diff", shop, 2).ok()).isEmpty();
    }

    @Test
    void undeleteRestoresOneEntityAndARefusalNamesTheCommitsInTheWay() {
        assertThat(larch("undelete", shop, "Line", 7).failure(1))
                .contains("Invoice 98, which owned Line 7, has been deleted and must be restored first (commit 3).");
        assertThat(larch("undelete", shop, "Invoice", 98, "--json").lines())
                .hasSize(3)
                .endsWith("{\"takesBack\":3,\"commit\":4}");

        JsonNode refusal =
                Json.parse(larch("undo", shop, 3, "--dry-run", "--json").failure(1));

        assertThat(refusal.get("commits")).hasToString("[4]");
        assertThat(larch("dump", shop, "--global", "till").ok()).contains("closed");
    }

    @Test
    void whatCannotBeFoundIsRefusedInOneLine() {
        assertThat(larch("undo", shop, 9).failure(1)).contains("Commit 9 is outside the retained history");
        assertThat(larch("undo", shop, "last").failure(2)).contains("'last'");
        assertThat(larch("undelete", shop, "Bill", 1).failure(1)).contains("Bill", "Invoice");
        assertThat(larch("undelete", shop, "Invoice", 1).failure(1)).contains("has deleted Invoice 1");
        assertThat(larch("undelete", shop, "Invoice", "x").err())
                .hasLineCount(1)
                .contains("whole number");
        assertThat(larch("undo", shop.resolve("none"), 1).code()).isEqualTo(1);
        assertThat(shop.resolve("none")).doesNotExist();
    }

    @Test
    void theLogCountsEachCommitByItsOwnSchema() {
        try (LarchDatabase db = LarchDatabase.open(shop)) {
            db.write(tx -> Schema.of(tx).dropEntity("Invoice"));
        }
        assertThat(larch("log", shop).lines().get(1)).contains("Invoice -1", "Line -1");
    }

    @Test
    void thePositionsOfListenersAreListedAndForgotten() {
        try (LarchDatabase db = LarchDatabase.open(shop)) {
            new Subscription(db, "mail", new Recorder()).register();
        }
        assertThat(larch("listeners", shop).lines()).containsExactly("\"mail\" is at commit 4 of 5");
        assertThat(larch("listeners", shop, "--forget", "male").failure(1)).contains("The names are [mail].");

        larch("listeners", shop, "--forget", "mail").ok();

        assertThat(larch("listeners", shop).ok()).isEmpty();
    }
}
