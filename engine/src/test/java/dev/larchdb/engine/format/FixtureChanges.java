package dev.larchdb.engine.format;

import static dev.larchdb.engine.format.FixtureContent.ID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Entities whose schema changes after they are stored: how they were written, and how they must read afterwards. */
final class FixtureChanges {
    private static final ValueType COLOUR = new ValueType.EnumOf(List.of("RED", "GREEN"));
    private static final ValueType TEXT_LIST = new ValueType.ListOf(Scalar.STRING);
    private static final ValueType TEXT_SET = new ValueType.SetOf(Scalar.STRING);
    private static final String CHUNKED = "cone ".repeat(210);

    private record Retyped(String name, ValueType from, Object written, ValueType to, Object read) {}

    private static final List<Retyped> RETYPED = List.of(
            new Retyped("toList", Scalar.STRING, "one", TEXT_LIST, List.of("one")),
            new Retyped("chunkedToList", Scalar.STRING, CHUNKED, TEXT_LIST, List.of(CHUNKED)),
            new Retyped("toWiderSet", Scalar.INT, 7, new ValueType.SetOf(Scalar.LONG), Set.of(7L)),
            new Retyped("intToDouble", Scalar.INT, -300, Scalar.DOUBLE, -300.0),
            new Retyped("intToDecimal", Scalar.INT, 100, Scalar.DECIMAL, new BigDecimal("100")),
            new Retyped("longToBig", Scalar.LONG, 1L << 60, Scalar.BIG_INTEGER, BigInteger.ONE.shiftLeft(60)),
            new Retyped("floatToDouble", Scalar.FLOAT, 0.1f, Scalar.DOUBLE, (double) 0.1f),
            new Retyped("doubleToDecimal", Scalar.DOUBLE, 0.25, Scalar.DECIMAL, new BigDecimal("0.25")),
            new Retyped("enumToString", COLOUR, "GREEN", Scalar.STRING, "GREEN"),
            new Retyped("enumGrows", COLOUR, "RED", new ValueType.EnumOf(List.of("BLUE", "RED")), "RED"),
            new Retyped("listToSet", TEXT_LIST, List.of("b", "a", "b"), TEXT_SET, Set.of("a", "b")),
            new Retyped("setToList", TEXT_SET, new LinkedHashSet<>(List.of("b", "a")), TEXT_LIST, List.of("b", "a")),
            new Retyped(
                    "mapWidens",
                    new ValueType.MapOf(Scalar.INT, Scalar.INT),
                    Map.of(1, 2),
                    new ValueType.MapOf(Scalar.LONG, Scalar.DOUBLE),
                    Map.of(1L, 2.0)));

    /** Ascending. Each is the value of the reading whose id is its position plus one. */
    private static final List<Object> NUMBERS = List.of(
            Double.NEGATIVE_INFINITY,
            -2.5,
            0L,
            0.1,
            new BigDecimal("1.50"),
            2L,
            Long.MAX_VALUE,
            Double.POSITIVE_INFINITY,
            Double.NaN);

    private static final Map<String, Object> SITE = Map.of("code", ID);

    private static final EntityDefinition STATION = EntityDefinition.of("Station")
            .withId("site", new ValueType.Embedded(Map.of("code", Scalar.UUID)))
            .with("readings", Link.toSet("Reading").asExclusive().withInverse("takenAt"))
            .withIndex(IndexDefinition.on("site.code"));
    private static final EntityDefinition READING = EntityDefinition.of("Reading")
            .with("value", Scalar.ANY)
            .with("colour", COLOUR)
            .with("previous", Link.toOne("Reading").asExclusive())
            .with("checkedAt", Link.toOne("Station"))
            .withIndex(IndexDefinition.on("value"))
            .withIndex(IndexDefinition.on("colour", "id"))
            .withIndex(IndexDefinition.on("previous"))
            .withIndex(IndexDefinition.on("checkedAt"));

    private FixtureChanges() {}

    static void write(Transaction tx) {
        EntityDefinition box = EntityDefinition.of("Box")
                .withId("id", Scalar.INT)
                .with("dropped", Scalar.STRING)
                .with("oldName", Scalar.STRING)
                .with("address", embedded("town", "zip"))
                .with("thereAndBack", TEXT_LIST)
                .with("oneToList", Link.toOne("Reading"))
                .with("linksToSet", Link.toList("Reading"))
                .withIndex(IndexDefinition.on("dropped"))
                .withIndex(IndexDefinition.on("oldName"))
                .withIndex(IndexDefinition.on("address.town"));
        Map<String, Object> row = new HashMap<>(Map.of("dropped", "gone", "oldName", "kept", "oneToList", 2L));
        row.put("address", Map.of("town", "Oslo", "zip", "0150"));
        row.put("thereAndBack", List.of("b", "a"));
        for (Retyped each : RETYPED) {
            box = box.with(each.name(), each.from());
            row.put(each.name(), each.written());
        }
        for (String indexed : List.of("toList", "intToDouble", "intToDecimal", "floatToDouble", "enumToString")) {
            box = box.withIndex(IndexDefinition.on(indexed));
        }
        Schema.of(tx).define(EntityDefinition.of("Scrap").with("text", Scalar.STRING), box, STATION, READING);

        Entities entities = Entities.of(tx);
        entities.insert("Scrap", Map.of("text", "gone"));
        entities.insert("Station", Map.of("site", SITE));
        NUMBERS.forEach(number -> entities.insert("Reading", Map.of("value", number)));
        entities.patch("Reading", 2L, Map.of("colour", "GREEN", "previous", 1L, "checkedAt", SITE));
        entities.link("Station", SITE, "readings", 3L);
        entities.setLinks("Box", entities.insert("Box", row), "linksToSet", List.of(2L, 1L, 2L));
    }

