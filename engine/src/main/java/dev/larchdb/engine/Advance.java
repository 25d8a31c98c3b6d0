package dev.larchdb.engine;

import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.jdbc.CommitTable;
import dev.larchdb.engine.internal.tree.Graft;
import java.util.ArrayList;
import java.util.List;

/** A private copy of a version that takes in commits from a shared log, and can then become the head. */
final class Advance {
    private record ByReference(Stamp previous, CommitRecord commit) {}

    private final Engine engine;
    private final List<ByReference> byReference = new ArrayList<>(0);
    private Replay replay;

    Advance(Engine engine, Version start) {
        this.engine = engine;
        this.replay = replayFrom(start);
    }

    long number() {
        return replay.stamp().number();
    }

    Version version() {
        return replay.version(replay.stamp());
    }

    /** Takes in those of the commits that it does not have yet. */
    void take(List<LogRecord> records) {
        for (LogRecord record : records) {
            if (record.number() == number() + 1) {
                take(CommitRecord.decode(record));
            }
        }
    }

    void takeAll(CommitTable log) {
        CommitTable.News news;
        do {
            news = log.after(number());
            take(news.commits());
        } while (news.more());
    }

    private void take(CommitRecord commit) {
        CommitRecord.Trees trees = commit.trees();
        if (trees == null) {
            replay.redo(commit);
        } else {
            byReference.add(new ByReference(replay.stamp(), commit));
            replay = replayFrom(new Version(
                    commit.stamp(), Graft.open(trees.after(), version().tree()), new SchemaSlot()));
        }
    }

    /** Tells the past of the commits by reference that were taken in. */
    void noteAnchors() {
        byReference.forEach(step -> engine.past.note(step.previous, step.commit));
    }

    long newlyUnwritten() {
        return replay.newlyUnwritten();
    }

    private Replay replayFrom(Version start) {
        // What a replay spills is covered by the instance's lease.
        return new Replay(engine, start, unused -> {});
    }
}
