package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Isolation;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.error.UndoRefusedException;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.global.JsonDocument;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.structure.PathTree;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Undoing commits. {@link UndoModelTest} tries random ones. */
class UndoTest extends ShopFixture {

    @Test
    void onlyWhatTheCommitChangedGoesBackAndTheVersionRises() {
        patch("Track", 1, "name", "wrong");
        long wrong = lastCommit();
        patch("Track", 1, "lyrics", "la");

        long made = Undo.ofCommit(db, wrong).apply();

        assertThat(load("Track", 1)).isEqualTo(Map.of("name", "one", "lyrics", "la", "version", 3L));
        assertThat(db.history().commit(made).note()).contains("Undo of commit " + wrong);
        assertThat(made).isEqualTo(wrong + 2).isEqualTo(lastCommit());
    }

    @Test
    void aPreviewShowsTheChangesAndStoresNothing() {
        write(entities -> entities.delete("Invoice", 1));
        long deleted = lastCommit();

        try (Undo.Preview preview = Undo.ofCommit(db, deleted).preview()) {
            assertThat(preview.obstacles()).isEmpty();
            assertThat(preview.changes().map(change -> change.kind() + " " + change.type() + " " + change.id()))
                    .containsExactly("INSERT Invoice 1", "INSERT Line 1", "INSERT Line 2");
            assertThat(Entities.of(preview.result()).links("Invoice", 1, "lines"))
                    .containsExactly(2L, 1L);
        }
        assertThat(lastCommit()).isEqualTo(deleted);
        assertThat(ids("Invoice")).isEmpty();
    }

    @Test
    void everyLaterCommitInTheWayIsNamedAndNothingChanges() {
        write(entities -> {
            entities.patch("Track", 1, Map.of("name", "a"));
            entities.patch("Track", 2, Map.of("name", "b"));
            entities.patch("Track", 3, Map.of("name", "c"));
            entities.insert("Track", Map.of("id", 4));
        });
        long commit = lastCommit();
        patch("Track", 2, "name", "later");
        patch("Track", 2, "lyrics", "not in the way");
        write(entities -> entities.delete("Track", 3));
        write(entities -> entities.link("Playlist", 1, "tracks", 4));

        assertRefused(
                Undo.ofCommit(db, commit),
                List.of(commit + 4, commit + 3, commit + 1),
                "The name of Track 2 has changed since (commit " + (commit + 1) + ").",
                "Track 3 has been deleted (commit " + (commit + 3) + ").",
                "Playlist 1 now links to Track 4 (commit " + (commit + 4) + ").");
    }

    @Test
    void undoingTheNamedCommitClearsTheWay() {
        patch("Track", 1, "name", "a");
        long first = lastCommit();
        patch("Track", 1, "name", "b");

        Undo.ofCommit(db, first + 1).apply();
        Undo.ofCommit(db, first).apply();

        assertThat(load("Track", 1)).containsEntry("name", "one");
        assertRefused(
                Undo.ofCommit(db, first), List.of(), "It changed no data, or all that it changed is as before again.");
    }

    @Test
    void aUniqueValueAnExclusiveTargetOrAnIdThatHasBeenTakenIsInTheWay() {
        save("Cover", "id", 1);
        patch("Track", 3, "cover", 1);
        write(entities -> entities.delete("Track", 3));
        long deleted = lastCommit();
        Undo undo = Undo.ofCommit(db, deleted);

        patch("Track", 1, "name", "three");
        assertRefused(
                undo,
                List.of(deleted + 1),
                "Track.name is unique, and Track 1 already has \"three\" (commit " + (deleted + 1) + ").");
        patch("Track", 2, "cover", 1);
        assertRefused(
                undo,
                List.of(deleted + 2),
                "Cover 1 now belongs to the cover of Track 2 (commit " + (deleted + 2) + ").");
        save("Live", "id", 3);
        assertRefused(undo, List.of(deleted + 3), "Live 3 has been inserted since (commit " + (deleted + 3) + ").");
    }

    @Test
    void membersGoBackToTheirPlacesInAListThatHasChangedSince() {
        write(entities -> entities.delete("Track", 3));
        long deleted = lastCommit();
        save("Track", "id", 4);
        write(entities -> entities.setLinks("Playlist", 1, "tracks", List.of(4, 1, 2, 4)));

        Undo.ofCommit(db, deleted).apply();

        assertThat(links("Playlist", 1, "tracks")).containsExactly(4L, 1L, 3L, 2L, 3L, 4L);
    }

