package dev.larchdb.engine.eav;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Embedded;
import dev.larchdb.engine.eav.schema.ValueType.Enclosing;
import dev.larchdb.engine.eav.schema.ValueType.EnumOf;
import dev.larchdb.engine.eav.schema.ValueType.ListOf;
import dev.larchdb.engine.eav.schema.ValueType.MapOf;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.eav.schema.ValueType.SetOf;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Space;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SchemaChangeTest extends EntityFixture {
    private static EntityDefinition with(AttributeType type) {
        return EntityDefinition.of("T").with("value", type);
    }

    private static EntityDefinition indexed(AttributeType type) {
        return with(type).withIndex(IndexDefinition.on("value"));
    }

    private List<Object> found(String type, Criteria criteria) {
        return db.read(snapshot -> Query.from(type).where(criteria).ids(snapshot));
    }

    private List<EntityDefinition> stored() {
        return db.read(snapshot -> Schema.of(snapshot).definitions());
    }

    @Test
    void definitionsReadBackAndDefiningThemAgainWritesNothing() {
        EntityDefinition all = EntityDefinition.of("T")
                .withId("code", Scalar.STRING)
                .with("kind", new EnumOf(List.of("B", "A")))
                .with("tree", new Embedded(Map.of("children", new MapOf(Scalar.DATE, new SetOf(new Enclosing(0))))))
                .with("scan", LargeObject.TEXT)
                .with("parts", Link.toList("T").asOwned().asRequired().withInverse("whole"))
                .withVersion("version")
                .withIndex(IndexDefinition.on("kind", "code").asUnique().ignoringCase());
        define(all);
        long commit = lastCommit();

        define(all);
        define(EntityDefinition.of("T").withId("code", Scalar.STRING).with("kind", new EnumOf(List.of("A"))));
        Schema.apply(db, List.of(all), Schema.UndeclaredIndexes.DROP);
        alter(schema -> schema.define(all));

        assertThat(stored()).containsExactly(all);
        assertThat(lastCommit()).isEqualTo(commit);
    }

    @Test
    void numbersWidenAndTheirIndexesFollow() {
        define(indexed(Scalar.INT).withId("id", Scalar.INT));
        save("T", "value", 7);
        define(indexed(Scalar.LONG));
        assertThat(load("T", 1)).containsEntry("value", 7L);
        define(indexed(Scalar.BIG_INTEGER));
        assertThat(load("T", 1)).containsEntry("value", BigInteger.valueOf(7));
        define(indexed(Scalar.DECIMAL));
        save("T", "value", new BigDecimal("6.5"));

        assertThat(load("T", 1)).containsEntry("value", new BigDecimal("7"));
        assertThat(indexOrder("T", 0)).containsExactly(2L, 1L);
        assertThat(found("T", where("value").is(7))).containsExactly(1L);
        assertThat(found("T", where("value").lessThan(7))).containsExactly(2L);
    }

    @Test
    void aLongBecomesADoubleOnlyIfNoValueSuffers() {
        define(with(Scalar.LONG));
        Object id = save("T", "value", (1L << 53) + 1);
        assertThatThrownBy(() -> define(with(Scalar.DOUBLE)))
                .isInstanceOf(SchemaException.class)
                .hasMessageContainingAll("T.value", "T 1", "9007199254740993");

        patch("T", id, "value", 3);
        define(with(Scalar.DOUBLE));
        assertThat(load("T", id)).containsEntry("value", 3.0);
        assertThat(found("T", where("value").is(3.0))).containsExactly(id);
    }

    @Test
    void aSingleValueBecomesACollection() {
        define(indexed(Scalar.INT));
        save("T", "value", 5);
        define(indexed(new ListOf(Scalar.LONG)));
        save("T", "value", List.of(9, 1));

        assertThat(load("T", 1)).containsEntry("value", List.of(5L));
        assertThat(indexOrder("T", 0)).containsExactly(2L, 1L, 2L);
        assertThat(found("T", where("value").is(5))).containsExactly(1L);
        define(with(new SetOf(Scalar.LONG)));
        assertThat(load("T", 1)).containsEntry("value", Set.of(5L));
        assertThat(found("T", where("value").is(5))).containsExactly(1L);
    }

    @Test
    void aToOneLinkBecomesToManyAndAnInverseAddedLaterSeesOldLinks() {
        define(indexed(Link.toOne("T")));
        save("T", "id", 1, "value", 1);
        save("T", "id", 2, "value", 1);

        define(with(Link.toSet("T").withInverse("from")));
        assertThat(links("T", 1, "from")).containsExactly(1L, 2L);
        assertThat(load("T", 2)).isEmpty();
        assertThat(found("T", where("value.id").is(1))).containsExactly(1L, 2L);
        assertThat(found("T", where("from").isEmpty())).containsExactly(2L);
        define(with(Link.toList("T")));
        write(entities -> entities.link("T", 2, "value", 1));
        assertThat(links("T", 2, "value")).containsExactly(1L, 1L);
        assertThatThrownBy(() -> define(with(Link.toList("T").asOwned())))
                .hasMessageContainingAll("T 1 and T 2", "one owner");
    }

    @Test
    void enumsAndEmbeddedTypesGrow() {
        define(with(new Embedded(Map.of("kind", new EnumOf(List.of("A"))))));
        save("T", "value", Map.of("kind", "A"));
        define(with(new Embedded(Map.of("before", Scalar.INT, "kind", new EnumOf(List.of("B", "A"))))));
        save("T", "value", Map.of("kind", "B", "before", 1));

        assertThat(load("T", 1)).containsEntry("value", Map.of("kind", "A"));
        assertThat(load("T", 2)).containsEntry("value", Map.of("kind", "B", "before", 1));
        assertThat(found("T", where("value.kind").is("A"))).containsExactly(1L);
        assertThat(found("T", where("value.before").isNull())).containsExactly(1L);
    }

    @Test
    void anIncompatibleChangeIsRefusedUnlessThereAreNoEntities() {
        define(indexed(Scalar.STRING).withId("id", Scalar.UUID));
        define(indexed(Scalar.LONG), EntityDefinition.of("Other"));
        save("T", "value", 1);
        List<EntityDefinition> before = stored();

        for (AttributeType type : List.of(
                Scalar.STRING, Scalar.INT, new ListOf(new ListOf(Scalar.LONG)), Link.toOne("T"), LargeObject.BINARY)) {
            assertThatThrownBy(() -> define(with(type)))
                    .isInstanceOf(SchemaException.class)
                    .hasMessageContaining("T.value is stored as LONG and cannot become");
        }
        assertThatThrownBy(() -> define(with(Scalar.LONG).withId("id", Scalar.DECIMAL)))
                .hasMessageContaining("The id of T");
        assertThatThrownBy(() -> define(with(Scalar.LONG).withParent("Other"))).hasMessageContaining("no parent");
        assertThat(stored()).isEqualTo(before);
    }

    @Test
    void aCompositeIdMayWidenButNeitherGainNorLoseParts() {
        define(EntityDefinition.of("T").withId("id", new Embedded(Map.of("a", Scalar.INT, "b", Scalar.INT))));
        save("T", "id", Map.of("a", 1, "b", 2));
        define(EntityDefinition.of("T").withId("id", new Embedded(Map.of("a", Scalar.LONG, "b", Scalar.INT))));
        assertThat(ids("T")).containsExactly(Map.of("a", 1L, "b", 2));
        assertThat(found("T", where("id.a").is(1L))).isEqualTo(ids("T"));

        for (Embedded other : List.of(
                new Embedded(Map.of("a", Scalar.LONG)),
                new Embedded(Map.of("a", Scalar.LONG, "b", Scalar.INT, "c", Scalar.INT)))) {
            assertThatThrownBy(() -> define(EntityDefinition.of("T").withId("id", other)))
                    .hasMessageContaining("parts");
        }
    }

    @Test
    void aDefinitionThatCannotWorkIsRefused() {
        for (EntityDefinition bad : List.of(
                with(Link.toOne("Missing")),
                with(new Enclosing(0)),
                with(Scalar.INT).withId("id", new SetOf(Scalar.INT)),
                with(Scalar.STRING).withVersion("value"),
                with(Scalar.INT).with("id", Scalar.INT),
                with(Scalar.INT).with("", Scalar.INT),
                with(Scalar.INT).withParent("Missing"),
                with(Scalar.INT).withParent("T"))) {
            assertThatThrownBy(() -> define(bad))
                    .isInstanceOf(SchemaException.class)
                    .hasMessageContaining("T");
        }
        assertThat(stored()).isEmpty();
    }

    @Test
    void anAttributeMovesUpToTheParentWithItsValues() {
        define(EntityDefinition.of("Base"), indexed(Scalar.INT).withParent("Base"));
        Object id = save("T", "value", 4);

        define(
                EntityDefinition.of("Base").with("value", Scalar.INT),
                EntityDefinition.of("T").withParent("Base"));
        save("Base", "value", 5);
        assertThat(load("T", id)).containsEntry("value", 4);
        assertThat(found("Base", where("value").is(4))).containsExactly(id);
        assertThat(found("T", where("value").greaterThan(3))).containsExactly(id);
    }

    @Test
    void renamingKeepsValuesLinksAndIndexes() {
        define(
                with(new Embedded(Map.of("zip", Scalar.INT)))
                        .withVersion("v")
                        .withIndex(IndexDefinition.on("value.zip").asUnique()),
                EntityDefinition.of("User").with("t", Link.toOne("T").withInverse("users")));
        Object user = save("User", "t", save("T", "value", Map.of("zip", 1)));

        alter(schema -> {
            schema.renameEntity("T", "Shop");
            schema.renameAttribute("Shop", "value", "address");
            schema.renameAttribute("Shop", "address.zip", "address.code");
            schema.renameAttribute("Shop", "v", "version");
            assertThatThrownBy(() -> schema.renameEntity("Shop", "User")).hasMessageContaining("exists already");
            assertThatThrownBy(() -> schema.renameAttribute("Shop", "address", "id"))
                    .isInstanceOf(SchemaException.class);
        });

        assertThat(load("Shop", 1)).isEqualTo(Map.of("address", Map.of("code", 1), "version", 0L));
        assertThat(links("Shop", 1, "users")).containsExactly(user);
        assertThat(found("User", where("t.address.code").is(1))).containsExactly(user);
        assertThat(found("Shop", where("users.id").is(user))).containsExactly(1L);
        assertThatThrownBy(() -> save("Shop", "address", Map.of("code", 1))).hasMessageContaining("Shop.address.code");
    }

    @Test
    void aDroppedAttributeLeavesNothingAndItsNameIsFreeAgain() {
        define(indexed(Scalar.STRING).with("parts", Link.toList("T").asOwned()).with("peer", Link.toOne("T")));
        save("T", "id", 1, "value", "x".repeat(5000));
        save("T", "id", 2, "peer", 1);
        write(entities -> entities.link("T", 1, "parts", 2));

        alter(schema -> List.of("value", "parts", "peer").forEach(name -> schema.dropAttribute("T", name)));
        define(with(Scalar.INT));

        assertThat(ids("T")).containsExactly(1L, 2L);
        assertThat(load("T", 1)).isEmpty();
        assertThat(found("T", where("value").isNull())).containsExactly(1L, 2L);
        assertThatThrownBy(() -> found("T", where("parts").isEmpty())).hasMessageContaining("parts");
        assertThat(keysIn(Space.INDEX) + keysIn(Space.INVERSE) + keysIn(Space.LINK_ORDER))
                .isZero();
    }

    @Test
    void aDroppedEntityTypeLeavesNothing() {
        define(
                indexed(Link.toOne("T").asRequired()),
                EntityDefinition.of("User").with("t", Link.toOne("T")));
        save("T", "id", 1, "value", 1);
        assertThatThrownBy(() -> alter(schema -> schema.dropEntity("T"))).hasMessageContaining("User.t links to it");

        alter(schema -> {
            schema.dropAttribute("User", "t");
            schema.dropEntity("T");
        });
        assertThat(stored()).containsExactly(EntityDefinition.of("User"));
        assertThatThrownBy(() -> found("T", where("id").is(1))).isInstanceOf(SchemaException.class);
        assertThat(keysIn(Space.ROW) + keysIn(Space.INDEX) + keysIn(Space.EXTENT))
                .isZero();
    }
}
