package dev.larchdb.autoconfigure.console;

import static dev.larchdb.autoconfigure.console.MockConsole.each;
import static dev.larchdb.autoconfigure.console.MockConsole.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.item.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ReadingTest {

    private final LarchDatabase database = Nursery.open();
    private final MockConsole console = new MockConsole(database, Map.of());

    @AfterEach
    void noSnapshotIsLeftOpen() {
        assertThat(database.statistics().openSnapshots()).isZero();
        database.close();
    }

    @Test
    void theSchemaHasCountsAndLinksInBothDirections() {
        JsonNode types = console.get("schema").get("types");

        assertThat(each(types, "/name"))
                .containsExactly("Bed", "Genus", "Habitat", "Lot", "Shipment", "Site", "Species");
        assertThat(each(types, "/count")).containsExactly("18", "7", "2", "240", "36", "2", "12");
        assertThat(types.at("/3/attributes/1/target").asString()).isEqualTo("Species");
        assertThat(types.at("/3/inverses"))
                .isEqualTo(json("[{'name': 'shipments', 'target': 'Shipment', 'attribute': 'lots'}]"));
    }

    @Test
    void rowsArePagedAndSorted() {
        JsonNode page = console.get("entities/Lot", "sort=-price", "offset=2", "limit=3");

        assertThat(each(page.get("rows"), "/values/price")).containsExactly("14.90", "14.85", "14.80");
        assertThat(page.get("total").asLong()).isEqualTo(Nursery.LOTS);
        assertThat(page.get("more").asBoolean()).isTrue();
        assertThat(console.get("entities/Lot", "offset=1000").get("total").asLong())
                .isEqualTo(Nursery.LOTS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Lot     | price:atLeast:14.95                     | 239 240
            Lot     | sown:between:['2024-03-03','2024-03-04'] | 2 3
            Lot     | $id:in:[7,5]                            | 5 7
            Species | name:containingIgnoreCase:QUERC         | 6 7
            Species | genus.name:is:Betula                    | 8 9
            Species | evergreen:is:true                       | 4 5
            Genus   | species.habitats:is:alpine/dry          | 1 2
            Site    | partOf:isNull                           | 1
            Site    | beds.size.width:greaterThan:1           | 1 2
            """)
    void aFilterTakesItsTypeFromTheSchema(String type, String filter, String ids) {
        assertThat(each(console.get("entities/" + type, "filter=" + filter).get("rows"), "/id"))
                .containsExactly(ids.split(" "));
    }

    @Test
    void aQueryCombinesConditions() {
        JsonNode page = console.request("POST", "/api/query").body("""
                {'type': 'Species', 'sort': ['-name'], 'explain': true, 'where': {'and': [
                  {'or': [{'path': 'genus.name', 'test': 'is', 'value': 'Larix'}, {'path': 'evergreen', 'test': 'is', 'value': true}]},
                  {'not': {'path': 'id', 'test': 'in', 'value': [2, 4]}}]}}""").send().expect(200);

        assertThat(each(page.get("rows"), "/label")).containsExactly("Pinus cembra", "Larix laricina", "Larix decidua");
        assertThat(page.get("plan").asString()).contains("Species");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            entities/Lot   | filter=colour:is:red     | 400 | colour
            entities/Lot   | filter=plants:is:many    | 400 | Lot.plants
            entities/Lot   | filter=plants:near:3     | 400 | atLeast
            entities/Lot   | filter=plants            | 400 | path:test:value
            entities/Lot   | filter=plants:in:3       | 400 | an array
            entities/Lot   | filter=plants:in:[3      | 400 | Lot.plants
            entities/Lot   | sort=colour              | 400 | colour
            entities/Lot   | sort=shipments.sent      | 400 | many values
            entities/Lot   | limit=5000               | 400 | 1 to 1000
            entities/Lot   | offset=-1                | 400 | whole number
            entities/Lot   | at=yesterday             | 400 | commit's number
            entities/Lot   | at=99                    | 410 | 99
            entities/Pot   | at=4                     | 404 | no entity type
            entities/Lot/x | at=4                     | 400 | x
            entities/Lot/0 | at=4                     | 404 | no Lot 0
            entities/Lot/~ | at=4                     | 400 | JSON
            entities/Lot/1/links/pots | at=4          | 404 | shipments
            items          | prefix={}                | 400 | array
            globals/weather | subscripts=['south']    | 404 | south
            commits/99     | at=4                     | 410 | 99
            nothing        | at=4                     | 404 | no such address
            """)
    void aBadRequestIsToldWhatIsWrong(String path, String parameter, int status, String detail) {
        assertThat(console.request("GET", "/api/" + path)
                        .parameters(parameter)
                        .send()
                        .expect(status)
                        .get("detail")
                        .asString())
                .contains(detail);
    }

    @Test
    void linksLeadInBothDirections() {
        JsonNode species = console.get("entities/Lot/14").at("/links/species");
        assertThat(species.get("label").asString()).isEqualTo("Larix kaempferi");

        JsonNode links = console.get("entities/Species/" + species.get("key").asString() + "/links")
                .get("links");
        assertThat(each(links, "/name")).containsExactly("habitats", "lots");
        assertThat(each(links, "/total")).containsExactly("1", "20");
        assertThat(each(
                        console.get("entities/Species/2/links/lots", "offset=1", "limit=2")
                                .get("rows"),
                        "/id"))
                .containsExactly("14", "26");

        String habitat = "entities/Habitat/" + links.at("/0/first/0/key").asString();
        assertThat(console.get(habitat).get("id").asString()).isEqualTo("alpine/dry");
        assertThat(console.get(habitat + "/links/Species.habitats").get("total").asLong())
                .isEqualTo(5);
        assertThat(each(console.get("entities/Shipment/3/links/lots").get("rows"), "/id"))
                .containsExactly("103", "3");
    }

    @Test
    void anyIdHasAKeyThatNeedsNoEscape() {
        List<String> codes = List.of("", ".", "..", "a/b", "a b;c%", "~x", "\\", "日本", "\ud800", "links");
        database.write(tx -> {
            Schema.of(tx)
                    .define(EntityDefinition.of("Plot")
                            .withId("place", new ValueType.Embedded(Map.of("row", ValueType.Scalar.LONG))));
            Entities.of(tx).insert("Plot", Map.of("place", Map.of("row", Long.MAX_VALUE)));
            codes.forEach(code -> Entities.of(tx).insert("Habitat", Map.of("code", code)));
        });
        for (String type : List.of("Habitat", "Plot")) {
            assertThat(console.get("entities/" + type).get("rows")).isNotEmpty().allSatisfy(row -> {
                assertThat(row.get("key").asString()).matches("[\\w~-]+");
                assertThat(console.get("entities/" + type + "/" + row.get("key").asString())
                                .get("id"))
                        .isEqualTo(row.get("id"));
            });
        }
    }

    @Test
    void aSubtypeIsListedAndAddressedUnderItsParent() {
        database.write(tx -> {
            Schema.of(tx)
                    .define(EntityDefinition.of("Glasshouse")
                            .withParent("Site")
                            .with("heated", ValueType.Scalar.BOOLEAN));
            Entities.of(tx).insert("Glasshouse", Map.of("id", 3, "name", "Palm house", "heated", true));
        });
        assertThat(each(console.get("entities/Site").get("rows"), "/type"))
                .containsExactly("Site", "Site", "Glasshouse");
        assertThat(console.get("entities/Site/3").at("/values/heated").asBoolean())
                .isTrue();
        assertThat(each(console.get("entities/Site/3/links").get("links"), "/name"))
                .contains("beds");
    }

    @Test
    void longValuesAreCutOnlyOnRequest() {
        database.write(tx -> Entities.of(tx).patch("Site", 1, Map.of("name", "x".repeat(5_000))));

        assertThat(console.get("entities/Site").at("/rows/0/values/name").asString())
                .hasSize(5_000);
        JsonNode brief = console.get("entities/Site", "brief=true").at("/rows/0");
        assertThat(brief.at("/values/name").asString()).hasSize(200);
        assertThat(brief.get("cut")).isEqualTo(json("['name']"));
    }

    @Test
    void aLargeObjectIsADownload() {
        byte[] photo = new byte[150_000];
        new Random(1).nextBytes(photo);
        database.write(tx -> {
            KeyEditor keys = KeyEditor.of(tx);
            new EntityWriter(keys)
                    .largeObject(Catalog.of(keys).entity("Species").attribute("photo"), 1L)
                    .replace(keys, photo);
        });

        MockConsole.Answer answer =
                console.request("GET", "/api/entities/Species/1/objects/photo").send();

        assertThat(answer.response().getContentAsByteArray()).isEqualTo(photo);
        assertThat(answer.response().getHeader("Content-Disposition")).startsWith("attachment");
        assertThat(console.get("entities/Species/1").at("/largeObjects/photo").asLong())
                .isEqualTo(photo.length);
        console.request("GET", "/api/entities/Species/2/objects/photo").send().refused(404, "not-found");
    }

    @Test
    void globalsAreATreeThatIsReadALevelAtATime() {
        database.write(tx -> Global.of(tx, "weather").at(7).set("a number"));
        assertThat(each(console.get("globals").get("globals"), "/name")).containsExactly("weather");

        JsonNode first = console.get("globals/weather", "limit=2");
        assertThat(first.get("children")).isEqualTo(json("""
                [{'subscript': 7, 'value': 'a number', 'hasChildren': false}, {'subscript': 'glasshouse', 'value': 'heated', 'hasChildren': false}]"""));
        assertThat(console.get("globals/weather", "after=" + first.get("next")).get("children"))
                .isEqualTo(json("[{'subscript': 'north field', 'hasChildren': true}]"));
        assertThat(console.get("globals/weather", "subscripts=['north field', 2025]")
                        .at("/children/0/value")
                        .asLong())
                .isEqualTo(37);
    }

    @Test
    void itemsFoldTheirCommonPrefixes() {
        assertThat(console.get("items").get("branches")).isEqualTo(json("""
                [{'components': ['seed', 'cold store', 'shelf'], 'count': 3}, {'components': ['water', true], 'count': 1}]"""));
        assertThat(console.get("items", "prefix=['seed', 'cold store', 'shelf']")
                        .get("branches"))
                .isEqualTo(json("""
                [{'components': [1, 'Larix'], 'count': 1}, {'components': [2], 'count': 2}]"""));
    }

    @Test
    void unfoldingEveryBranchGivesEachItemOnceAndInOrder() {
        Random random = new Random(7);
        database.write(tx -> {
            for (int i = 0; i < 300; i++) {
                tx.insert(Item.of(
                        random.longs(1 + random.nextInt(6), 0, 3).boxed().toArray()));
            }
            tx.deleteAll(Item.of("seed"));
            tx.deleteAll(Item.of("water"));
        });
        List<Item> unfolded = new ArrayList<>();
        unfold(Item.of(), unfolded);
        assertThat(unfolded)
                .isEqualTo(database.read(snapshot -> snapshot.scan(Item.of()).toList()));
    }

    private void unfold(Item prefix, List<Item> items) {
        for (String offset = "0"; !offset.equals("null"); ) {
            JsonNode page = console.get("items", "prefix=" + prefix.components(), "limit=2", "offset=" + offset);
            for (JsonNode branch : page.get("branches")) {
                Item longer = prefix.append(branch.get("components")
                        .valueStream()
                        .map(JsonNode::asLong)
                        .toArray());
                if (branch.get("count").asLong() == 1) {
                    items.add(longer);
                } else {
                    unfold(longer, items);
                }
            }
            offset = page.get("next").toString();
        }
    }
}
