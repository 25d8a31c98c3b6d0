package dev.larchdb.engine.structure;

import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.structure.internal.NamedPlace;
import dev.larchdb.engine.structure.internal.ObjectPlace;
import dev.larchdb.engine.structure.internal.StoredBytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bytes of any length that are read and written like a file, in bounded memory, and appear with their commit.
 *
 * <p>An object that does not exist reads as empty. An input stream keeps the content that it was opened on. An output
 * stream buffers until it is flushed or closed, and the commit closes it. An instance only names its object, and two
 * that name the same one are equal.
 */
public final class BinaryLargeObject {
    private final StoredBytes bytes;

    // The mapping calls this too, through a Door.
    private BinaryLargeObject(KeySource source, ObjectPlace place) {
        this.bytes = new StoredBytes(source, place, 1);
    }

    public static BinaryLargeObject of(ItemSpace space, Item name) {
        return new BinaryLargeObject(KeySource.of(space), new NamedPlace(Space.BINARY_OBJECT, name));
    }

    /** Returns the names of the objects that exist, in order. Those that belong to entities have no name. */
    public static Stream<Item> names(ItemSpace space) {
        return NamedPlace.names(KeySource.of(space), Space.BINARY_OBJECT);
    }

    /** Tells whether the object has been written and not deleted. An empty one exists. */
    public boolean exists() {
        return bytes.exists();
    }

    public long length() {
        return bytes.length();
    }

    public InputStream inputStream() {
        return inputStream(0);
    }

    /** Reads from a position on. Finding it, like skipping, costs O(log n). */
    public InputStream inputStream(long position) {
        return bytes.read(position);
    }

    /** Empties the object, and writes it anew. */
    public OutputStream outputStream() {
        return bytes.replace();
    }

    /** Writes over the bytes from a position on, which may not lie past the end, and keeps those after them. */
    public OutputStream outputStream(long position) {
        return bytes.overwrite(position);
    }

    public OutputStream appendStream() {
        return bytes.append();
    }

    /** Replaces the content. */
    public void set(byte[] content) {
        bytes.set(content);
    }

    /** Replaces the content with all that the stream has and returns its length, or fails and changes nothing. */
    public long copyFrom(InputStream in) throws IOException {
        return bytes.copyFrom(in);
    }

    /** Cuts the object to a length, unless it is shorter. */
    public void truncate(long length) {
        bytes.truncate(length);
    }

    /** Removes the object, and tells whether it existed. */
    public boolean delete() {
        return bytes.delete();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BinaryLargeObject object && bytes.equals(object.bytes);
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
