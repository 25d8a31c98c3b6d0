package dev.larchdb.engine.format;

import static dev.larchdb.engine.format.FixtureContent.ID;
import static dev.larchdb.engine.format.FixtureContent.INSTANT;
import static dev.larchdb.engine.format.FixtureContent.LONG_TEXT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.HalfBuiltIndexes;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.evolve.SchemaEditor;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The entities in the fixture of format 1: how they were written, and how they must read. */
final class FixtureEntities {
    private static final ZonedDateTime ZONED = INSTANT.atZone(ZoneId.of("Europe/Oslo"));
    private static final Map<String, Object> VALUES = new LinkedHashMap<>();
    private static final List<Object> TUPLE = List.of("tuple", 1L);
    private static final Map<String, Object> COMPOSITE = Map.of("row", 3L);

    private static EntityDefinition values = EntityDefinition.of("Values").withId("id", Scalar.UUID);

    private static final EntityDefinition SHELF = EntityDefinition.of("Shelf")
            .withId("place", new ValueType.Embedded(Map.of("row", Scalar.LONG)))
            .with("books", Link.toList("Book").withInverse("shelves"))
            .with("label", Link.toOne("Label").asOwned());
    private static final EntityDefinition LABEL =
            EntityDefinition.of("Label").withId("key", new ValueType.ListOf(Scalar.ANY));
    private static final EntityDefinition BOOK = EntityDefinition.of("Book")
            .withVersion("version")
            .with("title", Scalar.STRING)
            .with("pages", Scalar.INT)
            .with("tags", new ValueType.SetOf(Scalar.STRING))
            .with("scan", LargeObject.BINARY)
            .with("cites", Link.toSet("Book").withInverse("citedBy").asRequired())
            .withIndex(IndexDefinition.on("title").asUnique().ignoringCase())
            .withIndex(IndexDefinition.on("tags", "version"));
    private static final EntityDefinition ATLAS =
            EntityDefinition.of("Atlas").withParent("Book").with("maps", Scalar.LONG);

    static {
        Object[] scalars = {
            true,
            (byte) -1,
            (short) 300,
            70_000,
            -5_000_000_000L,
            BigInteger.TEN.pow(30),
            1.5f,
            -0.0,
            new BigDecimal("1.10"),
            LONG_TEXT,
            new byte[] {0, 1, -1},
            ID,
            INSTANT,
            ZONED.toLocalDate(),
            ZONED.toLocalTime(),
            ZONED.toLocalDateTime(),
            ZONED.toOffsetDateTime().toOffsetTime(),
            ZONED.toOffsetDateTime(),
            ZONED,
            Duration.ofNanos(-1),
            List.of(true, 1L, 0.5, new BigDecimal("2.0"), INSTANT, "any", ID, Map.of("nested", List.of()))
        };
        assertThat(scalars).hasSameSizeAs(Scalar.values());
        int next = 0;
        for (Scalar scalar : Scalar.values()) {
            value(scalar.name(), scalar, scalars[next++]);
            if (scalar != Scalar.ANY) {
                values = values.withIndex(IndexDefinition.on(scalar.name()));
            }
        }
        value("enum", new ValueType.EnumOf(List.of("RED", "GREEN")), "GREEN");
        value("list", new ValueType.ListOf(Scalar.STRING), Arrays.asList("b", null, "b"));
        value("empty", new ValueType.SetOf(Scalar.LONG), Set.of());
        value("map", new ValueType.MapOf(Scalar.INT, Scalar.STRING), Map.of(1, "one"));
        Map<String, ValueType> fields = new LinkedHashMap<>();
        fields.put("name", Scalar.STRING);
        fields.put("next", new ValueType.Enclosing(0));
        value("embedded", new ValueType.Embedded(fields), Map.of("name", "outer", "next", Map.of("name", "inner")));
    }

    private FixtureEntities() {}

