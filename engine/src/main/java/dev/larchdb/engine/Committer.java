package dev.larchdb.engine;

import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts commits in their one order.
 *
 * <p>Whichever committing thread finds the lock free leads: it checks and applies all that are waiting, appends them
 * with one sync, and only then shows them to readers. Those that arrive meanwhile form the next group.
 *
 * <p>Waiting, gathering a group and settling it allocate nothing, so nobody is left waiting when the heap runs out.
 */
final class Committer {
    /** A waiter looks for itself this often, in case the stack of the thread that was to wake it ran out. */
    private static final long LOOK_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Engine engine;
    private final Alarm unlinked;

    /** The latest to arrive, from which the others are linked. */
    private final AtomicReference<@Nullable Proposal> waiting = new AtomicReference<>();

    private final ReentrantLock lock = new ReentrantLock();

    // The two ends of the leader's group, in the order of arrival.
    private @Nullable Proposal first;
    private @Nullable Proposal last;

    /** Whether a group has failed since the head was last known to be at the end of the log. */
    private volatile boolean mayBeBehind;

    /** When the append under way began, or 0. */
    private volatile long appendingSince;

    Committer(Engine engine) {
        this.engine = engine;
        unlinked = engine.troubles.alarm("Commits fail, as a class could not be loaded. Restart the application.");
        engine.troubles.watch(this::stall);
    }

    long commit(Proposal proposal) {
        long start = System.nanoTime();
        engine.maintenance.keepPace(proposal.grows());
        if (proposal.changes instanceof Proposal.Staged staged) {
            writeAhead(staged, proposal.grows());
        }
        engine.priority.giveWay();
        await(proposal);
        if (proposal.failure instanceof ConflictException conflict) {
            engine.meters.conflicts.increment();
            conflict.fillInStackTrace();
            throw conflict;
        } else if (proposal.failure instanceof RuntimeException e) {
            throw e;
        } else if (proposal.failure instanceof Error e) {
            if (e instanceof LinkageError) {
                unlinked.raise(e);
            }
            throw e;
        }
        try {
            unlinked.clear();
            engine.meters.commits.increment();
            engine.meters.commitNanos.add(System.nanoTime() - start);
            engine.maintenance.afterCommit(proposal.growth);
        } catch (VirtualMachineError e) {
            // The commit is stored, and its caller must not think otherwise.
        }
        return proposal.number;
    }

    boolean mayBeBehind() {
        return mayBeBehind;
    }

    /** Shows the commits that a failed group has left in the log, as the next commit would. */
    void catchUpIfBehind() {
        if (mayBeBehind) {
            exclusively(() -> {
                engine.membership.catchUp();
                mayBeBehind = false;
                return Boolean.TRUE;
            });
        }
    }

    private @Nullable StorageException stall() {
        long since = appendingSince;
        Duration waited = Duration.ofNanos(since == 0 ? 0 : System.nanoTime() - since);
        return waited.compareTo(engine.options.lease()) > 0
                ? new StorageException("Commits are waiting, as the storage has not answered for " + waited.toSeconds()
                        + " s. Check the disk or the server.")
                : null;
    }

    /** Runs work while no commit is half done. */
    <T> T exclusively(Supplier<T> work) {
        lock.lock();
        try {
            return work.get();
        } finally {
            lock.unlock();
            wakeAWaiter();
        }
    }

    /** Writes most of the pages that a commit by reference needs, so that others need not wait for that. */
    private void writeAhead(Proposal.Staged staged, boolean grows) {
        if (grows) {
            engine.storage.requireRoom();
        }
        try (Pin head = engine.pins.pinHead()) {
            engine.pages.write(staged.tree());
            engine.pages.write(head.version.tree());
            engine.storage.syncPages();
        } catch (DiskFullException e) {
            if (grows) {
                throw e;
            }
        }
    }

