package dev.larchdb.engine.json.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.Nesting;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Attribute;
import dev.larchdb.engine.item.EntityClass;
import dev.larchdb.engine.item.Index;
import dev.larchdb.engine.item.Item;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class JsonFormTest {
    private static final EntityDefinition TRACK = EntityDefinition.of("Track")
            .with("name", Scalar.STRING)
            .with("$type", Scalar.DECIMAL)
            .with("cover", LargeObject.BINARY)
            .with("next", Link.toOne("Track").withInverse("previous").asExclusive())
            .with("parts", Link.toList("Track").asOwned().asRequired())
            .withVersion("version")
            .withIndex(IndexDefinition.on("name", "next").ignoringCase().asUnique())
            .withIndex(IndexDefinition.on("name"));

    @Test
    void everyValueSurvivesUtf8AndAParserThatHasOnlyDoubles() {
        RandomValues random = new RandomValues(7);
        JsonMapper plain = new JsonMapper();
        for (int i = 0; i < 5000; i++) {
            ValueType type = random.type(3);
            Codec codec = Codec.of(type);
            Object value = codec.canonical(random.value(type));
            String text = new String(Json.lines(ValueJson.write(type, value)).getBytes(UTF_8), UTF_8);
            String rounded = plain.writeValueAsString(asDoubles(plain.readValue(text, Object.class)));
            for (String each : List.of(text, rounded)) {
                assertThat(codec.encode(ValueJson.read(type, Json.parse(each))))
                        .as(each)
                        .isEqualTo(codec.encode(value));
            }
            assertThat(codec.encode(ValueJson.parse(type, ValueJson.text(type, value))))
                    .isEqualTo(codec.encode(value));
            EntityDefinition definition =
                    TRACK.withParent("Work").withId("key", type).with("value", type);
            assertThat(SchemaJson.read(Json.parse(Json.line(SchemaJson.write(definition)))))
                    .isEqualTo(definition);
        }
    }

    @Test
    void theDeepestValuesSurvive() {
        ValueType node = new ValueType.Embedded(Map.of("child", new ValueType.Enclosing(0)));
        Object tree = Map.of();
        Object any = Map.of(1L, 1L);
        for (int i = 1; i < Nesting.MAX_LEVELS; i++) {
            tree = Map.of("child", tree);
            any = Map.of(1L, any);
        }
        assertThat(ValueJson.parse(node, ValueJson.text(node, tree))).isEqualTo(tree);
        assertThat(ValueJson.parse(Scalar.ANY, ValueJson.text(Scalar.ANY, any))).isEqualTo(any);
    }

    @Test
    void itemsKeepTheTypesOfTheirComponents() {
        Item item = Item.of(
                null,
                true,
                1L,
                1.0,
                1.5,
                BigDecimal.ONE,
                "1",
                new byte[] {1},
                Instant.EPOCH,
                new UUID(1, 2),
                new EntityClass(1),
                new Attribute(Long.MAX_VALUE),
                new Index(-1));
        assertThat(ItemJson.parse(Json.line(ItemJson.write(item)))).isEqualTo(item);
        assertThat(ItemJson.parse("chem, 42,true,007")).isEqualTo(Item.of("chem", 42L, true, "007"));
        assertThat(ItemJson.parse("\"a,b\", \"42\"")).isEqualTo(Item.of("a,b", "42"));
        assertThat(ItemJson.parse("null")).isEqualTo(Item.of((Object) null));
        assertThat(ItemJson.parse("")).isEqualTo(Item.of());
    }

    @Test
    void aSpaceMayStandBetweenADateAndItsTime() {
        assertThat(ValueJson.parse(Scalar.DATE_TIME, "2024-01-31 14:05"))
                .isEqualTo(LocalDateTime.of(2024, 1, 31, 14, 5));
    }

    @Test
    void aRowIsAnObjectWithoutItsNulls() {
        String json = "{\"$type\":\"Track\",\"id\":1,\"name\":\"Harbour\",\"$$type\":\"1.10\",\"next\":2}";
        assertThat(Json.line(RowJson.write(RowJson.read(track(), Json.parse(json)))))
                .isEqualTo(json);
        assertThat(RowJson.read(track(), 5, Json.parse("{}")).id()).isEqualTo(5L);
        assertThatThrownBy(() -> RowJson.read(track(), 5, Json.parse(json))).hasMessageContaining("cannot be changed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"nmae": "x"}            | Track has no attribute "nmae". It has id, name,
            {"name": 1}              | Track.name: Expected a string, but got 1.
            {"id": 1.5}              | Track.id: Expected a whole number of 64 bits
            {"id": 1e999999999}      | Track.id: Expected a whole number of 64 bits
            {"parts": [1]}           | Track.parts: A to-many link
            {"cover": "AA=="}        | Track.cover: A large object
            {"$type": "Album"}       | Expected Track or a subtype
            {"id": 1, "id": 2}       | Duplicate
            [1]                      | Expected an object
            {} {}                    | Expected one JSON value
            """)
    void aBadRowIsRefusedWithItsAttribute(String json, String message) {
        assertThatThrownBy(() -> RowJson.read(track(), Json.parse(json)))
                .isInstanceOf(BadValueException.class)
                .hasMessageContaining(message);
    }

    private static StoredType track() {
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            db.write(tx -> Schema.of(tx).define(TRACK));
            return db.read(snapshot -> Catalog.of(Keys.of(snapshot)).entity("Track"));
        }
    }

    /** Does to numbers what a browser does. */
    private static Object asDoubles(Object json) {
        if (json instanceof Number number) {
            double value = number.doubleValue();
            return value == Math.rint(value) && Math.abs(value) < 1e18 ? (Object) (long) value : (Object) value;
        } else if (json instanceof List<?> list) {
            return list.stream().map(JsonFormTest::asDoubles).toList();
        } else if (json instanceof Map<?, ?> map) {
            Map<Object, Object> copy = new LinkedHashMap<>();
            map.forEach((key, value) -> copy.put(key, asDoubles(value)));
            return copy;
        }
        return json;
    }
}
