package dev.larchdb.engine.structure;

import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.space.StoredValue;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.structure.internal.LineOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Lines of any length that are inserted, replaced and deleted in place. Positions count from zero, and finding one
 * costs O(log n).
 *
 * <p>Each line has a key that it keeps for life and that no other line ever gets, so a key can be stored elsewhere as a
 * pointer into the text. Keys say nothing of order; {@link #positionOf} does.
 */
public final class EditableText {
    private static final byte[] LINE_KEYS = Space.SEQUENCE.key().string("text").toBytes();

    /** Names a line. Store its value to keep a pointer to the line. */
    public record Key(long value) {}

    /** A line as it was when it was read. */
    public record Line(Key key, String text) {}

    private final KeySource source;
    private final String name;
    private final LineOrder order;

    private EditableText(KeySource source, String name) {
        this.source = source;
        this.name = name;
        this.order = new LineOrder(name);
    }

    public static EditableText of(ItemSpace space, String name) {
        return new EditableText(KeySource.of(space), name);
    }

    public long size() {
        return source.read(order::size);
    }

    /**
     * Returns the line at a position.
     *
     * @throws IndexOutOfBoundsException if there is none
     */
    public Line line(long position) {
        return source.read(keys -> read(keys, keyAt(keys, position).value()).orElseThrow());
    }

    public Optional<Line> find(Key key) {
        return source.read(keys -> read(keys, key.value()));
    }

    public OptionalLong positionOf(Key key) {
        long position = source.read(keys -> order.positionOf(keys, key.value()));
        return position < 0 ? OptionalLong.empty() : OptionalLong.of(position);
    }

    public Stream<Line> lines() {
        return lines(0);
    }

    /** Returns the lines from a position on, lazily. */
    public Stream<Line> lines(long from) {
        return source.stream(keys -> {
            if (from < 0) {
                throw outOfRange(keys, from);
            }
            return order.keys(keys, from).mapToObj(key -> read(keys, key).orElseThrow());
        });
    }

    /** Adds a last line, and returns its key. */
    public Key append(String text) {
        return source.write(editor ->
                add(editor, order.size(editor.unchecked()), List.of(text)).get(0));
    }

    /** Adds a line that then has this position, and returns its key. */
    public Key insert(long position, String text) {
        return insertAll(position, List.of(text)).get(0);
    }

    /** Adds lines of which the first then has this position, and returns their keys. */
    public List<Key> insertAll(long position, List<String> texts) {
        return source.write(editor -> {
            // Reading the line before is what ties the position to the lines that the caller has seen.
            if (position != 0 && order.keyAt(editor, position - 1) == null) {
                throw outOfRange(editor, position);
            }
            return add(editor, position, texts);
        });
    }

    /** Adds a line after the one with a key, and returns its own. Edits elsewhere in the text do not conflict. */
    public Key insertAfter(Key key, String text) {
        return source.write(editor -> {
            long position = order.positionOf(editor.unchecked(), key.value());
            if (position < 0) {
                throw noLine(key);
            }
            return add(editor, position + 1, List.of(text)).get(0);
        });
    }

    /** Changes the text of the line at a position. */
    public void replace(long position, String text) {
        source.write(editor -> replace(editor, keyAt(editor, position), text));
    }

    public void replace(Key key, String text) {
        source.write(editor -> replace(editor, key, text));
    }

    /** Removes the line at a position. */
    public void delete(long position) {
        source.write(editor -> order.remove(editor, keyAt(editor, position).value()));
    }

    /** Removes the line with a key, and tells whether there was one. */
    public boolean delete(Key key) {
        return source.write(editor -> order.remove(editor, key.value()));
    }

    public void clear() {
        source.write(editor -> {
            order.clear(editor);
            return this;
        });
    }

    private Key keyAt(Keys keys, long position) {
        Long key = order.keyAt(keys, position);
        if (key == null) {
            throw outOfRange(keys, position);
        }
        return new Key(key);
    }

    private Key replace(KeyEditor editor, Key key, String text) {
        if (order.text(key.value()).isEmpty(editor)) {
            throw noLine(key);
        }
        StoredValue.write(editor, order.text(key.value()), text);
        return key;
    }

    private List<Key> add(KeyEditor editor, long position, List<String> texts) {
        List<Long> keys = new ArrayList<>();
        for (String text : texts) {
            long key = editor.nextId(LINE_KEYS);
            StoredValue.write(editor, order.text(key), text);
            keys.add(key);
        }
        order.insert(editor, position, keys);
        return keys.stream().map(Key::new).toList();
    }

    private Optional<Line> read(Keys keys, long key) {
        return Optional.ofNullable(StoredValue.read(keys, order.text(key)))
                .map(text -> new Line(new Key(key), (String) text));
    }

    private IndexOutOfBoundsException outOfRange(Keys keys, long position) {
        return new IndexOutOfBoundsException(
                "The text \"" + name + "\" has " + order.size(keys) + " lines, and so no position " + position + ".");
    }

    private NoSuchElementException noLine(Key key) {
        return new NoSuchElementException("The text \"" + name + "\" has no line with the key " + key.value()
                + ". It was deleted, or belongs to another text.");
    }
}