    private void await(Proposal proposal) {
        do {
            proposal.next = waiting.get();
        } while (!waiting.compareAndSet(proposal.next, proposal));
        boolean interrupted = false;
        while (!proposal.settled) {
            if (lock.tryLock()) {
                try {
                    if (!proposal.settled) {
                        lead();
                    }
                } finally {
                    lock.unlock();
                    wakeAWaiter();
                }
            } else {
                LockSupport.parkNanos(this, LOOK_NANOS);
                interrupted |= Thread.interrupted();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void wakeAWaiter() {
        Proposal next = waiting.get();
        if (next != null) {
            LockSupport.unpark(next.thread);
        }
    }

    private void lead() {
        try {
            gather();
            try {
                commitGroup();
            } catch (DiskFullException e) {
                // The reserve is free now, for those in the group that shrink the database.
                commitGroup();
            }
        } catch (RuntimeException | Error e) {
            for (Proposal proposal = first; proposal != null; proposal = proposal.next) {
                proposal.failure = e;
            }
            // Among shared instances the log is followed anyway.
            mayBeBehind |= !(e instanceof DiskFullException) && engine.membership instanceof SoleInstance;
        }
        Proposal group = first;
        first = null;
        last = null;
        for (Proposal proposal = group; proposal != null; proposal = proposal.next) {
            proposal.settled = true;
        }
        for (Proposal proposal = group; proposal != null; proposal = proposal.next) {
            if (proposal.thread != Thread.currentThread()) {
                LockSupport.unpark(proposal.thread);
            }
        }
    }

    /** Adds all who wait to the group. */
    private void gather() {
        Proposal latest;
        do {
            latest = waiting.get();
        } while (!waiting.compareAndSet(latest, null));
        Proposal earliest = null;
        for (Proposal proposal = latest; proposal != null; ) {
            Proposal earlier = proposal.next;
            proposal.next = earliest;
            earliest = proposal;
            proposal = earlier;
        }
        if (last == null) {
            first = earliest;
        } else {
            last.next = earliest;
        }
        last = latest == null ? last : latest;
    }

    private void commitGroup() {
        if (!tryToCommit()) {
            try {
                do {
                    engine.membership.catchUp();
                    gather();
                } while (!tryToCommit());
            } finally {
                engine.membership.withdraw();
            }
        }
    }

    /** Settles the group on the head as it is, unless the log has gone past that. */
    private boolean tryToCommit() {
        Version start = engine.head.get();
        Version head = start;
        List<Proposal.Outcome> outcomes = new ArrayList<>(4);
        boolean sync = false;
        for (Proposal proposal = first; proposal != null; proposal = proposal.next) {
            Proposal.Outcome outcome = apply(proposal, head);
            if (outcome != null) {
                outcomes.add(outcome);
                head = outcome.version();
                sync |= proposal.sync;
            }
        }
        if (!outcomes.isEmpty()) {
            if (!append(outcomes, sync)) {
                return false;
            }
            publish(start, outcomes);
        }
        return true;
    }

    /** Returns what a proposal makes of the head, or null if it changes nothing or fails, which harms no other. */
    private Proposal.@Nullable Outcome apply(Proposal proposal, Version head) {
        try {
            proposal.failure = null;
            if (proposal.grows()) {
                engine.storage.requireRoom();
            }
            Proposal.Outcome outcome = proposal.applyTo(head, engine);
            proposal.number =
                    outcome == null ? proposal.baseNumber() : outcome.version().number();
            return outcome;
        } catch (RuntimeException | Error e) {
            proposal.failure = e;
            return null;
        }
    }

    private boolean append(List<Proposal.Outcome> outcomes, boolean sync) {
        long token = ThreadLocalRandom.current().nextLong();
        List<LogRecord> records = new ArrayList<>(outcomes.size());
        for (Proposal.Outcome outcome : outcomes) {
            LogRecord record = outcome.record().toLogRecord(token);
            if (outcome.record().trees() != null) {
                engine.membership.hold(record);
            }
            records.add(record);
        }
        long start = System.nanoTime();
        appendingSince = start;
        try {
            if (!engine.storage.append(records, sync)) {
                return false;
            }
        } finally {
            appendingSince = 0;
        }
        if (sync) {
            engine.meters.synced(start);
        }
        return true;
    }

    private void publish(Version start, List<Proposal.Outcome> outcomes) {
        Version head = start;
        long unwritten = 0;
        for (Proposal.Outcome outcome : outcomes) {
            engine.past.note(head.stamp(), outcome.record());
            head = outcome.version();
            unwritten += outcome.unwritten();
        }
        engine.head.publish(head);
        engine.cache.addUnwritten(unwritten);
    }
}
