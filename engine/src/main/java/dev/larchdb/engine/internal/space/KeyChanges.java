package dev.larchdb.engine.internal.space;

import java.util.stream.Stream;

/** The keys that differ between two states of the database. The public {@code Changes} can be cast to this. */
public interface KeyChanges {
    /** Returns the keys in a range that were added or removed, ascending and lazily. */
    Stream<KeyChange> keyChanges(byte[] from, byte[] to);

    /** One key that was added or removed. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record KeyChange(byte[] key, boolean added) {}
}
