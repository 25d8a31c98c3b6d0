package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Embedded;
import dev.larchdb.engine.eav.schema.ValueType.ListOf;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.SchemaException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class EntityIndexesTest extends EntityFixture {
    private void unique(String name, ValueType type) {
        define(EntityDefinition.of(name)
                .with("value", type)
                .withIndex(IndexDefinition.on("value").asUnique().ignoringCase()));
    }

    private void assertOrder(Scalar type, Object... ascending) {
        unique(type.name(), type);
        for (int i = ascending.length - 1; i >= 0; i--) {
            save(type.name(), "id", -i, "value", ascending[i]);
        }
        assertThat(indexOrder(type.name(), 0))
                .isEqualTo(LongStream.range(0, ascending.length)
                        .map(i -> -i)
                        .boxed()
                        .toList());
    }

    private void assertCollides(Scalar type, Object value) {
        assertThatThrownBy(() -> save(type.name(), "value", value)).isInstanceOf(DuplicateValueException.class);
    }

    @Test
    void entriesAreOrderedByValueWithNullFirstAndEqualValuesCollide() {
        assertOrder(Scalar.DOUBLE, null, Double.NEGATIVE_INFINITY, -1.5, 0.0, Double.POSITIVE_INFINITY, Double.NaN);
        assertCollides(Scalar.DOUBLE, -0.0);
        assertCollides(Scalar.DOUBLE, Double.NaN);
        assertOrder(
                Scalar.DECIMAL,
                null,
                new BigDecimal("-10"),
                new BigDecimal("-9.5"),
                new BigDecimal("1.0"),
                new BigDecimal("1." + "1".repeat(900)),
                2);
        assertCollides(Scalar.DECIMAL, new BigDecimal("1.00"));
        assertOrder(Scalar.DURATION, Duration.ofNanos(-1), Duration.ZERO, Duration.ofNanos(1), Duration.ofSeconds(1));
        assertOrder(
                Scalar.OFFSET_DATE_TIME,
                OffsetDateTime.parse("2024-01-01T12:00+05:00"),
                OffsetDateTime.parse("2024-01-01T08:00Z"));
        assertCollides(Scalar.OFFSET_DATE_TIME, OffsetDateTime.parse("2024-01-01T07:00Z"));
        assertOrder(Scalar.STRING, null, "", "a", "B", "\uFFFD", "\uD83C\uDF32");
        assertOrder(
                Scalar.ANY,
                null,
                true,
                Double.NEGATIVE_INFINITY,
                1L,
                1.5,
                new BigDecimal("2"),
                Double.POSITIVE_INFINITY,
                Double.NaN,
                "a",
                List.of(1L));
        assertCollides(Scalar.ANY, 2L);
    }

    @Test
    void aDuplicateIsNamedAndLeavesNothing() {
        define(EntityDefinition.of("User")
                .with("email", Scalar.STRING)
                .withIndex(IndexDefinition.on("email").asUnique()));
        save("User", "email", "a@b.c");

        write(entities -> {
            assertThatThrownBy(() -> entities.insert("User", Map.of("email", "a@b.c")))
                    .isInstanceOf(DuplicateValueException.class)
                    .hasMessageContainingAll("User.email", "\"a@b.c\"", "User 1");
            entities.insert("User", Map.of("email", "A@b.c"));
        });
        assertThat(ids("User")).hasSize(2);
    }

    @Test
    void uniqueValuesCanBeSwappedInABatch() {
        unique("Seat", Scalar.INT);
        save("Seat", "value", 1);
        save("Seat", "value", 2);

        write(entities -> entities.batch(() -> {
            entities.patch("Seat", 1, Map.of("value", 2));
            entities.patch("Seat", 2, Map.of("value", 1));
        }));
        assertThat(indexOrder("Seat", 0)).containsExactly(2L, 1L);
    }

    @Test
    void nullsNeverCollideInACompositeIndex() {
        define(EntityDefinition.of("Seat")
                .with("row", Scalar.INT)
                .with("next", Link.toOne("Seat"))
                .withIndex(IndexDefinition.on("row", "next").asUnique()));
        save("Seat", "row", 1);
        save("Seat", "row", 1);
        save("Seat", "row", 1, "next", 1);

        assertThatThrownBy(() -> save("Seat", "row", 1, "next", 1))
                .hasMessageContainingAll("Seat.(row, next)", "[1, 1]");
    }

    @Test
    void caseFoldingDoesNotDependOnTheLocale() {
        Locale former = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr"));
        try {
            unique("STRING", Scalar.STRING);
            save("STRING", "value", "title οδος \uD801\uDC28");
            assertCollides(Scalar.STRING, "TITLE ΟΔΟΣ \uD801\uDC00");
        } finally {
            Locale.setDefault(former);
        }
    }

    @Test
    void longValuesThatDifferOnlyAtTheEndAreToldApart() {
        unique("STRING", Scalar.STRING);
        String start = "x".repeat(5000);
        save("STRING", "id", 1, "value", "x".repeat(254));

        save("STRING", "id", 2, "value", start + "a");
        save("STRING", "id", 3, "value", start + "b");
        save("STRING", "id", 4, "value", "y");
        assertCollides(Scalar.STRING, start + "B");
        assertThat(indexOrder("STRING", 0)).hasSize(4).startsWith(1L).endsWith(4L);

        patch("STRING", 2, "value", "short");
        write(entities -> entities.delete("STRING", 3));
        assertThat(indexOrder("STRING", 0)).containsExactly(2L, 1L, 4L);
    }

    @Test
    void theWidestIndexFitsBesideTheLongestId() {
        for (int columns : new int[] {4, 32}) {
            EntityDefinition wide = EntityDefinition.of("Wide" + columns).withId("id", Scalar.STRING);
            Map<String, Object> row = values("id", "i".repeat(898));
            for (int i = 0; i < columns; i++) {
                wide = wide.with("c" + i, Scalar.STRING);
                row.put("c" + i, "v".repeat(1022 + i));
            }
            String name = wide.name();
            define(wide.withIndex(IndexDefinition.on(wide.attributes().keySet().toArray(String[]::new))));
            write(entities -> entities.insert(name, row));
            assertThat(indexOrder(name, 0)).containsExactly(row.get("id"));
        }
    }

    @Test
    void aPathAcrossAListHasAnEntryForEachDistinctElement() {
        define(EntityDefinition.of("Person")
                .with("phones", new ListOf(new Embedded(Map.of("number", Scalar.INT))))
                .withIndex(IndexDefinition.on("phones.number").asUnique()));
        save("Person", "phones", List.of(Map.of("number", 7), Map.of("number", 3), Map.of("number", 7)));
        save("Person", "phones", List.of(Map.of("number", 5)));
        save("Person", "phones", List.of());

        assertThat(indexOrder("Person", 0)).containsExactly(3L, 1L, 2L, 1L);
        assertThatThrownBy(() -> save("Person", "phones", List.of(Map.of("number", 3))))
                .hasMessageContaining("Person.phones.number");
    }

    @Test
    void anIndexCoversSubtypes() {
        unique("Animal", Scalar.STRING);
        define(
                EntityDefinition.of("Dog").withParent("Animal"),
                EntityDefinition.of("Cat").withParent("Animal"));
        save("Dog", "value", "Kim");

        assertThatThrownBy(() -> save("Cat", "value", "Kim")).isInstanceOf(DuplicateValueException.class);
    }

    @Test
    void anIndexThatCannotWorkIsRefused() {
        EntityDefinition type = EntityDefinition.of("T")
                .with("many", Link.toSet("T"))
                .with("place", new Embedded(Map.of("x", Scalar.INT)));

        for (String path : List.of("nothing", "many", "place", "place.y", "place.x.z", "")) {
            assertThatThrownBy(() -> define(type.withIndex(IndexDefinition.on(path))))
                    .isInstanceOf(SchemaException.class)
                    .hasMessageContaining(path);
        }
        assertThat(lastCommit()).isZero();
    }
}
