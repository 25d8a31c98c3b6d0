package dev.larchdb.engine.internal.space;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the leaves that hold the keys under one prefix, and gives each as what a {@link Decoder} has made of those keys.
 * That is kept with the leaf and weighed in the cache. It never goes out of date, because the leaf never changes.
 *
 * <p>Nothing counts as read until the caller says so. One thread uses an instance.
 */
public interface Leaves<T extends Leaves.Decoded> {
    /** What is made of a leaf's keys. All threads share it, so it must be immutable. */
    interface Decoded {
        /** Estimates the bytes of heap that this keeps alive. */
        int weight();
    }

    interface Decoder<T extends Decoded> {
        /** Returns what some decoder has made of the same keys if it has all that this one needs, and else null. */
        @Nullable
        T reuse(Decoded kept);

        /** Makes what takes the place of whatever has been kept so far. */
        T decode(Stretch keys, @Nullable Decoded kept);
    }

    /** The keys under the prefix in one leaf, of which there may be none. */
    interface Stretch {
        int size();

        /** Returns a buffer whose first {@link #length()} bytes are the key at an index, until the next call. */
        byte[] key(int index);

        int length();

        /** Tells whether the leaf starts with these keys, so that more may lie in the one before. */
        boolean startsLeaf();

        boolean endsLeaf();
    }

    /** Goes to the leaf where the key in the first bytes of a buffer belongs. */
    T at(byte[] key, int length);

    /** As {@link #at}, but returns null if the leaf would first have to be decoded. */
    @Nullable
    T keptAt(byte[] key, int length);

    /** Goes to the next leaf, or returns null if that lies beyond the prefix. The {@link #version()} must be unchanged. */
    @Nullable
    T next();

    /** Returns the {@link Keys#version()}. */
    int version();

    /** Adds to {@link Keys#keysRead()}. */
    void countReads(int keys);

    /** Tells whether a commit will check the ranges that are noted. */
    boolean isChecked();

    /** Counts a range as read, and returns what takes an earlier end for it, once the caller knows how far it got. */
    Consumer<byte[]> noteRead(byte[] from, byte[] to);
}
