package dev.larchdb.engine.structure.internal;

import dev.larchdb.engine.internal.space.Digests;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.space.StoredValue;
import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a record table.
 *
 * <pre>
 * name, 0..3, id                  the id's {@link State}; the counts of live ids give positions
 * name, 4, id, column, value      kept when the record is deleted, until it is scrubbed
 * name, 5, column[, table]        an index, and the table whose ids the column holds
 * name, 6, column, value, id      an index entry, for deleted records too; all but whole numbers are hashed
 * name, 7, table, column          a column that holds ids of this table
 * </pre>
 */
public final class TableKeys {
    private static final int HASH_BYTES = 8;
    private static final int MAX_COLUMN_LENGTH = 100;

    /** What an id that has been given out stands for. */
    public enum State {
        LIVE(0),
        DELETED(1),
        SCRUBBED(2),
        FREE(3);

        private final int part;

        State(int part) {
            this.part = part;
        }
    }

    /** A column of some table that holds ids of this one. */
    public record Referrer(TableKeys table, String column) {}

    private final String name;
    private final Prefix all;

    public TableKeys(String name) {
        this.name = name;
        this.all = Names.prefix(Space.TABLE, name);
    }

    public String name() {
        return name;
    }

    public byte[] sequence() {
        return Space.SEQUENCE.key().string("table").string(name).toBytes();
    }

    public Prefix ids(State state) {
        return all.then(state.part);
    }

    public LongStream ids(Keys keys, State state) {
        return ids(state).scan(keys, KeyReader::longValue).mapToLong(Long::longValue);
    }

    public boolean is(Keys keys, State state, long id) {
        return keys.contains(ids(state).key().longValue(id).toBytes());
    }

    /** Tells whether an id is in a state, and makes the commit depend on the answer at every isolation level. */
    public boolean isGuarded(KeyEditor editor, State state, long id) {
        ids(state).then(id).guard(editor);
        return is(editor, state, id);
    }

    /** Gives an id another state, and tells whether it had the first. */
    public boolean move(KeyEditor editor, long id, State from, State to) {
        return isGuarded(editor, from, id)
                && ids(from).then(id).delete(editor)
                && ids(to).then(id).insert(editor);
    }

    public Prefix fields() {
        return all.then(4);
    }

    public Prefix field(long id, String column) {
        return Prefix.of(fields().key().longValue(id).string(checked(column)));
    }

    public Map<String, Object> read(Keys keys, long id) {
        Prefix record = fields().then(id);
        Map<String, Object> values = new LinkedHashMap<>();
        try (var cursor = record.ascending(keys)) {
            while (cursor.next()) {
                KeyReader rest = record.rest(cursor);
                values.put(rest.string(), StoredValue.read(keys, cursor, rest.position()));
            }
        }
        return values;
    }

    /** Returns the ids, live or deleted, that have any value. */
    public LongStream idsWithValues(Keys keys) {
        Prefix fields = fields();
        return fields.children(keys).mapToLong(id -> id.reader(fields.length()).longValue());
    }

    public Prefix indexes() {
        return all.then(5);
    }

    /** Returns the indexed columns, each with the table that it refers to, if any. */
    public Map<String, @Nullable String> indexes(Keys keys) {
        Map<String, @Nullable String> indexes = new LinkedHashMap<>();
        try (var cursor = indexes().ascending(keys)) {
            while (cursor.next()) {
                KeyReader rest = indexes().rest(cursor);
                indexes.put(rest.string(), rest.hasMore() ? rest.string() : null);
            }
        }
        return indexes;
    }

    public Prefix entries() {
        return all.then(6);
    }

    /** Returns the entries for a value, and for any other with the same hash, which keeps them short at any length. */
    public Prefix entries(String column, Object value) {
        byte[] encoded = new KeyWriter().value(value).toBytes();
        KeyWriter key = entries().key().string(checked(column));
        return Prefix.of(
                new KeyReader(encoded).type() == ComponentType.LONG
                        ? key.raw(encoded)
                        : key.bytes(Arrays.copyOf(Digests.of(encoded), HASH_BYTES)));
    }

    public Prefix referrers() {
        return all.then(7);
    }

    public Stream<Referrer> referrers(Keys keys) {
        return referrers().scan(keys, rest -> new Referrer(new TableKeys(rest.string()), rest.string()));
    }

    @Override
    public String toString() {
        return "the table \"" + name + "\"";
    }

    /** Returns the name of a column, unless it is too long for a key. */
    public String checked(String column) {
        if (column.length() > MAX_COLUMN_LENGTH) {
            throw new IllegalArgumentException("A column of " + this + " cannot have a name of " + column.length()
                    + " characters. The limit is " + MAX_COLUMN_LENGTH + ".");
        }
        return column;
    }
}
