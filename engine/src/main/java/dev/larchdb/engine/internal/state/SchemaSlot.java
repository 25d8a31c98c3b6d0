package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps the parsed schema for all states that have the same one. A write to the schema takes a new slot. */
public final class SchemaSlot {
    public static final byte[] FROM = Space.SCHEMA.key().toBytes();
    public static final byte[] TO = Ranges.afterAllStartingWith(FROM);

    private final AtomicReference<@Nullable Object> parsed = new AtomicReference<>();

    public static boolean holds(byte[] key) {
        return key[0] == FROM[0];
    }

    @SuppressWarnings("unchecked") // There is only one parser.
    public <T> T get(Function<Keys, T> parser, Keys keys) {
        Object known = parsed.get();
        if (known != null) {
            return (T) known;
        }
        T fresh = parser.apply(keys.unchecked());
        Object first = parsed.compareAndExchange(null, fresh);
        return first == null ? fresh : (T) first;
    }
}
