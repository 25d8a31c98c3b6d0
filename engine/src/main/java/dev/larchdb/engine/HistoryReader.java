package dev.larchdb.engine;

import dev.larchdb.engine.internal.history.PartialReplay;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.space.KeyHistory;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Snapshots;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Moves a {@link PartialReplay} from commit to commit, and starts a new one where a known state is much nearer. */
final class HistoryReader extends RawItems implements KeyHistory.Reader {
    private final Snapshots snapshots;
    private final RetainedHistory history;
    private final Function<Pin, PartialReplay> replays;
    private @Nullable PartialReplay replay;

    HistoryReader(Snapshots snapshots, RetainedHistory history, Function<Pin, PartialReplay> replays) {
        this.snapshots = snapshots;
        this.history = history;
        this.replays = replays;
    }

    @Override
    public ItemSpace at(long commit) {
        if (replay == null || !replay.isNearer(commit, commit)) {
            Pin nearest = history.moveNear(snapshots.pinLatest(), commit);
            if (replay != null && replay.isNearer(commit, nearest.state.number())) {
                nearest.close();
            } else {
                close();
                replay = replays.apply(nearest);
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
