package dev.larchdb.engine;

import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.internal.history.CommitSearch;
import dev.larchdb.engine.internal.history.PartialReplay;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.history.Timeline;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.membership.Membership;
import dev.larchdb.engine.internal.membership.Roles;
import dev.larchdb.engine.internal.space.Backstage;
import dev.larchdb.engine.internal.space.KeyHistory;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Snapshots;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.transaction.Mode;
import dev.larchdb.engine.internal.transaction.Transactions;
import java.io.Reader;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

final class EngineHistory implements History, KeyHistory<Commit>, Backstage<Transaction> {
    private final TreeStore store;
    private final Snapshots snapshots;
    private final Head head;
    private final RetainedHistory past;
    private final Membership membership;
    private final Transactions transactions;
    private final Roles roles;
    private final LarchOptions options;

    EngineHistory(
            TreeStore store,
            Snapshots snapshots,
            Head head,
            RetainedHistory past,
            Membership membership,
            Transactions transactions,
            Roles roles,
            LarchOptions options) {
        this.store = store;
        this.snapshots = snapshots;
        this.head = head;
        this.past = past;
        this.membership = membership;
        this.transactions = transactions;
        this.roles = roles;
        this.options = options;
    }

    @Override
    public long oldest() {
        return past.oldest().number();
    }

    @Override
    public long latest() {
        return latestStamp().number();
    }

    @Override
    public Snapshot snapshotAt(long commit) {
        return new EngineSnapshot(snapshots, past.timeline, pin(commit));
    }

    @Override
    public Snapshot snapshotAt(Instant time) {
        return snapshotAt(commitAt(time));
    }

    @Override
    public long commitAt(Instant time) {
        long micros = Stamp.microsOf(time);
        Timeline timeline = past.timeline;
        Stamp oldest = timeline.corrected(past.oldest());
        Stamp latest = latestStamp();
        Stamp found = past.log()
                .lastMatching(oldest, latest, stamp -> timeline.corrected(stamp).micros() <= micros);
        long now = Stamp.microsOf(Instant.now());
        // A head that is dated in the future has been there since it was shown, whatever its date.
        boolean afterHead = latest.micros() > now && micros >= now - TimeUnit.NANOSECONDS.toMicros(head.age()) - 1;
        if (afterHead && (micros <= now || timeline.corrected(found).micros() <= now)) {
            return latest.number();
        }
        if (micros < oldest.micros() && oldest.number() > 0) {
            throw past.unavailable("The instant " + time);
        }
        return found.number();
    }

    @Override
    public Commit commit(long number) {
        requireListed(number);
        return new LoggedCommit(store, past, past.log().get(number));
    }

    @Override
    public Stream<Commit> commits(long from, long to) {
        requireListed(from);
        requireListed(to);
        Iterator<CommitRecord> records =
                (from <= to ? past.log().ascending(from, to) : past.log().descending(from, to)).iterator();
        return LazyStream.of(() -> records.hasNext() ? new LoggedCommit(store, past, records.next()) : null);
    }

    @Override
    public Stream<Commit> commitsUnder(List<byte[]> prefixes, long from, long to) {
        requireListed(from);
        requireListed(to);
        CommitSearch search = new CommitSearch(past, head, prefixes, from, to);
        return LazyStream.of(search::next).map(record -> new LoggedCommit(store, past, record));
    }

    @Override
    public Reader reader() {
        return new HistoryReader(snapshots, past, pin -> new PartialReplay(store, snapshots, past, head, pin));
    }

    @Override
    public long recordsRead() {
        return past.recordsRead.sum();
    }

    @Override
    public Changes diff(long from, long to) {
        Pin after = pin(to);
        try {
            return new TreeChanges(pin(from), after);
        } catch (RuntimeException | Error e) {
            after.close();
            throw e;
        }
    }

    @Override
    public ChangeFeed feed(long afterCommit) {
        if (afterCommit < oldest() || afterCommit > latest()) {
            throw past.unavailable(afterCommit);
        }
        return new Feed(afterCommit);
    }

    @Override
    public Transaction beginWithoutTurn() {
        return begin(options.readOnly());
    }

    @Override
    public Transaction beginTrial() {
        return begin(false);
    }

    @Override
    public boolean takeRole(String name, Object holder) {
        return roles.take(name, holder);
    }

    @Override
    public void leaveRole(String name, Object holder) {
        roles.leave(name, holder);
    }

    private Transaction begin(boolean readOnly) {
        Mode mode = new Mode(true, true, readOnly, false, TimeUnit.NANOSECONDS.convert(options.lockTimeout()));
        return new EngineTransaction(transactions.begin(mode, null), options.durability() == Durability.SYNC);
    }

    private Pin pin(long commit) {
        return past.moveTo(snapshots.pinLatest(), commit);
    }

    private Stamp latestStamp() {
        try (Pin pin = snapshots.pinLatest()) {
            return pin.state.stamp();
        }
    }

    private void requireListed(long commit) {
        if (commit <= oldest() || commit > latest()) {
            throw past.unavailable(commit);
        }
    }

    private final class Feed implements ChangeFeed {
        private long position;
        private Iterator<CommitRecord> known = Collections.emptyIterator();
        private int losses = membership.losses();

        /** The commit at the position, which tells it from another that gets its number after a loss. */
        private @Nullable Stamp given;

        Feed(long position) {
            this.position = position;
            this.given = options.isShared() ? stampOf(position) : null;
        }

        @Override
        public Optional<Commit> poll(Duration timeout) {
            while (true) {
                CommitRecord record = hasMetALoss() ? null : next(timeout);
                if (hasMetALoss()) {
                    startAgain();
                } else if (record == null) {
                    return Optional.empty();
                } else {
                    given = record.stamp();
                    position = given.number();
                    return Optional.of(new LoggedCommit(store, past, record));
                }
            }
        }

        private boolean hasMetALoss() {
            return losses != membership.losses();
        }

        private void startAgain() {
            int now = membership.losses();
            known = Collections.emptyIterator();
            if (position > latest() || !stampOf(position).equals(given)) {
                throw new HistoryUnavailableException("The server has lost commit " + position + ", which this feed had"
                        + " reached, and perhaps some before it. Rebuild what was made from the feed from a snapshot,"
                        + " and follow a new feed from there.");
            }
            losses = now;
        }

        private Stamp stampOf(long commit) {
            Stamp oldest = past.oldest();
            return commit == oldest.number() ? oldest : past.log().get(commit).stamp();
        }

        private @Nullable CommitRecord next(Duration timeout) {
            if (!known.hasNext()) {
                head.awaitAfter(position, TimeUnit.NANOSECONDS.convert(timeout));
                long latest = latest();
                if (latest <= position) {
                    return null;
                }
                boolean async = options.durability() == Durability.ASYNC;
                if (!options.readOnly() && (async || store.storage().trouble() == null)) {
                    // A commit that a power loss could still take back must not be acted on.
                    store.storage().syncLog();
                }
                known = past.log().ascending(position + 1, latest).iterator();
            }
            if (position < oldest()) {
                throw past.unavailable(position + 1);
            }
            Iterator<CommitRecord> records = known;
            known = Collections.emptyIterator();
            CommitRecord record = records.next();
            known = records;
            return record;
        }

        @Override
        public long position() {
            return position;
        }
    }
}
