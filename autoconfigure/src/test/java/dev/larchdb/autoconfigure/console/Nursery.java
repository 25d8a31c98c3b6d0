package dev.larchdb.autoconfigure.console;

import static dev.larchdb.engine.eav.schema.ValueType.Scalar.BOOLEAN;
import static dev.larchdb.engine.eav.schema.ValueType.Scalar.DATE;
import static dev.larchdb.engine.eav.schema.ValueType.Scalar.DECIMAL;
import static dev.larchdb.engine.eav.schema.ValueType.Scalar.INT;
import static dev.larchdb.engine.eav.schema.ValueType.Scalar.STRING;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.item.Item;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/**
 * A tree nursery, with no class for any entity. Commit 1 is its schema, 2 its stock, 3 its globals and items, and 4
 * changes the price of lot 1.
 */
final class Nursery {

    static final int LOTS = 240;

    private static final List<String> SPECIES = List.of(
            "Larix decidua",
            "Larix kaempferi",
            "Larix laricina",
            "Pinus sylvestris",
            "Pinus cembra",
            "Quercus robur",
            "Quercus petraea",
            "Betula pendula",
            "Betula nana",
            "Acer campestre",
            "Sorbus aucuparia",
            "Tilia cordata");
    private static final List<String> STAGES = List.of("SOWN", "POTTED", "READY");

    private Nursery() {}

    static LarchDatabase open() {
        LarchDatabase database = LarchDatabase.inMemory();
        database.write(tx -> Schema.of(tx).define(definitions()));
        database.write(tx -> {
            tx.setNote("Spring stocktaking");
            plants(Entities.of(tx));
            stock(Entities.of(tx));
        });
        database.write(tx -> {
            Global weather = Global.of(tx, "weather");
            weather.at("north field", 2024, "frost days").set(41L);
            weather.at("north field", 2025, "frost days").set(37L);
            weather.at("glasshouse").set("heated");
            tx.insert(Item.of("seed", "cold store", "shelf", 1L, "Larix"));
            tx.insert(Item.of("seed", "cold store", "shelf", 2L, "Pinus"));
            tx.insert(Item.of("seed", "cold store", "shelf", 2L, "Tilia"));
            tx.insert(Item.of("water", true));
        });
        database.write(tx -> {
            tx.setUser("pricing");
            tx.setNote("New price list");
            Entities.of(tx).patch("Lot", 1L, Map.of("price", new BigDecimal("4.50")));
        });
        return database;
    }

    private static EntityDefinition[] definitions() {
        return new EntityDefinition[] {
            EntityDefinition.of("Genus")
                    .with("name", STRING)
                    .withIndex(IndexDefinition.on("name").asUnique()),
            EntityDefinition.of("Habitat").withId("code", STRING).with("name", STRING),
            EntityDefinition.of("Species")
                    .with("name", STRING)
                    .with("evergreen", BOOLEAN)
                    .with("genus", Link.toOne("Genus").withInverse("species").asRequired())
                    .with("habitats", Link.toSet("Habitat"))
                    .with("photo", LargeObject.BINARY),
            EntityDefinition.of("Site")
                    .with("name", STRING)
                    .with("partOf", Link.toOne("Site").withInverse("parts")),
            EntityDefinition.of("Bed")
                    .with("name", STRING)
                    .with("size", new ValueType.Embedded(Map.of("length", INT, "width", INT)))
                    .with("site", Link.toOne("Site").withInverse("beds")),
            EntityDefinition.of("Lot")
                    .with("code", STRING)
                    .with("species", Link.toOne("Species").withInverse("lots"))
                    .with("bed", Link.toOne("Bed").withInverse("lots"))
                    .with("stage", new ValueType.EnumOf(STAGES))
                    .with("sown", DATE)
                    .with("plants", INT)
                    .with("price", DECIMAL)
                    .withIndex(IndexDefinition.on("code").asUnique())
                    .withIndex(IndexDefinition.on("price")),
            EntityDefinition.of("Shipment")
                    .with("sent", DATE)
                    .with("lots", Link.toList("Lot").withInverse("shipments"))
                    .with("origin", Link.toOne("Site"))
                    .withVersion("version")
        };
    }

    private static void plants(Entities entities) {
        entities.insert("Habitat", Map.of("code", "alpine/dry", "name", "Dry mountain slopes"));
        entities.insert("Habitat", Map.of("code", "lowland", "name", "Lowland woods"));
        List<String> genera = SPECIES.stream().map(Nursery::genusOf).distinct().toList();
        genera.forEach(name -> entities.insert("Genus", Map.of("id", genera.indexOf(name) + 1, "name", name)));
        for (int id = 1; id <= SPECIES.size(); id++) {
            String name = SPECIES.get(id - 1);
            entities.insert(
                    "Species",
                    Map.of(
                            "id",
                            id,
                            "name",
                            name,
                            "evergreen",
                            name.startsWith("Pinus"),
                            "genus",
                            genera.indexOf(genusOf(name)) + 1));
            entities.link("Species", id, "habitats", id <= 5 ? "alpine/dry" : "lowland");
        }
    }

    private static void stock(Entities entities) {
        entities.insert("Site", Map.of("id", 1, "name", "Valley nursery"));
        entities.insert("Site", Map.of("id", 2, "name", "North field", "partOf", 1));
        for (int id = 1; id <= 18; id++) {
            entities.insert(
                    "Bed",
                    Map.of(
                            "id",
                            id,
                            "name",
                            "Bed " + id,
                            "size",
                            Map.of("length", 20, "width", 2),
                            "site",
                            1 + id % 2));
        }
        for (int id = 1; id <= LOTS; id++) {
            entities.insert(
                    "Lot",
                    Map.of(
                            "id",
                            id,
                            "code",
                            "L-" + (1000 + id),
                            "species",
                            1 + (id - 1) % SPECIES.size(),
                            "bed",
                            1 + id % 18,
                            "stage",
                            STAGES.get(id % 3),
                            "sown",
                            LocalDate.of(2024, 3, 1).plusDays(id),
                            "plants",
                            10 * (1 + id * 37 % 90),
                            "price",
                            BigDecimal.valueOf(300 + 5L * id, 2)));
        }
        for (int id = 1; id <= 36; id++) {
            entities.insert(
                    "Shipment",
                    Map.of("id", id, "sent", LocalDate.of(2025, 10, 1).plusDays(id), "origin", 1));
            entities.setLinks("Shipment", id, "lots", List.of(id + 100, id));
        }
    }

    private static String genusOf(String species) {
        return species.substring(0, species.indexOf(' '));
    }
}
