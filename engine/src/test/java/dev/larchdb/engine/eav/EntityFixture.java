package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;

/** A database for one test, which must verify when the test ends. */
abstract class EntityFixture {
    final LarchDatabase db = LarchDatabase.inMemory();

    @AfterEach
    void verifyAndClose() {
        try (db) {
            assertThat(db.verify()).isEmpty();
        }
    }

    /** Makes a map that keeps its order and may hold null. */
    static Map<String, Object> values(Object... namesAndValues) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            values.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return values;
    }

    /** Returns the ids that the entries of an index end with, in its order. */
    static List<Object> indexOrder(Keys keys, String type, int index) {
        StoredType entity = Catalog.of(keys).entity(type);
        StoredIndex stored = entity.indexes().get(index);
        assertThat(stored.usable()).isTrue();
        List<Object> ids = new ArrayList<>();
        try (Cursor cursor = keys.ascending(stored.prefix(), Ranges.end(stored.prefix()))) {
            while (cursor.next()) {
                int idOffset = stored.idOffset(cursor.key(), cursor.length());
                ids.add(entity.idCodec().read(new KeyReader(cursor.key(), idOffset, cursor.length())));
            }
        }
        return ids;
    }

    List<Object> indexOrder(String type, int index) {
        return db.read(snapshot -> indexOrder(Keys.of(snapshot), type, index));
    }

    void define(EntityDefinition... definitions) {
        Schema.apply(db, List.of(definitions), Schema.UndeclaredIndexes.KEEP);
    }

    void alter(Consumer<Schema> change) {
        db.write(tx -> change.accept(Schema.of(tx)));
    }

    void write(Consumer<Entities> work) {
        db.write(tx -> work.accept(Entities.of(tx)));
    }

    <T> T read(Function<Entities, T> work) {
        return db.read(snapshot -> work.apply(Entities.of(snapshot)));
    }

    Object save(String type, Object... namesAndValues) {
        return db.writeAndGet(tx -> Entities.of(tx).save(type, values(namesAndValues)));
    }

    void patch(String type, Object id, Object... namesAndValues) {
        write(entities -> entities.patch(type, id, values(namesAndValues)));
    }

    Map<String, Object> load(String type, Object id) {
        return read(entities -> entities.load(type, id).orElseThrow().values());
    }

    List<Object> ids(String type) {
        return read(entities -> entities.ids(type).toList());
    }

    List<Object> links(String type, Object id, String link) {
        return read(entities -> entities.links(type, id, link).toList());
    }

    long keysIn(Space space) {
        return db.read(snapshot ->
                Keys.of(snapshot).count(space.key().toBytes(), space.key().toUpperBound()));
    }

    /** Counts the keys that the commits after one have added or removed. */
    static long keysChanged(LarchDatabase db, long after) {
        return LongStream.rangeClosed(after + 1, db.history().latest())
                .mapToObj(number -> (KeyChanges) db.history().commit(number).changes())
                .mapToLong(changes ->
                        changes.keyChanges(Ranges.FIRST_KEY, Ranges.END_OF_KEYS).count())
                .sum();
    }

    long lastCommit() {
        return db.read(Snapshot::commitNumber);
    }
}
