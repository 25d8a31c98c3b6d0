package dev.larchdb.engine.internal.replica.restore;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.replica.form.Base;
import dev.larchdb.engine.internal.replica.form.CommitRun;
import dev.larchdb.engine.internal.replica.form.Journal;
import dev.larchdb.engine.internal.replica.form.ObjectNames;
import dev.larchdb.engine.internal.replica.form.ReplicaIndex;
import dev.larchdb.engine.internal.replica.form.RestorePoint;
import dev.larchdb.engine.internal.replica.form.Stretch;
import dev.larchdb.engine.internal.replica.journal.JournalReading;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.seal.Sealer;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the log and the bases of a replica, whose owner may meanwhile move commits into other objects. */
public final class ReplicaReader {
    final ReplicaObjects objects;
    final ReplicaIndex index;
    final Seal seal;
    private final @Nullable DamagedDatabaseException damage;
    private Journal newest;

    /** Throws unless the replica holds a database that the keys open. */
    public ReplicaReader(ReplicaObjects objects, JournalReading reading, Credentials credentials) {
        this.objects = objects;
        this.newest = reading.journal();
        this.index = newest.index();
        this.damage = reading.damage();
        if (index.points().isEmpty()) {
            throw reading.whole().claims().commit() == 0
                    ? new StorageException("There is no Larch database in " + objects.url() + ". Check the URL.")
                    : new StorageException("The first copy of a database into the replica " + objects.url()
                            + " was never finished, so nothing can be restored from it. Start that database again."
                            + " If it is lost, restore a backup, or empty the replica to begin anew.");
        }
        this.seal = credentials.unlock("the replica " + objects.url(), index.keys());
    }

    /** Returns the newest commit that can be restored. */
    public long newestCommit() {
        return index.tip().commit();
    }

    public Instant newestTime() {
        return new Stamp(newestCommit(), index.tip().micros(), 0).time();
    }

    /** Returns why later commits cannot be, if there are any. */
    public @Nullable DamagedDatabaseException damage() {
        return damage;
    }

    /** Returns the restore point that serves the newest commit. */
    public RestorePoint newest() {
        return index.points().get(index.points().size() - 1);
    }

    public RestorePoint serving(long commit) {
        return lastThat(point -> point.after() < commit);
    }

    public RestorePoint serving(Instant time) {
        return lastThat(point -> point.afterMicros() < Stamp.microsOf(time));
    }

    private RestorePoint lastThat(Predicate<RestorePoint> test) {
        return index.points().stream()
                .reduce((found, later) -> test.test(later) ? later : found)
                .orElseThrow();
    }

    Checkpoint checkpointOf(RestorePoint point, Base base) {
        byte[] plain = seal.open(Sealer.Kind.CHECKPOINT, point.checkpoint(), base.checkpoint());
        if (plain == null) {
            throw objects.damage(point.base(), Seal.BROKEN);
        }
        return Checkpoint.decode(plain);
    }

    /** Returns the first commit of the log that goes with a checkpoint: as much of its history as the replica has. */
    long firstCommit(RestorePoint point, Checkpoint checkpoint) {
        long first = Math.max(
                index.wholeUpTo(index.endOf(point)), checkpoint.oldest().number() + 1);
        if (first > checkpoint.latest().number() + 1) {
            throw missing(first - 1);
        }
        return first;
    }

    /** Gives the commits from one to another, in batches. */
    void readLog(long first, long last, Consumer<List<LogRecord>> taker) {
        AtomicLong next = new AtomicLong(first);
        while (next.get() <= last) {
            try {
                readOn(next, last, taker);
            } catch (DamagedDatabaseException e) {
                if (!hasMovedOn()) {
                    throw e;
                }
            }
        }
    }

    /** Tells whether the owner has written an index since the last look, after which it deletes objects. */
    boolean hasMovedOn() {
        Journal now = JournalReading.of(objects).journal();
        boolean moved = now.indexSlot() > newest.indexSlot();
        newest = moved ? now : newest;
        return moved;
    }

    private void readOn(AtomicLong next, long last, Consumer<List<LogRecord>> taker) {
        List<Stretch> stretches = newest.index().log().stream()
                .filter(stretch -> stretch.last() >= next.get() && stretch.first() <= last)
                .toList();
        objects.fetch(stretches, Stretch::object, Stretch::bytes, (stretch, bytes) -> {
            List<LogRecord> commits = objects.decode(stretch.object(), bytes, CommitRun::decode).commits().stream()
                    .filter(commit -> commit.number() >= next.get() && commit.number() <= last)
                    .toList();
            if (commits.isEmpty() || commits.get(0).number() != next.get()) {
                return false;
            }
            taker.accept(commits);
            return next.addAndGet(commits.size()) <= last;
        });
        if (next.get() <= last) {
            throw missing(next.get());
        }
    }

    private DamagedDatabaseException missing(long commit) {
        return objects.damage(ObjectNames.JOURNAL, "no object holds commit " + commit);
    }
}
