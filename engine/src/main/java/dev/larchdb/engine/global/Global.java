package dev.larchdb.engine.global;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.space.StoredValue;
import dev.larchdb.engine.item.Attribute;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A node of a global: a sparse tree whose nodes are named by subscripts, and may each hold a value and have children.
 *
 * <p>Numbers collate by value before strings, and strings by code point. A string that is a canonical number, such as
 * {@code "10"} or {@code ".5"}, is that number. A value is a {@code String}, {@code Long}, {@code BigDecimal},
 * {@code Double}, {@code Boolean}, {@code byte[]}, {@code Instant}, {@code UUID} or {@link JsonMarker} of any length,
 * and keeps its type.
 *
 * <p>An instance only names its node, and two that name the same node are equal.
 */
public final class Global {
    // A key is (name, subscripts..., null, value). Null sorts first, so a node's value comes before its children.
    private static final int VALUE = 0x01;
    private static final int CHILDREN = VALUE + 1;
    private static final List<JsonMarker> MARKERS = List.of(JsonMarker.NULL, JsonMarker.OBJECT, JsonMarker.ARRAY);

    private final KeySource source;
    private final Prefix root;
    private final Prefix node;

    private Global(KeySource source, Prefix root, Prefix node) {
        this.source = source;
        this.root = root;
        this.node = node;
    }

    /** Returns the root of a global, which exists from its first value to its last. */
    public static Global of(ItemSpace space, String name) {
        return of(KeySource.of(space), name);
    }

    static Global of(KeySource source, String name) {
        if (name.isEmpty()) {
            throw new IllegalArgumentException("A global needs a name.");
        }
        Prefix root = Prefix.of(Space.GLOBAL.key().string(name));
        return new Global(source, root, root).at();
    }

    /** Returns the names of the globals that hold a value, in order. */
    public static Stream<String> names(ItemSpace space) {
        Prefix all = Prefix.of(Space.GLOBAL.key());
        return KeySource.of(space).stream(
                keys -> all.children(keys).map(root -> root.reader(1).string()));
    }

    /** Returns the node below this one that the subscripts lead to. Each is a number, or a string that is not empty. */
    public Global at(Object... subscripts) {
        KeyWriter key = node.key();
        for (Object subscript : subscripts) {
            Subscripts.write(key, subscript);
        }
        if (key.length() > StoredValue.MAX_PATH_BYTES) {
            String name = name();
            throw new IllegalArgumentException("The name and subscripts of a node of ^"
                    + name.substring(0, Math.min(name.length(), 40)) + " take " + key.length()
                    + " bytes, and the limit is " + StoredValue.MAX_PATH_BYTES + ". Keep long text in a value.");
        }
        return with(Prefix.of(key));
    }

    public String name() {
        return root.reader(1).string();
    }

    /** Returns the subscripts, each a {@code Long}, a {@code BigDecimal} or a {@code String}. */
    public List<Object> subscripts() {
        List<Object> subscripts = new ArrayList<>();
        for (KeyReader in = node.reader(root.length()); in.hasMore(); ) {
            subscripts.add(Subscripts.read(in));
        }
        return Collections.unmodifiableList(subscripts);
    }

    public void set(Object value) {
        source.write(editor -> store(editor, value));
    }

    public Optional<Object> get() {
        return source.read(keys -> Optional.ofNullable(value(keys)));
    }

    /** Removes this node's value and all nodes below it. */
    public void kill() {
        source.write(node::deleteAll);
    }

    /** Removes this node's value and keeps its children, as M's {@code ZKILL} does. */
    public void killValue() {
        source.write(slot()::deleteAll);
    }

    /** Returns 1 if this node holds a value, plus 10 if it has children. */
    public int data() {
        return source.read(keys -> {
            try (Cursor children = keys.ascending(node.bound(CHILDREN), node.end())) {
                return (slot().isEmpty(keys) ? 0 : 1) + (children.next() ? 10 : 0);
            }
        });
    }

    /** Returns the subscript of the child that follows the seed, or of the first child if the seed is {@code ""}. */
    public Optional<Object> next(Object seed) {
        byte[] from = after(seed);
        return source.read(keys -> first(keys.ascending(from, node.end()), this::childSubscript));
    }

    /** Returns the subscript of the child that precedes the seed, or of the last child if the seed is {@code ""}. */
    public Optional<Object> previous(Object seed) {
        byte[] to = "".equals(seed)
                ? node.end()
                : Subscripts.write(node.key(), seed).toBytes();
        return source.read(keys -> first(keys.descending(node.bound(CHILDREN), to), this::childSubscript));
    }

    /** Returns the next node of the whole global that holds a value. A node comes before its children. */
    public Optional<Global> queryNext() {
        return source.read(keys -> first(keys.ascending(node.bound(CHILDREN), root.end()), this::holder));
    }

    /** Returns the previous node of the whole global that holds a value, which may be its root. */
    public Optional<Global> queryPrevious() {
        return source.read(keys -> first(keys.descending(root.bytes(), node.bytes()), this::holder));
    }

    /** Returns the children in order, lazily. */
    public Stream<Global> children() {
        return childrenAfter("");
    }

