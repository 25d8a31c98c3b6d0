package dev.larchdb.engine.structure;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import dev.larchdb.engine.structure.internal.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A map from keys to several fields that are stored in one item, so that one seek reads them all. Fields are the
 * components of an {@link Item}, and must fit one together with the key and the name.
 */
public final class PackedItems {
    private final KeySource source;
    private final String name;
    // A stored key is (name, the bytes of the key as one component, fields...).
    private final Prefix all;

    private PackedItems(KeySource source, String name) {
        this.source = source;
        this.name = name;
        this.all = Names.prefix(Space.PACKED, name);
    }

    public static PackedItems of(ItemSpace space, String name) {
        return new PackedItems(KeySource.of(space), name);
    }

    /** Replaces all the fields under a key. */
    public void put(Item key, @Nullable Object... fields) {
        List<@Nullable Object> given = Item.of(fields).components();
        source.write(editor -> store(editor, key, given));
    }

    /** Changes one field, and keeps the others. */
    public void set(Item key, int field, @Nullable Object value) {
        if (field < 0 || field >= Item.MAX_BYTES) {
            throw new IndexOutOfBoundsException("A packed item cannot have a field " + field + ".");
        }
        source.write(editor -> {
            List<@Nullable Object> fields = new ArrayList<>();
            read(editor, key).ifPresent(old -> fields.addAll(old.fields().components()));
            while (fields.size() <= field) {
                fields.add(null);
            }
            fields.set(field, value);
            return store(editor, key, fields);
        });
    }

    public Optional<PackedItem> get(Item key) {
        return source.read(keys -> read(keys, key));
    }

    /** Removes a key with its fields, and tells whether it was there. */
    public boolean delete(Item key) {
        return source.write(slot(key)::deleteAll) > 0;
    }

    /** Returns the items whose keys start with a prefix, lazily and in the order of their keys. */
    public Stream<PackedItem> scan(Item keyPrefix) {
        return source.stream(keys -> Prefix.each(keys.ascending(start(keyPrefix), end(keyPrefix)), this::decode));
    }

    /** Returns the number of keys that start with a prefix, in O(log n). */
    public long count(Item keyPrefix) {
        return source.read(keys -> keys.count(start(keyPrefix), end(keyPrefix)));
    }

    private Prefix slot(Item key) {
        return all.then(key.toBytes());
    }

    private byte[] start(Item keyPrefix) {
        return slot(keyPrefix).bytes();
    }

    private byte[] end(Item keyPrefix) {
        return all.then(new KeyWriter().raw(keyPrefix.toBytes()).toUpperBound()).bytes();
    }

    private Optional<PackedItem> read(Keys keys, Item key) {
        try (Cursor cursor = slot(key).ascending(keys)) {
            return cursor.next() ? Optional.of(decode(cursor)) : Optional.empty();
        }
    }

    private boolean store(KeyEditor editor, Item key, List<@Nullable Object> fields) {
        int count = fields.size();
        while (count > 0 && fields.get(count - 1) == null) {
            count--;
        }
        Prefix slot = slot(key);
        KeyWriter packed =
                slot.key().raw(Item.of(fields.subList(0, count).toArray()).toBytes());
        if (packed.length() > Keys.MAX_BYTES) {
            throw new IllegalArgumentException("A packed item of \"" + name + "\" would take " + (packed.length() - 1)
                    + " bytes, and the limit is " + Item.MAX_BYTES + ". Keep long values in a record table.");
        }
        slot.deleteAll(editor);
        return editor.insert(packed);
    }

    private PackedItem decode(Cursor cursor) {
        KeyReader rest = all.rest(cursor);
        Item key = Item.fromBytes(rest.bytes());
        return new PackedItem(key, Item.fromBytes(Arrays.copyOfRange(cursor.key(), rest.position(), cursor.length())));
    }
}
