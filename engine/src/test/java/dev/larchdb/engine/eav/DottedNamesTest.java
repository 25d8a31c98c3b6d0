package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.SchemaException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A change of the schema reads a path as indexes and queries do, also where a name has a dot. */
class DottedNamesTest extends EntityFixture {
    private static final ValueType PLACE = new ValueType.Embedded(Map.of("zip.code", Scalar.STRING));

    @Test
    void aFieldIsRenamedWithItsIndexThoughItsNameAndItsAttributesHaveDots() {
        define(EntityDefinition.of("Shop")
                .with("home.place", PLACE)
                .withIndex(IndexDefinition.on("home.place.zip.code")));
        Object id = save("Shop", "home.place", values("zip.code", "1010"));

        alter(schema -> schema.renameAttribute("Shop", "home.place.zip.code", "zip"));

        assertThat(load("Shop", id)).containsEntry("home.place", values("zip", "1010"));
        assertThat(indexes("Shop")).containsExactly(IndexDefinition.on("home.place.zip"));
    }

    @Test
    void anIndexOnAnInheritedDottedAttributeIsNoneOfItsNamesakesBusiness() {
        define(
                EntityDefinition.of("Base").with("size", Scalar.INT).with("size.unit", Scalar.STRING),
                EntityDefinition.of("Shop").withParent("Base").withIndex(IndexDefinition.on("size.unit")));

        alter(schema -> schema.renameAttribute("Base", "size", "area"));
        assertThat(indexes("Shop")).containsExactly(IndexDefinition.on("size.unit"));
        alter(schema -> schema.renameAttribute("Base", "area", "size"));
        alter(schema -> schema.dropAttribute("Base", "size"));
        assertThat(indexes("Shop")).containsExactly(IndexDefinition.on("size.unit"));
    }

    @Test
    void aRenameThatWouldTurnAnIndexToOtherValuesIsRefused() {
        define(EntityDefinition.of("Shop")
                .with("place", new ValueType.Embedded(Map.of("city", Scalar.STRING)))
                .with("town", Scalar.STRING)
                .withIndex(IndexDefinition.on("place.city")));
        save("Shop", "place", values("city", "Graz"), "town", "Linz");

        assertThatThrownBy(() -> alter(schema -> schema.renameAttribute("Shop", "town", "place.city")))
                .isInstanceOf(SchemaException.class)
                .hasMessageContaining("index (place.city)");
    }

    private List<IndexDefinition> indexes(String type) {
        return db.read(now -> Schema.of(now).definition(type).orElseThrow().indexes());
    }
}