    /** Returns the children that follow the seed, lazily. */
    public Stream<Global> childrenAfter(Object seed) {
        byte[] from = after(seed);
        return source.stream(keys -> node.children(keys, from).map(this::with));
    }

    /** Returns the nodes below this one that hold a value, lazily and in the order of {@link #queryNext()}. */
    public Stream<Global> descendants() {
        return source.stream(keys -> Prefix.groups(
                        keys.ascending(node.bound(CHILDREN), node.end()), root::lengthThroughNull)
                .map(slot -> with(slot.cut(slot.length() - 1))));
    }

    /** Returns this node, if it holds a value, and its {@link #descendants()}, each with its value. */
    public Stream<Map.Entry<Global, Object>> entries() {
        return source.stream(keys -> Prefix.each(node.ascending(keys), cursor -> {
            Global holder = holder(cursor);
            return Map.entry(holder, unmarked(StoredValue.read(keys, cursor, holder.node.length() + 1)));
        }));
    }

    /** Adds one to the value, as {@link #increment(Number)} does. */
    public Number increment() {
        return increment(1);
    }

    /**
     * Adds to the value exactly, and returns the sum as a {@code Long} or a {@code BigDecimal}. No value counts as
     * zero, and so does the empty string.
     *
     * @throws IllegalStateException if the value is neither a number nor a canonical number's text
     */
    public Number increment(Number amount) {
        BigDecimal step = CanonicalNumbers.exact(amount);
        return source.write(editor -> {
            Number sum = CanonicalNumbers.narrow(numeric(value(editor)).add(step));
            store(editor, sum);
            return sum;
        });
    }

    /**
     * Copies the values at and below another node to the same places at and below this one, and leaves the other values
     * here as they are. The other node may belong to another snapshot or database.
     */
    public void merge(Global from) {
        source.write(editor -> from.source.read(keys -> {
            if (keys == editor && !equals(from) && (node.startsWith(from.node) || from.node.startsWith(node))) {
                throw new IllegalArgumentException("Cannot merge " + from + " into " + this
                        + ", since one lies below the other. Merge it into a third node first.");
            }
            int depth = from.subscripts().size();
            return editor.inBulk(() -> {
                from.on(keys).entries().forEach(entry -> {
                    List<Object> path = entry.getKey().subscripts();
                    at(path.subList(depth, path.size()).toArray()).store(editor, entry.getValue());
                });
                return this;
            });
        }));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Global global && node.equals(global.node);
    }

    @Override
    public int hashCode() {
        return node.hashCode();
    }

    /** Returns the node as M names it, such as {@code ^staff("UK",7)}. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",", "(", ")").setEmptyValue("");
        for (Object subscript : subscripts()) {
            text.add(
                    subscript instanceof Number number
                            ? CanonicalNumbers.text(CanonicalNumbers.exact(number))
                            : '"' + subscript.toString().replace("\"", "\"\"") + '"');
        }
        return "^" + name() + text;
    }

    KeySource source() {
        return source;
    }

    /** Returns this node bound to keys that a source has given, for several steps that must see one state. */
    Global on(Keys keys) {
        return new Global(KeySource.over(keys), root, node);
    }

    /** Makes the commit fail if another has changed this node's value, at every isolation level. */
    void guardValue() {
        slot().guard(source.editor());
    }

    /** Makes the commit fail if another has changed this node or anything below it, at every isolation level. */
    void guardSubtree() {
        node.guard(source.editor());
    }

    private Global with(Prefix other) {
        return new Global(source, root, other);
    }

    private Prefix slot() {
        return node.then(null);
    }

    private byte[] after(Object seed) {
        return "".equals(seed)
                ? node.bound(CHILDREN)
                : Subscripts.write(node.key(), seed).toUpperBound();
    }

    private Object store(KeyEditor editor, Object value) {
        if (value instanceof JsonMarker marker) {
            StoredValue.writeMarker(editor, slot(), MARKERS.indexOf(marker));
        } else {
            StoredValue.write(editor, slot(), value);
        }
        return value;
    }

    private @Nullable Object value(Keys keys) {
        Object stored = StoredValue.read(keys, slot());
        return stored == null ? null : unmarked(stored);
    }

    private static Object unmarked(Object stored) {
        return stored instanceof Attribute marker ? MARKERS.get((int) marker.id()) : stored;
    }

    private BigDecimal numeric(@Nullable Object value) {
        if (value == null || "".equals(value)) {
            return BigDecimal.ZERO;
        }
        BigDecimal number = value instanceof Number given
                ? CanonicalNumbers.exactOrNull(given)
                : value instanceof String text ? CanonicalNumbers.parse(text) : null;
        if (number == null) {
            throw new IllegalStateException(
                    "Cannot increment " + this + ", since its value is not a number in range. Set it to one first.");
        }
        return number;
    }

    private Object childSubscript(Cursor cursor) {
        return Subscripts.read(node.rest(cursor));
    }

    private Global holder(Cursor cursor) {
        return with(Prefix.of(cursor, root.lengthThroughNull(cursor) - 1));
    }

    private static <T> Optional<T> first(Cursor cursor, Function<Cursor, T> decoder) {
        try (cursor) {
            return cursor.next() ? Optional.of(decoder.apply(cursor)) : Optional.empty();
        }
    }
}
