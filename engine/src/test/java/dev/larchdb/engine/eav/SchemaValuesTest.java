package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.eav.query.Order;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.List;
import org.junit.jupiter.api.Test;

class SchemaValuesTest {
    @Test
    void definitionsAndOrdersAreEqualOnlyIfEveryComponentIs() {
        List<Object> values = distinctValues();
        List<Object> twins = distinctValues();

        for (int i = 0; i < values.size(); i++) {
            Object twin = twins.get(i);
            assertThat(values).filteredOn(twin::equals).containsExactly(twin);
            assertThat(values.get(i)).hasSameHashCodeAs(twin).hasToString(twin.toString());
        }
    }

    private static List<Object> distinctValues() {
        EntityDefinition book = EntityDefinition.of("Book");
        return List.of(
                book,
                EntityDefinition.of("Shelf"),
                book.withParent("Thing"),
                book.withId("key", Scalar.LONG),
                book.withId("id", Scalar.STRING),
                book.with("edition", Scalar.LONG),
                book.withVersion("edition"),
                book.withIndex(IndexDefinition.on("id")),
                Link.toOne("Book"),
                Link.toOne("Shelf"),
                Link.toSet("Book"),
                Link.toOne("Book").withInverse("shelf"),
                Link.toOne("Book").asExclusive(),
                Link.toOne("Book").asOwned(),
                Link.toOne("Book").asRequired(),
                IndexDefinition.on("title"),
                IndexDefinition.on("pages"),
                IndexDefinition.on("title").asUnique(),
                IndexDefinition.on("title").ignoringCase(),
                Order.ascending("title"),
                Order.ascending("pages"),
                Order.ascending("title").withNullsLast(),
                Order.ascending("title").ignoringCase(),
                Order.descending("title").withNullsFirst());
    }
}
