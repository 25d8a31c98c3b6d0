package dev.larchdb.engine.structure;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.List;
import java.util.stream.Stream;

/** Entities whose ids are tuples of mixed type and length, which sort as items do. */
final class Tuples {
    static final ValueType TYPE = new ValueType.ListOf(ValueType.Scalar.ANY);

    private Tuples() {}

    static Item item(Object tuple) {
        return Item.of(((List<?>) tuple).toArray());
    }

    /** Returns the ids that start with some elements, ascending. */
    static Stream<List<?>> ids(Keys keys, StoredType type, List<?> start) {
        int offset = type.extentPrefix().length;
        return Prefix.each(extent(type, start).ascending(keys), cursor ->
                (List<?>) type.idCodec().read(new KeyReader(cursor.key(), offset, cursor.length())));
    }

    /** Returns the range of the extent that has the ids which start with some elements. */
    static Prefix extent(StoredType type, List<?> start) {
        byte[] id = type.encodeId(start);
        // Without the mark that ends the list, more elements may follow.
        return Prefix.of(new KeyWriter().raw(type.extentPrefix()).raw(id, 0, id.length - 1));
    }
}
