package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.internal.KeyWriter;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.ItemJson;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import dev.larchdb.engine.json.internal.ValueReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Records of one kind, in the order of their keys.
 *
 * @param schema one of {@link Contents#SCHEMAS}
 * @param small whether records are small enough to be kept together by the hundred
 * @param key gives a record's key, or throws if it is no record of this table
 */
public record Table(
        String schema,
        String name,
        boolean small,
        Supplier<Iterator<ObjectNode>> records,
        Function<JsonNode, Key> key) {
    /**
     * What tells a record from the others in its table.
     *
     * @param order bytes that sort as the records do
     * @param mixed whether a column may hold a string in one record and a number in another
     */
    @SuppressWarnings("ArrayRecordComponent") // Compared by compareTo alone.
    public record Key(byte[] order, List<JsonNode> columns, boolean mixed) implements Comparable<Key> {
        static Key of(Item item, boolean mixed) {
            return new Key(item.toBytes(), Fields.elements(ItemJson.write(item)), mixed);
        }

        static Key of(StoredType type, JsonNode json) {
            Object id = ValueReader.EXACT.required(type.idType(), json);
            JsonNode written = ValueJson.write(type.idType(), id);
            List<JsonNode> columns = List.of(written);
            if (type.idType() instanceof ValueType.Embedded composite) {
                columns =
                        composite.fields().keySet().stream().map(written::path).toList();
            } else if (written.isArray() && type.idType() != Scalar.ANY) {
                columns = Fields.elements(written);
            }
            return new Key(type.encodeId(id), columns, isMixed(type.idType()));
        }

        /** Adds the number of a part. */
        Key then(long part) {
            List<JsonNode> more = new ArrayList<>(columns);
            more.add(Json.NODES.numberNode(part));
            // The zero sorts an item's parts before the longer items that start with it.
            return new Key(new KeyWriter().raw(order).raw(0).longValue(part).toBytes(), more, mixed);
        }

        @Override
        public int compareTo(Key other) {
            return Arrays.compareUnsigned(order, other.order);
        }

        private static boolean isMixed(ValueType id) {
            return id instanceof ValueType.Embedded composite
                    ? !composite.fields().values().stream().allMatch(ValueJson::isPlain)
                    : !ValueJson.isPlain(id);
        }
    }
}