    static void write(Transaction tx) {
        Schema.of(tx).define(values, SHELF, LABEL, BOOK, ATLAS);
        Schema.of(tx).recordMigration("001-first");
        Entities entities = Entities.of(tx);
        Map<String, Object> row = new LinkedHashMap<>(VALUES);
        row.put("id", ID);
        entities.insert("Values", row);
        entities.insert("Book", Map.of("title", "Straße", "pages", 10, "tags", Set.of("tree")));
        entities.insert("Atlas", Map.of("title", LONG_TEXT, "maps", 12));
        entities.delete("Book", entities.insert("Book", Map.of()));
        entities.patch("Book", 1L, Map.of("pages", 11));
        entities.link("Book", 1L, "cites", 2L);
        entities.insert("Label", Map.of("key", TUPLE));
        entities.insert("Shelf", Map.of("place", COMPOSITE, "label", TUPLE));
        entities.setLinks("Shelf", COMPOSITE, "books", List.of(2L, 1L, 2L));
        KeyEditor keys = KeyEditor.of(tx);
        new EntityWriter(keys).largeObject(scan(keys), 1L).replace(keys, new byte[2500]);
    }

    /** Widens a stored number, and leaves an index on it half built, as a crash would. */
    static void changeSchema(Transaction tx) {
        KeyEditor keys = KeyEditor.of(tx);
        new SchemaEditor(keys).define(List.of(changedBook()), false);
        HalfBuiltIndexes.indexFirst(tx, 2);
    }

    static void check(LarchDatabase db) {
        Schema.apply(db, List.of(values, SHELF, LABEL, changedBook(), ATLAS), Schema.UndeclaredIndexes.KEEP);
        try (Transaction tx = db.begin()) {
            assertThat(Schema.of(tx).definitions()).contains(values, SHELF, LABEL, changedBook(), ATLAS);
            assertThat(Schema.of(tx).migrations()).containsOnlyKeys("001-first");
            Entities entities = Entities.of(tx);
            Map<String, Object> read = entities.load("Values", ID).orElseThrow().values();
            VALUES.forEach((name, value) -> {
                assertThat(read.get(name)).as(name).isEqualTo(value);
                if (values.indexes().contains(IndexDefinition.on(name))) {
                    assertThat(find(tx, "Values", Criteria.where(name).is(value)))
                            .as(name)
                            .containsExactly(ID);
                }
            });
            assertThat(entities.load("Book", 1L).orElseThrow().values())
                    .containsAllEntriesOf(
                            Map.of("title", "Straße", "pages", 11L, "tags", Set.of("tree"), "version", 1L));
            assertThat(entities.load("Book", 2L).orElseThrow().type()).isEqualTo("Atlas");
            assertThat(entities.links("Book", 2L, "citedBy")).containsExactly(1L);
            assertThat(entities.links("Shelf", COMPOSITE, "books")).containsExactly(2L, 1L, 2L);
            assertThat(entities.links("Book", 1L, "shelves")).containsExactly(COMPOSITE);
            assertThat(find(tx, "Book", Criteria.where("title").ignoringCase().is("STRAßE")))
                    .containsExactly(1L);
            assertThat(find(tx, "Book", Criteria.where("pages").is(11))).containsExactly(1L);
            assertThatThrownBy(() -> entities.insert("Book", Map.of("title", LONG_TEXT)))
                    .isInstanceOf(DuplicateValueException.class);
            Keys keys = Keys.of(tx);
            assertThat(new EntityReader(keys).largeObject(scan(keys), 1L).read(keys))
                    .isEqualTo(new byte[2500]);
            assertThat((Long) entities.insert("Book", Map.of())).isGreaterThan(3);
            entities.delete("Shelf", COMPOSITE);
            assertThat(entities.exists("Label", TUPLE)).isFalse();
        }
    }

    private static EntityDefinition changedBook() {
        return BOOK.with("pages", Scalar.LONG).withIndex(IndexDefinition.on("pages"));
    }

    private static List<Object> find(Transaction tx, String type, Criteria criteria) {
        return Query.from(type).where(criteria).ids(tx);
    }

    private static StoredAttribute scan(Keys keys) {
        return Catalog.of(keys).entity("Book").attribute("scan");
    }

    private static void value(String name, ValueType type, Object value) {
        values = values.with(name, type);
        VALUES.put(name, value);
    }
}
