package dev.larchdb.engine;

import dev.larchdb.engine.internal.history.Timeline;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.state.KeyView;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Snapshots;
import java.time.Instant;

final class EngineSnapshot extends RawItems implements Snapshot {
    private final KeyView keys;
    private final Pin pin;
    private final Timeline timeline;

    EngineSnapshot(Snapshots snapshots, Timeline timeline, Pin pin) {
        this.keys = new KeyView(snapshots, pin);
        this.pin = pin;
        this.timeline = timeline;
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
        return timeline.corrected(pin.state.stamp()).time();
    }

    @Override
    public void close() {
        pin.close();
    }
}
