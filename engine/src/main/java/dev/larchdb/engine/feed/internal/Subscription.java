package dev.larchdb.engine.feed.internal;

import dev.larchdb.engine.ChangeFeed;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.history.Positions;
import dev.larchdb.engine.internal.history.Positions.Position;
import dev.larchdb.engine.internal.space.Backstage;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Pending;
import dev.larchdb.engine.internal.space.Ranges;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Gives a receiver the commits after its stored position, in order and at least once. It is for one thread.
 *
 * <p>What the receiver writes commits together with the position, and only if that is still the one it started from. Such a
 * commit is not given back to it, and a commit of nothing but a position never causes another. So a database comes to rest.
 */
public final class Subscription implements AutoCloseable {

    private static final int MAX_NAME = 200;
    private static final int MAX_BATCH = 128;
    private static final long MAX_BATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** How often the position is stored while commits pass that the receiver does not want. */
    private static final long IDLE_STORE_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** Another holder of the name has moved the position, or it has been forgotten. */
    private static final class Moved extends RuntimeException {
        Moved() {
            super(null, null, false, false);
        }
    }

    private final LarchDatabase db;
    private final History history;
    private final Backstage<Transaction> backstage;
    private final String name;
    private final byte[] ownKeys;
    private final Receiver receiver;
    private @Nullable ChangeFeed feed;
    private volatile long reached = Long.MAX_VALUE;
    private long stored;
    private long storedAt = System.nanoTime();
    private boolean passedData;
    private int batch = 1;

    @SuppressWarnings("unchecked")
    public Subscription(LarchDatabase db, String name, Receiver receiver) {
        if (name.isBlank() || name.length() > MAX_NAME || name.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("A listener's name needs 1 to " + MAX_NAME
                    + " characters and no control characters, but got " + Display.value(name) + ".");
        }
        this.db = db;
        this.history = db.history();
        this.backstage = (Backstage<Transaction>) history;
        this.name = name;
        this.ownKeys = Positions.prefix(name);
        this.receiver = receiver;
    }

    /** Gives a name that has no position one at the present. Every later commit will then be kept for it. */
    public void register() {
        // In two steps, since history could be let go between reading the latest number and storing it.
        while (storedPosition().orElse(Positions.NEW) == Positions.NEW) {
            try (Transaction transaction = backstage.beginWithoutTurn()) {
                KeyEditor keys = KeyEditor.of(transaction);
                Optional<Position> present = Positions.of(keys, name);
                if (present.isEmpty() || present.get().commit() == Positions.NEW) {
                    Positions.store(keys, new Position(name, present.isEmpty() ? Positions.NEW : keys.commit(), true));
                    transaction.setNote(note());
                    transaction.commit();
                }
            } catch (ConflictException anotherInstanceCameFirst) {
                // Its position serves this one too.
            }
        }
    }

    /**
     * Waits for commits up to the timeout, and has the receiver handle some of them. After a failure the next call starts again
     * at the stored position.
     *
     * @return false if another holder of the name is at work, here or on another instance
     */
    public boolean advance(Duration timeout) {
        try {
            if (feed == null && !leads()) {
                return false;
            }
            ChangeFeed open = feed != null ? feed : resume();
            feed = open;
            reached = open.position();
            Commit first = nextWanted(open, timeout, open.position() + MAX_BATCH);
            if (first != null && !leads()) {
                return false;
            } else if (first != null) {
                deliver(open, first);
            } else if (passedData && System.nanoTime() - storedAt > IDLE_STORE_NANOS) {
                storeAlone(open.position());
            }
        } catch (Moved e) {
            feed = null;
        } catch (RuntimeException | Error e) {
            feed = null;
            batch = 1;
            throw e;
        }
        return true;
    }

    /** Returns, on any thread, how many commits have come since the last one that was dealt with here. */
    public long lag() {
        return Math.max(0, history.latest() - reached);
    }

    /** Stores how far it has come, and lets another holder of the name go on. */
    @Override
    public void close() {
        try {
            if (feed != null && passedData) {
                storeAlone(feed.position());
            }
        } catch (Moved | ConflictException e) {
            // Whoever has moved it is further on.
        } finally {
            feed = null;
            backstage.leaveRole(name, this);
        }
    }

    private boolean leads() {
        boolean leads = backstage.takeRole(name, this);
        if (!leads) {
            feed = null;
            reached = Long.MAX_VALUE;
        }
        return leads;
    }