    @Test
    void aReorderingCannotBeUndoneOnceTheListHasChangedAgain() {
        write(entities -> entities.setLinks("Playlist", 1, "tracks", List.of(2, 1, 3, 3)));
        long reordered = lastCommit();
        write(entities -> entities.link("Playlist", 1, "tracks", 1));

        assertRefused(
                Undo.ofCommit(db, reordered),
                List.of(reordered + 1),
                "The tracks of Playlist 1 has changed since (commit " + (reordered + 1) + ").");
    }

    @Test
    void anEntityThatTheCommitOnlyAdoptedIsNotDeletedAsAnOrphan() {
        save("Line", "id", 3, "track", 1);
        write(entities -> entities.link("Invoice", 1, "lines", 3));

        Undo.ofCommit(db, lastCommit()).apply();

        assertThat(ids("Line")).containsExactly(1L, 2L, 3L);
        assertThat(links("Line", 3, "invoice")).isEmpty();
    }

    @Test
    void whatComesBackFollowsRenamesAndNewIndexesAndLeavesOutDroppedAttributes() {
        patch("Track", 3, "lyrics", "la");
        write(entities -> entities.delete("Track", 3));
        Undo undo = Undo.ofCommit(db, lastCommit());
        alter(schema -> {
            schema.renameAttribute("Track", "name", "title");
            schema.dropAttribute("Track", "lyrics");
            schema.renameEntity("Track", "Song");
            schema.define(EntityDefinition.of("Song").with("plays", Scalar.INT).withIndex(IndexDefinition.on("plays")));
        });

        try (Undo.Preview preview = undo.preview()) {
            assertThat(preview.omissions())
                    .containsExactly("Track.lyrics has been dropped, so nothing of it comes back.");
        }
        undo.apply();

        assertThat(load("Song", 3)).isEqualTo(Map.of("title", "three", "version", 1L));
        assertThat(indexOrder("Song", 1)).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aSchemaThatCannotHoldThePastIsInTheWay() {
        define(EntityDefinition.of("Meter").with("count", Scalar.LONG).with("next", Link.toOne("Meter")));
        save("Meter", "id", 1, "count", Long.MAX_VALUE - 1, "next", 1);
        write(entities -> entities.delete("Meter", 1));
        Undo undo = Undo.ofCommit(db, lastCommit());
        define(EntityDefinition.of("Meter").with("count", Scalar.DOUBLE).with("next", Link.toSet("Meter")));
        long changed = lastCommit();

        assertRefused(
                undo,
                List.of(changed),
                "The former count of Meter 1 does not fit its present type (commit " + changed + ").",
                "The link Meter.next has other rules now (commit " + changed + ").");
        alter(schema -> schema.dropEntity("Meter"));
        assertRefused(
                undo,
                List.of(changed + 1, changed),
                "The type Meter has been dropped (commits " + (changed + 1) + ", " + changed + ").");
    }

    @Test
    void aCommitThatOnlyAddedToTheSchemaLosesItsDataAndAnyOtherChangeOfTheSchemaIsRefused() {
        db.write(tx -> {
            Schema.of(tx).define(EntityDefinition.of("Note"));
            Entities.of(tx).insert("Note", Map.of());
        });
        Undo.ofCommit(db, lastCommit()).apply();
        assertThat(ids("Note")).isEmpty();

        alter(schema -> schema.dropAttribute("Track", "name"));
        assertRefused(
                Undo.ofCommit(db, lastCommit()),
                List.of(),
                "It renamed, converted or dropped a part of the schema, which only a migration can take back.");
        alter(schema -> schema.recordMigration("001"));
        assertRefused(
                Undo.ofCommit(db, lastCommit()),
                List.of(),
                "It ran a migration, which only another migration can take back.");
    }

    @Test
    void itemsGlobalsAndStructuresGoBackUnlessTheyHaveChangedSince() {
        db.write(tx -> others(tx, 3));
        db.write(tx -> others(tx, 4));
        long commit = lastCommit();
        db.write(tx -> Global.of(tx, "price").at("coffee").set(9));

        Undo.ofCommit(db, commit).apply();

        try (Snapshot now = db.snapshot()) {
            assertThat(now.contains(Item.of("price", 3L)) && now.count(Item.of("price")) == 1)
                    .isTrue();
            assertThat(Global.of(now, "price").at("tea").get()).contains("3".repeat(3000));
            assertThat(Global.of(now, "price").at("coffee").get()).isPresent();
            assertThat(PathTree.of(now, "menu").at("tea").get()).contains(3L);
        }
        db.write(tx -> others(tx, 5));
        db.write(tx -> others(tx, 6));
        String named = " has changed since (commit " + lastCommit() + ").";
        assertRefused(
                Undo.ofCommit(db, lastCommit() - 1),
                List.of(lastCommit()),
                "The item " + Item.of("price", 5L) + named,
                "The global node " + Item.of("price", "tea") + named,
                "The structure " + Item.of("menu") + named);
    }

    @Test
    void aJsonDocumentGoesBackOnlyAsAWhole() {
        db.write(tx -> JsonDocument.of(Global.of(tx, "carts").at(1)).writeJson("[1]"));
        db.write(tx -> JsonDocument.of(Global.of(tx, "carts").at(1)).writeJson("[1,2]"));
        long commit = lastCommit();
        db.write(tx -> JsonDocument.of(Global.of(tx, "carts").at(1)).writeJson("[1,2,3]"));
        db.write(tx -> JsonDocument.of(Global.of(tx, "carts").at(2)).writeJson("[]"));

        assertThatThrownBy(() -> Undo.ofCommit(db, commit).apply())
                .hasMessageContaining("The JSON document ")
                .hasMessageEndingWith("(commit " + (commit + 1) + ").");
        Undo.ofCommit(db, commit + 1).apply();
        Undo.ofCommit(db, commit).apply();
        assertThat(db.<Long>read(now -> Global.of(now, "carts").at(1).children().count()))
                .isOne();
    }

    @Test
    void withinATransactionARefusalLeavesItsOtherWritesAndARaceFailsItsCommit() {
        write(entities -> entities.delete("Track", 3));
        Undo undo = Undo.ofCommit(db, lastCommit());
        try (Transaction tx = db.begin()) {
            Entities.of(tx).patch("Track", 1, Map.of("name", "three"));
            assertThatThrownBy(() -> undo.applyTo(tx)).isInstanceOf(UndoRefusedException.class);
            assertThat(Entities.of(tx).ids("Track")).containsExactly(1L, 2L);
            assertThat(Entities.of(tx).load("Track", 1).orElseThrow().get("name"))
                    .isEqualTo("three");
        }
        try (Transaction tx = db.begin(TransactionOptions.defaults().isolation(Isolation.SNAPSHOT))) {
            undo.applyTo(tx);
            write(entities -> entities.delete("Playlist", 1));
            assertThatThrownBy(tx::commit).isInstanceOf(ConflictException.class);
        }
    }

    @Test
    void aBulkCommitIsUndoneWhateverItsSizeAndPreviewedReadOnly(@TempDir Path directory) {
        LarchOptions small =
                LarchOptions.at(directory).maxTransactionSize(64 << 10).cacheSize(1 << 20);
        long deleted;
        try (LarchDatabase big = LarchDatabase.open(small)) {
            Schema.apply(big, RandomShop.TYPES, Schema.UndeclaredIndexes.KEEP);
            TransactionOptions bulk = TransactionOptions.defaults().bulk(true);
            big.write(
                    bulk,
                    tx -> IntStream.range(0, 5000)
                            .forEach(i -> Entities.of(tx).insert("Track", Map.of("name", "n" + i))));
            big.write(
                    bulk,
                    tx -> Entities.of(tx)
                            .ids("Track")
                            .toList()
                            .forEach(id -> Entities.of(tx).delete("Track", id)));
            deleted = big.history().latest();
        }
        try (LarchDatabase big = LarchDatabase.open(small.readOnly(true));
                Undo.Preview preview = Undo.ofCommit(big, deleted).preview()) {
            assertThat(preview.changes()).hasSize(5000);
        }
        try (LarchDatabase big = LarchDatabase.open(small)) {
            Undo.ofCommit(big, deleted).apply();
            assertThat(big.<Long>read(now -> Entities.of(now).count("Track"))).isEqualTo(5000);
            assertThat(big.verify()).isEmpty();
        }
    }

    @Test
    void aCommitOutsideTheHistoryIsRefusedAtOnce() {
        assertThatThrownBy(() -> Undo.ofCommit(db, lastCommit() + 1)).isInstanceOf(HistoryUnavailableException.class);
        assertThatThrownBy(() -> Undo.ofCommit(db, 0)).isInstanceOf(HistoryUnavailableException.class);
    }

    private static void others(Transaction tx, long price) {
        tx.deleteAll(Item.of("price"));
        tx.insert(Item.of("price", price));
        Global.of(tx, "price").at("tea").set(String.valueOf(price).repeat(3000));
        PathTree.of(tx, "menu").at("tea").set(price);
    }
}
