package dev.larchdb.engine;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps the parsed schema for all states that have the same one. A write to the schema takes a new slot. */
final class SchemaSlot {
    static final byte[] FROM = Space.SCHEMA.key().toBytes();
    static final byte[] TO = {(byte) (Space.SCHEMA.tag() + 1)};

    private final AtomicReference<@Nullable Object> parsed = new AtomicReference<>();

    static boolean holds(byte[] key) {
        return key[0] == FROM[0];
    }

    @SuppressWarnings("unchecked") // There is only one parser.
    <T> T get(Function<Keys, T> parser, Keys keys) {
        Object known = parsed.get();
        if (known != null) {
            return (T) known;
        }
        T fresh = parser.apply(keys.unchecked());
        Object first = parsed.compareAndExchange(null, fresh);
        return first == null ? fresh : (T) first;
    }
}
