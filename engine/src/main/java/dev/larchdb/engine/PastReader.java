package dev.larchdb.engine;

import dev.larchdb.engine.internal.space.KeyHistory;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Moves a {@link PartialReplay} from commit to commit, and starts a new one where a known version is much nearer. */
final class PastReader extends RawItems implements KeyHistory.Reader {
    private final Engine engine;
    private @Nullable PartialReplay replay;

    PastReader(Engine engine) {
        this.engine = engine;
    }

    @Override
    public ItemSpace at(long commit) {
        if (replay == null || !replay.isNearer(commit, commit)) {
            Pin nearest = engine.past.pinNear(commit);
            if (replay != null && replay.isNearer(commit, nearest.version.number())) {
                nearest.close();
            } else {
                close();
                replay = new PartialReplay(engine, nearest);
            }
        }
        Objects.requireNonNull(replay).moveTo(commit);
        return this;
    }

    @Override
    public Keys keys() {
        return Objects.requireNonNull(replay, "The reader of the past is closed.");
    }

    @Override
    public void close() {
        if (replay != null) {
            replay.close();
            replay = null;
        }
    }
}
