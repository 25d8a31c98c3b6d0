package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.value.Nesting;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.internal.write.IdSequences;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Embedded;
import dev.larchdb.engine.eav.schema.ValueType.Enclosing;
import dev.larchdb.engine.eav.schema.ValueType.EnumOf;
import dev.larchdb.engine.eav.schema.ValueType.ListOf;
import dev.larchdb.engine.eav.schema.ValueType.MapOf;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.eav.schema.ValueType.SetOf;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.error.StaleVersionException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EntityValuesTest extends EntityFixture {
    private static final EntityDefinition NOTE =
            EntityDefinition.of("Note").with("text", Scalar.STRING).with("stars", Scalar.INT);

    @Test
    void everyValueReadsBackEqual() {
        ZonedDateTime repeatedHour = ZonedDateTime.parse("2024-10-27T02:30+01:00[Europe/Berlin]");
        Map<ValueType, List<?>> samples = new LinkedHashMap<>();
        samples.put(Scalar.BOOLEAN, List.of(true, false));
        samples.put(Scalar.BYTE, List.of(Byte.MIN_VALUE));
        samples.put(Scalar.SHORT, List.of(Short.MAX_VALUE));
        samples.put(Scalar.INT, List.of(Integer.MIN_VALUE, 0));
        samples.put(Scalar.LONG, List.of(Long.MAX_VALUE, (1L << 53) + 1));
        samples.put(
                Scalar.BIG_INTEGER,
                List.of(
                        BigInteger.TEN.pow(5000),
                        BigInteger.valueOf(7).pow(4000).negate()));
        samples.put(Scalar.FLOAT, List.of(0.1f, -0.0f, Float.NaN, Float.NEGATIVE_INFINITY));
        samples.put(Scalar.DOUBLE, List.of(0.1, -0.0, Double.NaN, Double.MIN_VALUE));
        samples.put(Scalar.DECIMAL, List.of(new BigDecimal("1.10"), new BigDecimal("0.000"), new BigDecimal("-1E+9")));
        samples.put(
                Scalar.STRING,
                List.of("", "\0\1\uD800 \uD83C\uDF32", "x".repeat(1022), "x".repeat(1023), "é".repeat(70_000)));
        samples.put(Scalar.BYTES, List.of(new byte[0], new byte[] {0, 1, -1}, new byte[5000]));
        samples.put(Scalar.UUID, List.of(new UUID(-1, 0)));
        samples.put(Scalar.INSTANT, List.of(Instant.MIN, Instant.MAX));
        samples.put(Scalar.DATE, List.of(LocalDate.MIN, LocalDate.MAX));
        samples.put(Scalar.TIME, List.of(LocalTime.MAX));
        samples.put(Scalar.DATE_TIME, List.of(LocalDateTime.MIN, LocalDateTime.MAX));
        samples.put(Scalar.OFFSET_TIME, List.of(OffsetTime.MIN, OffsetTime.MAX));
        samples.put(Scalar.OFFSET_DATE_TIME, List.of(OffsetDateTime.MIN, OffsetDateTime.MAX));
        samples.put(Scalar.ZONED_DATE_TIME, List.of(repeatedHour, repeatedHour.withEarlierOffsetAtOverlap()));
        samples.put(Scalar.DURATION, List.of(Duration.ofNanos(-1), Duration.ofSeconds(Long.MAX_VALUE, 5)));
        samples.put(Scalar.ANY, List.of(1L, "1", new BigDecimal("1.0"), List.of(Map.of("a", List.of()), 2.5)));
        samples.put(new EnumOf(List.of("RED", "GREEN")), List.of("GREEN"));
        samples.put(new ListOf(Scalar.STRING), List.of(List.of(), Arrays.asList("b", null, "a", "b")));
        samples.put(new SetOf(new ListOf(Scalar.INT)), List.of(Set.of(), Set.of(List.of(), List.of(1))));
        samples.put(
                new MapOf(Scalar.STRING, Scalar.DATE),
                List.of(Map.of(), values("", null, "k".repeat(3000), LocalDate.EPOCH)));
        samples.put(new Embedded(Map.of("a", Scalar.INT, "b", Scalar.INT)), List.of(Map.of(), Map.of("b", 1)));
        assertThat(samples).containsKeys(Scalar.values());

        samples.forEach((type, values) -> {
            String name = type.toString();
            define(EntityDefinition.of(name).with("value", type));
            for (Object value : values) {
                save(name, "id", 1, "value", value);
                assertThat(load(name, 1).get("value")).as(name).isEqualTo(value);
            }
            save(name, "id", 1);
            assertThat(load(name, 1)).isEmpty();
        });
    }

    @Test
    void valuesNestTo200LevelsAndNoFurther() {
        define(EntityDefinition.of("Chain").with("head", new Embedded(Map.of("next", new Enclosing(0)))));
        Map<String, Object> chain = Map.of();
        for (int level = 2; level <= Nesting.MAX_LEVELS; level++) {
            chain = Map.of("next", chain);
        }
        Map<String, Object> deepest = chain;

        assertThat(load("Chain", save("Chain", "head", deepest))).containsEntry("head", deepest);
        assertThatThrownBy(() -> save("Chain", "head", Map.of("next", deepest)))
                .hasMessageContainingAll("Chain.head", "200 levels");
    }

    @Test
    void aValueThatContainsItselfIsRefused() {
        define(EntityDefinition.of("Box").with("content", Scalar.ANY));
        List<Object> loop = new ArrayList<>();
        loop.add(List.of(loop));

        assertThatThrownBy(() -> save("Box", "content", loop))
                .hasMessageContainingAll("Box.content", "contains itself");
    }

    @Test
    void numbersAreTakenOnlyWhereTheyFitExactly() {
        define(NOTE.with("price", Scalar.DECIMAL).with("weight", Scalar.DOUBLE));

        assertThat(load("Note", save("Note", "stars", new BigDecimal("5.0"), "price", 0.1, "weight", 3)))
                .isEqualTo(Map.of("stars", 5, "price", new BigDecimal("0.1"), "weight", 3.0));
        for (Object bad : List.of(1L << 31, 2.5, "5", new BigDecimal("1e999999999"))) {
            assertThatThrownBy(() -> save("Note", "stars", bad))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContainingAll("Note.stars", "Integer");
        }
        assertThatThrownBy(() -> save("Note", "weight", (1L << 53) + 1)).hasMessageContaining("Note.weight");
    }

    @Test
    void unknownNamesAreRefusedWithTheKnownOnes() {
        define(NOTE.with("colour", new EnumOf(List.of("RED"))).with("place", new Embedded(Map.of("x", Scalar.INT))));

        assertThatThrownBy(() -> save("Nope"))
                .isInstanceOf(SchemaException.class)
                .hasMessageContainingAll("Nope", "Note");
        assertThatThrownBy(() -> save("Note", "txt", "a")).hasMessageContainingAll("txt", "text");
        assertThatThrownBy(() -> save("Note", "colour", "BLUE")).hasMessageContainingAll("BLUE", "RED");
        assertThatThrownBy(() -> save("Note", "place", Map.of("y", 1))).hasMessageContainingAll("[x]", "y");
        assertThatThrownBy(() -> read(entities -> entities.delete("Note", 1))).isInstanceOf(ReadOnlyException.class);
    }

    @Test
    void saveReplacesAndPatchLeavesTheRestAlone() {
        Embedded point = new Embedded(Map.of("x", Scalar.INT, "y", Scalar.INT));
        define(NOTE.with("at", point).with("path", new ListOf(point)));
        List<?> path = List.of(Map.of("x", 1, "y", 1), Map.of("x", 2, "y", 2), Map.of("x", 3, "y", 3));
        Object id = save("Note", "text", "a", "stars", 1, "at", Map.of("x", 1, "y", 2), "path", path);

        patch("Note", id, "stars", null, "at", Map.of("x", 5), "path", List.of(Map.of("x", 9), Map.of("x", 3)));
        assertThat(load("Note", id))
                .isEqualTo(Map.of(
                        "text", "a", "at", Map.of("x", 5, "y", 2), "path", List.of(Map.of("x", 9), path.get(2))));

        save("Note", "id", id, "at", Map.of("x", 5));
        assertThat(load("Note", id)).isEqualTo(Map.of("at", Map.of("x", 5)));
        assertThatThrownBy(() -> patch("Note", 99, "stars", 1)).isInstanceOf(NoSuchEntityException.class);
        assertThatThrownBy(() -> patch("Note", id, "id", 99)).hasMessageContaining("cannot be changed");
    }

    @Test
    void unknownFieldsSurviveDeepInElementsThatDidNotChange() {
        Embedded point = new Embedded(Map.of("x", Scalar.INT, "y", Scalar.INT));
        define(NOTE.with("layers", new ListOf(new MapOf(Scalar.STRING, new ListOf(point)))));
        Map<String, ?> whole = Map.of("a", List.of(Map.of("x", 1, "y", 2)));
        Map<String, ?> known = Map.of("a", List.of(Map.of("x", 1)));
        Map<String, ?> changed = Map.of("b", List.of(Map.of("x", 1)));
        Object id = save("Note", "layers", List.of(whole, whole));

        patch("Note", id, "layers", List.of(changed, known, Map.of("a", List.of())));
        assertThat(load("Note", id)).containsEntry("layers", List.of(changed, whole, Map.of("a", List.of())));
    }

    @Test
    void generatedIdsNeverRepeatOneThatWasCommitted(@TempDir Path directory) {
        try (LarchDatabase first = LarchDatabase.open(directory)) {
            first.write(tx -> {
                Schema.of(tx).define(NOTE);
                Entities.of(tx).insert("Note", Map.of("id", 500));
            });
            first.write(tx -> Entities.of(tx).delete("Note", 500));
        }
        try (LarchDatabase second = LarchDatabase.open(directory)) {
            long id = (Long) second.writeAndGet(tx -> Entities.of(tx).insert("Note", Map.of()));
            assertThat(id).isGreaterThan(500);
        }
    }

    @Test
    void aSequenceCanBeReadAndRaised() {
        define(NOTE);
        db.write(tx ->
                IdSequences.raise(KeyEditor.of(tx), Catalog.of(Keys.of(tx)).entity("Note"), 70));

        long last =
                db.read(s -> IdSequences.last(Keys.of(s), Catalog.of(Keys.of(s)).entity("Note")));
        assertThat(last).isEqualTo(70);
        assertThat((Long) save("Note")).isGreaterThan(70);
    }

    @Test
    void idsMayBeOfManyTypes() {
        Map<String, ValueType> parts = new LinkedHashMap<>();
        parts.put("shop", Scalar.STRING);
        parts.put("day", Scalar.DATE);
        define(
                EntityDefinition.of("Int").withId("id", Scalar.INT),
                EntityDefinition.of("Uuid").withId("id", Scalar.UUID),
                EntityDefinition.of("Text").withId("code", Scalar.STRING),
                EntityDefinition.of("Pair").withId("id", new Embedded(parts)),
                EntityDefinition.of("Tuple").withId("id", new ListOf(Scalar.ANY)));

        assertThat(save("Int")).isEqualTo(1);
        assertThat(save("Uuid")).isInstanceOf(UUID.class).isNotEqualTo(save("Uuid"));
        assertThat(ids("Text")).isEmpty();
        assertThat(save("Text"))
                .isInstanceOf(String.class)
                .isEqualTo(ids("Text").get(0));
        Object pair = save("Pair", "id", Map.of("day", LocalDate.EPOCH, "shop", "a"));
        assertThat(ids("Pair")).containsExactly(pair);
        List.of(List.of("a"), List.of(2L, "b"), List.of(2L)).forEach(id -> save("Tuple", "id", id));
        assertThat(ids("Tuple")).containsExactly(List.of(2L), List.of(2L, "b"), List.of("a"));
        assertThatThrownBy(() -> save("Pair")).hasMessageContainingAll("Pair.id", "Set the id");
        assertThatThrownBy(() -> save("Text", "code", "x".repeat(5000))).hasMessageContaining("at most 900");
        assertThat(this.<Boolean>read(entities -> entities.exists("Text", "x".repeat(5000))))
                .isFalse();
    }

    @Test
    void insertRefusesAnIdThatIsTaken() {
        define(NOTE);
        save("Note", "id", 1, "text", "first");

        assertThatThrownBy(() -> write(entities -> entities.insert("Note", Map.of("id", 1))))
                .isInstanceOf(DuplicateValueException.class)
                .hasMessageContaining("Note 1");
    }

    @Test
    void aVersionIsCheckedAndRisesWithEachChange() {
        define(NOTE.withVersion("version"));
        Object id = save("Note", "text", "a");
        assertThat(load("Note", id)).containsEntry("version", 0L);

        patch("Note", id, "text", "b", "version", 0);
        patch("Note", id, "text", "b");
        assertThat(load("Note", id)).containsEntry("version", 1L);
        assertThatThrownBy(() -> patch("Note", id, "text", "c", "version", 0))
                .isInstanceOf(StaleVersionException.class)
                .hasMessageContaining("version 1, not 0");
        assertThatThrownBy(() -> patch("Note", 99, "version", 0)).isInstanceOf(StaleVersionException.class);
    }

    @Test
    void touchingRaisesAVersionThatWasAddedLater() {
        define(NOTE);
        Object id = save("Note", "text", "a");
        define(NOTE.withVersion("version"));

        db.write(tx -> new EntityWriter(KeyEditor.of(tx))
                .update(Row.of(Catalog.of(Keys.of(tx)).entity("Note"), id).touch()));
        assertThat(load("Note", id)).isEqualTo(Map.of("text", "a", "version", 1L));
    }

    @Test
    void subtypesShareIdsAndAppearInTheExtentsOfTheirAncestors() {
        define(
                EntityDefinition.of("Dog").withParent("Animal").with("tricks", Scalar.INT),
                EntityDefinition.of("Cat").withParent("Animal").with("tricks", Scalar.STRING),
                EntityDefinition.of("Animal").with("name", Scalar.STRING));
        Object dog = save("Dog", "name", "Rex", "tricks", 3);
        Object cat = save("Cat", "tricks", "none");
        Object plain = save("Animal");

        assertThat(this.<List<Entity>>read(entities -> entities.all("Animal").toList()))
                .containsExactly(
                        new Entity("Dog", dog, Map.of("name", "Rex", "tricks", 3)),
                        new Entity("Cat", cat, Map.of("tricks", "none")),
                        new Entity("Animal", plain, Map.of()));
        assertThat(ids("Dog")).containsExactly(dog);
        assertThatThrownBy(() -> save("Dog", "id", cat)).hasMessageContaining("cannot become a Dog");
        write(entities -> {
            assertThat(entities.load("Dog", cat)).isEmpty();
            assertThat(entities.delete("Dog", cat)).isFalse();
            assertThat(entities.delete("Animal", cat)).isTrue();
            assertThat(entities.count("Cat")).isZero();
        });
    }

    @Test
    void aLargeObjectLiesOutsideTheRunAndGoesWithItsEntityOrItsAttribute() {
        define(NOTE.with("scan", LargeObject.BINARY));
        Object id = save("Note", "text", "a");
        writeScan(id);
        save("Note", "id", id, "text", "b");
        assertThat(keysIn(Space.ROW)).isEqualTo(1);
        assertThat(keysIn(Space.LARGE_ATTRIBUTE)).isEqualTo(10);

        write(entities -> entities.delete("Note", id));
        assertThat(keysIn(Space.LARGE_ATTRIBUTE)).isZero();
        assertThatThrownBy(() -> writeScan(id)).isInstanceOf(NoSuchEntityException.class);

        writeScan(save("Note"));
        alter(schema -> schema.dropAttribute("Note", "scan"));
        assertThat(keysIn(Space.LARGE_ATTRIBUTE)).isZero();
    }

    private void writeScan(Object id) {
        db.write(tx -> {
            KeyEditor keys = KeyEditor.of(tx);
            StoredAttribute scan = Catalog.of(keys).entity("Note").attribute("scan");
            new EntityWriter(keys).largeObject(scan, id).replace(keys, new byte[10_000]);
        });
    }
}