    static void changeSchema(Transaction tx) {
        Schema schema = Schema.of(tx);
        schema.dropEntity("Scrap");
        schema.renameEntity("Box", "Crate");
        schema.dropAttribute("Crate", "dropped");
        schema.renameAttribute("Crate", "oldName", "newName");
        schema.renameAttribute("Crate", "address.town", "city");
        schema.define(EntityDefinition.of("Crate").with("thereAndBack", TEXT_SET));
        schema.define(crate(), EntityDefinition.of("Scrap"));
    }

    static void check(LarchDatabase db) {
        Schema.apply(db, List.of(), Schema.UndeclaredIndexes.KEEP);
        try (Transaction tx = db.begin()) {
            checkChanged(tx);
            checkIndexes(tx);
            checkExclusiveLinks(tx);
        }
    }

    private static void checkChanged(Transaction tx) {
        Entities entities = Entities.of(tx);
        Map<String, Object> expected = new HashMap<>(Map.of("newName", "kept", "thereAndBack", List.of("b", "a")));
        expected.put("address", Map.of("city", "Oslo", "zip", "0150"));
        RETYPED.forEach(each -> expected.put(each.name(), each.read()));
        assertThat(entities.load("Crate", 1L).orElseThrow().values()).containsExactlyInAnyOrderEntriesOf(expected);
        assertThat(entities.links("Crate", 1L, "oneToList")).containsExactly(2L);
        assertThat(entities.links("Crate", 1L, "linksToSet")).containsExactly(1L, 2L);
        assertThat(entities.count("Scrap")).isZero();
        assertThat(Schema.of(tx).definition("Box")).isEmpty();
        assertThat(List.of(
                        Criteria.where("toList").containing("one"),
                        Criteria.where("intToDouble").is(-300.0),
                        Criteria.where("intToDecimal").is(new BigDecimal("100.0")),
                        Criteria.where("floatToDouble").is((double) 0.1f),
                        Criteria.where("enumToString").startingWith("GR"),
                        Criteria.where("newName").is("kept"),
                        Criteria.where("address.city").is("Oslo"),
                        Criteria.where("dropped").isNull()))
                .allSatisfy(criteria -> assertThat(find(tx, "Crate", criteria)).containsExactly(1L));

        entities.patch("Crate", 1L, Map.of("address", Map.of("street", "Storgata"), "dropped", 5L));
        expected.put("address", Map.of("street", "Storgata", "city", "Oslo", "zip", "0150"));
        expected.put("dropped", 5L);
        assertThat(entities.load("Crate", 1L).orElseThrow().values()).containsExactlyInAnyOrderEntriesOf(expected);
        assertThat((Long) entities.insert("Crate", Map.of())).isGreaterThan(1);
    }

    private static void checkIndexes(Transaction tx) {
        for (int i = 0; i < NUMBERS.size(); i++) {
            assertThat(find(tx, "Reading", Criteria.where("value").is(NUMBERS.get(i))))
                    .containsExactly(i + 1L);
        }
        assertThat(find(tx, "Reading", Criteria.where("value").between(1, 2.0))).containsExactly(5L, 6L);
        assertThat(find(tx, "Reading", Criteria.where("colour").is("GREEN"))).containsExactly(2L);
        assertThat(find(tx, "Reading", Criteria.where("previous").is(1L))).containsExactly(2L);
        assertThat(find(tx, "Reading", Criteria.where("checkedAt").is(SITE))).containsExactly(2L);
        assertThat(find(tx, "Station", Criteria.where("site.code").is(ID))).containsExactly(SITE);
    }

    private static void checkExclusiveLinks(Transaction tx) {
        assertThat(Schema.of(tx).definitions()).contains(STATION, READING);
        Entities entities = Entities.of(tx);
        entities.link("Reading", 4L, "previous", 1L);
        assertThat(entities.links("Reading", 2L, "previous")).isEmpty();
        assertThat(entities.links("Reading", 3L, "takenAt")).containsExactly(SITE);
        entities.delete("Station", SITE);
        assertThat(entities.count("Reading")).isEqualTo(NUMBERS.size());
    }

    private static EntityDefinition crate() {
        EntityDefinition crate = EntityDefinition.of("Crate")
                .with("dropped", Scalar.LONG)
                .with("address", embedded("street", "zip", "city"))
                .with("thereAndBack", TEXT_LIST)
                .with("oneToList", Link.toList("Reading"))
                .with("linksToSet", Link.toSet("Reading"));
        for (Retyped each : RETYPED) {
            crate = crate.with(each.name(), each.to());
        }
        return crate;
    }

    private static ValueType embedded(String... textFields) {
        Map<String, ValueType> fields = new LinkedHashMap<>();
        for (String name : textFields) {
            fields.put(name, Scalar.STRING);
        }
        return new ValueType.Embedded(fields);
    }

    private static List<Object> find(Transaction tx, String type, Criteria criteria) {
        return Query.from(type).where(criteria).ids(tx);
    }
}
