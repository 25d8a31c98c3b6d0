package dev.larchdb.autoconfigure.console;

import static dev.larchdb.autoconfigure.console.MockConsole.each;
import static dev.larchdb.autoconfigure.console.MockConsole.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.internal.space.KeyHistory;
import dev.larchdb.engine.item.Item;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class PastTest {

    private final LarchDatabase database = Nursery.open();
    private final MockConsole console = new MockConsole(database, Map.of());

    @AfterEach
    void noSnapshotIsLeftOpen() {
        assertThat(database.statistics().openSnapshots()).isZero();
        database.close();
    }

    @Test
    void everyReadCanBeAsOfACommitOrATime() {
        assertThat(console.get("entities/Lot/1").at("/values/price").asString()).isEqualTo("4.50");
        assertThat(console.get("entities/Lot/1", "at=3").at("/values/price").asString())
                .isEqualTo("3.05");
        assertThat(console.get(
                                "entities/Lot/1",
                                "at=" + database.history().commit(2).time())
                        .at("/values/price")
                        .asString())
                .isEqualTo("3.05");
        assertThat(console.get("entities/Lot", "at=1").get("total").asLong()).isZero();
        assertThat(console.get("schema", "at=0").get("types")).isEmpty();
        assertThat(console.get("items", "at=2").get("branches")).isEmpty();
        assertThat(console.get("globals", "at=2").get("globals")).isEmpty();
    }

    @Test
    void theHistoryOfAnEntityOutlivesItAndARename() {
        database.write(tx -> Schema.of(tx).renameAttribute("Lot", "price", "cost"));
        database.write(tx -> Entities.of(tx).patch("Lot", 2, Map.of("plants", 1)));
        database.write(tx -> Entities.of(tx).delete("Lot", 1));

        JsonNode revisions = console.get("entities/Lot/1/history").get("revisions");

        assertThat(each(revisions, "/kind")).containsExactly("delete", "update", "insert");
        assertThat(each(revisions, "/commit/number")).containsExactly("7", "4", "2");
        assertThat(revisions.at("/1/changes"))
                .isEqualTo(json("[{'attribute': 'cost', 'before': '3.05', 'after': '4.50'}]"));
        assertThat(revisions.at("/1/commit/user").asString()).isEqualTo("pricing");
        assertThat(console.get("entities/Shipment/1/history").at("/revisions/0/changes"))
                .isEqualTo(json("""
                [{'attribute': 'lots', 'members': {'before': 2, 'after': 1, 'added': [], 'removed':
                  [{'type': 'Lot', 'typeKey': 'Lot', 'key': '1', 'id': 1, 'label': 'L-1001'}]}}]"""));
    }

    @Test
    void historyIsPagedAndReadsOnlyTheEntitysOwnCommits() {
        for (long i = 0; i < 5_000; i++) {
            Item item = Item.of("tick", i);
            database.write(tx -> tx.insert(item));
        }
        assertThat(console.get("entities/Lot/2/history").get("revisions")).hasSize(1);
        KeyHistory<?> log = (KeyHistory<?>) database.history();
        long read = log.recordsRead();

        JsonNode update = console.get("entities/Lot/1/history", "limit=1");
        assertThat(log.recordsRead() - read).isLessThan(10);
        assertThat(update.at("/revisions/0/changes/0/after").asString()).isEqualTo("4.50");

        for (int id = 1; id <= 30; id++) {
            Map<String, Object> bed = Map.of("site", 1);
            database.write(tx -> Entities.of(tx).insert("Bed", bed));
        }
        assertThat(console.get("entities/Site/1/history", "inverses=true", "limit=50")
                        .get("revisions"))
                .hasSize(31);
        read = log.recordsRead();
        assertThat(console.get("entities/Site/1/history").get("revisions")).hasSize(1);
        assertThat(log.recordsRead() - read).isLessThan(10);

        JsonNode insert = console.get("entities/Lot/1/history", "before=" + update.get("next"));
        assertThat(each(insert.get("revisions"), "/kind")).containsExactly("insert");
        assertThat(insert.get("next").isNull()).isTrue();
    }

    @Test
    void theLogSummarizesEachCommit() {
        JsonNode newer = console.get("commits", "limit=2");
        assertThat(each(newer.get("commits"), "/number")).containsExactly("4", "3");
        assertThat(newer.at("/commits/0/entities"))
                .isEqualTo(json("[{'type': 'Lot', 'kind': 'update', 'count': 1, 'exact': true}]"));
        assertThat(newer.at("/commits/1/touches")).isEqualTo(json("['items', 'globals']"));

        JsonNode older = console.get("commits", "before=" + newer.get("next"));
        assertThat(each(older.get("commits"), "/number")).containsExactly("2", "1");
        assertThat(older.at("/commits/0/note").asString()).isEqualTo("Spring stocktaking");
        assertThat(older.get("next").isNull()).isTrue();
    }

    @Test
    void aCommitListsWhatItChanged() {
        JsonNode change = console.get("commits/4/entities").at("/changes/0");
        assertThat(change.get("label").asString()).isEqualTo("L-1001");
        assertThat(change.get("changes"))
                .isEqualTo(json("[{'attribute': 'price', 'before': '3.05', 'after': '4.50'}]"));
        assertThat(console.get("commits/3/items", "offset=3"))
                .isEqualTo(json("{'next': null, 'changes': [{'added': true, 'item': ['water', true]}]}"));
    }

    @Test
    void purgedHistoryIsEmptyAndItsCommitsAreGone() {
        database.purgeHistory();

        assertThat(console.get("commits").get("commits")).isEmpty();
        assertThat(console.get("entities/Lot/1/history").get("revisions")).isEmpty();
        console.request("GET", "/api/schema").parameters("at=2").send().refused(410, "not-retained");
    }
}
