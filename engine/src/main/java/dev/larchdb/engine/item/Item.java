package dev.larchdb.engine.item;

import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sequence of typed components, whose bytes sort as the components do.
 *
 * <p>The types, in their order, are null, {@code Boolean}, {@code Long}, {@code Double}, {@code BigDecimal},
 * {@code Instant}, {@code String} (by code point), {@code byte[]} (unsigned), {@code UUID} (unsigned),
 * {@link EntityClass}, {@link Attribute} and {@link Index}. Smaller integers are widened to {@code Long}, a
 * {@code Float} to {@code Double} and a {@code BigInteger} to {@code BigDecimal}. A decimal keeps its value but not
 * its trailing zeros. An item sorts directly before the longer items that start with it.
 */
public final class Item implements Comparable<Item> {
    /** The most bytes that an item may have when it is stored. */
    public static final int MAX_BYTES = 2048;

    private static final Item EMPTY = new Item(new byte[0]);

    private final byte[] bytes;

    private Item(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Returns the item with these components; with none, the prefix of every item. */
    public static Item of(@Nullable Object... components) {
        return EMPTY.append(components);
    }

    /**
     * Reads the result of {@link #toBytes()}.
     *
     * @throws IllegalArgumentException if no item has these bytes
     */
    public static Item fromBytes(byte[] bytes) {
        Item item = of(new Item(bytes).components().toArray());
        if (!Arrays.equals(item.bytes, bytes)) {
            throw new IllegalArgumentException("These bytes are not an item: a component is not in canonical form.");
        }
        return item;
    }

    /** Returns this item followed by the components. */
    public Item append(@Nullable Object... components) {
        KeyWriter out = new KeyWriter().raw(bytes);
        if (components == null) {
            // Java passes a lone null literal as the array itself.
            return new Item(out.nullValue().toBytes());
        }
        for (Object component : components) {
            if (component instanceof EntityClass marker) {
                out.marker(ComponentType.ENTITY_CLASS, marker.id());
            } else if (component instanceof Attribute marker) {
                out.marker(ComponentType.ATTRIBUTE, marker.id());
            } else if (component instanceof Index marker) {
                out.marker(ComponentType.INDEX, marker.id());
            } else {
                out.value(component);
            }
        }
        return new Item(out.toBytes());
    }

    /** Returns this item followed by the components of another. */
    public Item concat(Item suffix) {
        byte[] joined = Arrays.copyOf(bytes, bytes.length + suffix.bytes.length);
        suffix.copyTo(joined, bytes.length);
        return new Item(joined);
    }

    /** Returns the number of components. */
    public int size() {
        int size = 0;
        for (KeyReader in = new KeyReader(bytes); in.hasMore(); in.skip()) {
            size++;
        }
        return size;
    }

    /** Returns the component at a position, counted from zero. */
    public @Nullable Object get(int index) {
        KeyReader in = readerAt(index);
        if (!in.hasMore()) {
            throw outOfRange(index);
        }
        return read(in);
    }

    public List<@Nullable Object> components() {
        List<@Nullable Object> components = new ArrayList<>();
        for (KeyReader in = new KeyReader(bytes); in.hasMore(); ) {
            components.add(read(in));
        }
        return Collections.unmodifiableList(components);
    }

    /** Returns the item of the first {@code count} components. */
    public Item prefix(int count) {
        return new Item(Arrays.copyOf(bytes, readerAt(count).position()));
    }

    /** Returns the item of the components from position {@code from} on. */
    public Item suffix(int from) {
        return new Item(Arrays.copyOfRange(bytes, readerAt(from).position(), bytes.length));
    }

    public boolean startsWith(Item prefix) {
        int length = prefix.bytes.length;
        return length <= bytes.length && Arrays.equals(bytes, 0, length, prefix.bytes, 0, length);
    }

    public int byteLength() {
        return bytes.length;
    }

    /** Returns the encoding. Compared unsigned, the bytes of two items order them as {@link #compareTo} does. */
    public byte[] toBytes() {
        return bytes.clone();
    }

    /** Writes the encoding into an array. */
    public void copyTo(byte[] target, int offset) {
        System.arraycopy(bytes, 0, target, offset, bytes.length);
    }

    @Override
    public int compareTo(Item other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Item item && Arrays.equals(bytes, item.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "(", ")");
        for (Object component : components()) {
            if (component instanceof String string) {
                text.add('"' + string.replace("\\", "\\\\").replace("\"", "\\\"") + '"');
            } else if (component instanceof byte[] array) {
                text.add("0x" + HexFormat.of().formatHex(array));
            } else {
                text.add(String.valueOf(component));
            }
        }
        return text.toString();
    }

    private KeyReader readerAt(int index) {
        KeyReader in = new KeyReader(bytes);
        int skipped = 0;
        for (; skipped < index && in.hasMore(); skipped++) {
            in.skip();
        }
        if (skipped != index) {
            throw outOfRange(index);
        }
        return in;
    }

    private IndexOutOfBoundsException outOfRange(int index) {
        return new IndexOutOfBoundsException("The item " + this + " has no component " + index + ".");
    }

    private static @Nullable Object read(KeyReader in) {
        return switch (in.type()) {
            case ENTITY_CLASS -> new EntityClass(in.marker());
            case ATTRIBUTE -> new Attribute(in.marker());
            case INDEX -> new Index(in.marker());
            default -> in.value();
        };
    }
}