    private ChangeFeed resume() {
        register();
        stored = storedPosition().orElseThrow(Moved::new);
        passedData = false;
        long oldest = history.oldest();
        // A position is stored by a later commit, unless it was copied from another database, whose copy is commit 1.
        boolean foreign = stored == Positions.LOST || stored >= history.latest();
        long start = Math.max(oldest, foreign ? 1 : stored);
        if (foreign || (stored < oldest && !areOnlyPositionsUpTo(oldest))) {
            transact(base -> {
                receiver.missed(start);
                return start;
            });
        }
        return history.feed(start);
    }

    /** Tells whether the commits from the stored position to one that has been let go were all for listeners' positions. */
    private boolean areOnlyPositionsUpTo(long commit) {
        try (Snapshot then = history.snapshotAt(commit)) {
            // Each of these was stored by a commit of its own in that range.
            long known = Positions.all(Keys.of(then)).stream()
                    .filter(position -> position.commit() >= stored
                            && (position.alone() || position.name().equals(name)))
                    .count();
            return known >= commit - stored;
        }
    }

    private @Nullable Commit nextWanted(ChangeFeed open, Duration timeout, long last) {
        for (Duration wait = timeout; open.position() < last; wait = Duration.ZERO) {
            Commit commit = open.poll(wait).orElse(null);
            if (commit == null) {
                break;
            }
            KeyChanges changes = (KeyChanges) commit.changes();
            boolean own = touches(changes, ownKeys, Ranges.end(ownKeys));
            boolean data = hasData(changes);
            if (data && !own && receiver.wants(commit)) {
                return commit;
            }
            passedData |= data || (!own && isRegistration(changes));
        }
        return null;
    }

    /** Commits that are waiting share a transaction, and so a sync. After a failure they come one by one at first. */
    private void deliver(ChangeFeed open, Commit first) {
        long began = System.nanoTime();
        transact(base -> {
            Commit commit = first;
            for (int count = 1; commit != null; count++) {
                receiver.receive(commit);
                boolean full = count == batch || System.nanoTime() - began > MAX_BATCH_NANOS;
                commit = full ? null : nextWanted(open, Duration.ZERO, base);
            }
            return open.position();
        });
        batch = Math.min(MAX_BATCH, 2 * batch);
    }

    /** Runs work that is given the commit that its transaction reads, and stores the position that it returns. */
    private void transact(LongUnaryOperator work) {
        AtomicLong end = new AtomicLong();
        AtomicBoolean together = new AtomicBoolean();
        try (Transaction transaction = backstage.beginWithoutTurn()) {
            KeyEditor keys = begin(transaction);
            receiver.transact(transaction, () -> {
                end.set(work.applyAsLong(keys.commit()));
                keys.beforeCommit(() -> {
                    // A transaction that only reads cannot lose a conflict, so the position does not make it write.
                    if (!Pending.of(keys).isEmpty()) {
                        Positions.store(keys, new Position(name, end.get(), false));
                        together.set(true);
                    }
                });
            });
        }
        if (together.get()) {
            noteStored(end.get());
        } else {
            storeAlone(end.get());
        }
    }

    private void storeAlone(long position) {
        try (Transaction transaction = backstage.beginWithoutTurn()) {
            Positions.store(begin(transaction), new Position(name, position, true));
            transaction.commit();
        }
        noteStored(position);
    }

    private KeyEditor begin(Transaction transaction) {
        KeyEditor keys = KeyEditor.of(transaction);
        if (Positions.of(keys, name)
                .filter(position -> position.commit() == stored)
                .isEmpty()) {
            throw new Moved();
        }
        transaction.setNote(note());
        return keys;
    }

    private void noteStored(long position) {
        stored = position;
        storedAt = System.nanoTime();
        passedData = false;
    }

    private Optional<Long> storedPosition() {
        return db.read(snapshot -> Positions.of(Keys.of(snapshot), name)).map(Position::commit);
    }

    private String note() {
        return "Listener " + name;
    }

    private static boolean hasData(KeyChanges changes) {
        return touches(changes, Ranges.FIRST_KEY, Positions.FROM) || touches(changes, Positions.TO, Ranges.END_OF_KEYS);
    }

    /** Tells whether a position came or went, and did not just move. */
    private static boolean isRegistration(KeyChanges changes) {
        return changes.keyChanges(Positions.FROM, Positions.TO).count() == 1;
    }

    private static boolean touches(KeyChanges changes, byte[] from, byte[] to) {
        return changes.keyChanges(from, to).findAny().isPresent();
    }
}
