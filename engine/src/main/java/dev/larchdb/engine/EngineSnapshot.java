package dev.larchdb.engine;

import dev.larchdb.engine.internal.space.Keys;
import java.time.Instant;

final class EngineSnapshot extends RawItems implements Snapshot {
    private final KeyView keys;

    EngineSnapshot(Engine engine, Pin pin) {
        Version version = pin.version;
        keys = new KeyView(engine, pin, version.tree(), version.schema(), null);
    }

    @Override
    public Keys keys() {
        return keys;
    }

    @Override
    public long commitNumber() {
        return keys.commit();
    }

    @Override
    public Instant time() {
        return keys.engine.past.timeline.corrected(keys.pin.version.stamp()).time();
    }

    @Override
    public void close() {
        keys.pin.close();
    }
}
