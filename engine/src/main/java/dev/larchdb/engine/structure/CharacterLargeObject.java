package dev.larchdb.engine.structure;

import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.structure.internal.NamedPlace;
import dev.larchdb.engine.structure.internal.ObjectPlace;
import dev.larchdb.engine.structure.internal.StoredBytes;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Text of any length, which behaves as a {@link BinaryLargeObject} does. Positions and lengths count {@code char}s, and
 * any sequence of them reads back as it was written.
 */
public final class CharacterLargeObject {
    private final StoredBytes bytes;

    // The mapping calls this too, through a Door.
    private CharacterLargeObject(KeySource source, ObjectPlace place) {
        this.bytes = new StoredBytes(source, place, Character.BYTES);
    }

    public static CharacterLargeObject of(ItemSpace space, Item name) {
        return new CharacterLargeObject(KeySource.of(space), new NamedPlace(Space.CHARACTER_OBJECT, name));
    }

    /** Returns the names of the texts that exist, in order. They are apart from the names of binary objects. */
    public static Stream<Item> names(ItemSpace space) {
        return NamedPlace.names(KeySource.of(space), Space.CHARACTER_OBJECT);
    }

    public boolean exists() {
        return bytes.exists();
    }

    public long length() {
        return bytes.length();
    }

    public Reader reader() {
        return reader(0);
    }

    /** Reads from a position on. Finding it, like skipping, costs O(log n). */
    public Reader reader(long position) {
        return CharPairs.decoding(bytes.read(position));
    }

    /** Empties the text, and writes it anew. */
    public Writer writer() {
        return CharPairs.encoding(bytes.replace());
    }

    /** Writes over the chars from a position on, which may not lie past the end, and keeps those after them. */
    public Writer writer(long position) {
        return CharPairs.encoding(bytes.overwrite(position));
    }

    public Writer appendWriter() {
        return CharPairs.encoding(bytes.append());
    }

    /** Replaces the text. */
    public void set(String text) {
        bytes.set(CharPairs.encode(text.toCharArray(), 0, text.length()));
    }

    /** Replaces the text with all that the reader has and returns its length, or fails and changes nothing. */
    public long copyFrom(Reader in) throws IOException {
        return bytes.copyFrom(CharPairs.encoding(in));
    }

    /** Cuts the text to a length, unless it is shorter. */
    public void truncate(long length) {
        bytes.truncate(length);
    }

    /** Removes the text, and tells whether it existed. */
    public boolean delete() {
        return bytes.delete();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CharacterLargeObject text && bytes.equals(text.bytes);
    }

    @Override
    public int hashCode() {
        return bytes.hashCode();
    }

    @Override
    public String toString() {
        return bytes.place().toString();
    }
}
