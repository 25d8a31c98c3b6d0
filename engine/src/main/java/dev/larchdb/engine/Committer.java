package dev.larchdb.engine;

import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * Puts commits in their one order.
 *
 * <p>Whichever committing thread finds the lock free leads: it checks and applies all that are waiting, appends them
 * with one sync, and only then shows them to readers. Those that arrive meanwhile form the next group.
 */
final class Committer {
    private final Engine engine;

    private final Queue<Proposal> waiting = new ConcurrentLinkedQueue<>();
    private final ReentrantLock lock = new ReentrantLock();

    Committer(Engine engine) {
        this.engine = engine;
    }

    long commit(Proposal proposal) {
        long start = System.nanoTime();
        engine.maintenance.keepPace(proposal.grows);
        if (proposal.changes instanceof Proposal.Staged staged) {
            writeAhead(staged, proposal.grows);
        }
        engine.priority.giveWay();
        waiting.add(proposal);
        await(proposal);
        if (proposal.failure instanceof ConflictException conflict) {
            engine.meters.conflicts.increment();
            conflict.fillInStackTrace();
            throw conflict;
        } else if (proposal.failure instanceof RuntimeException e) {
            throw e;
        } else if (proposal.failure instanceof Error e) {
            throw e;
        }
        engine.meters.commits.increment();
        engine.meters.commitNanos.add(System.nanoTime() - start);
        engine.maintenance.afterCommit(proposal.grows);
        return proposal.number;
    }

    /** Runs work while no commit is half done. */
    <T> T exclusively(Supplier<T> work) {
        lock.lock();
        try {
            return work.get();
        } finally {
            handOver();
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
        boolean interrupted = false;
        while (!proposal.settled) {
            if (lock.tryLock()) {
                try {
                    if (!proposal.settled) {
                        lead();
                    }
                } finally {
                    handOver();
                }
            } else {
                LockSupport.park(this);
                interrupted |= Thread.interrupted();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void handOver() {
        lock.unlock();
        Proposal next = waiting.peek();
        if (next != null) {
            LockSupport.unpark(next.thread);
        }
    }

    private void lead() {
        List<Proposal> group = new ArrayList<>(4);
        try {
            gather(group);
            try {
                commit(group);
            } catch (DiskFullException e) {
                // The reserve is free now, for those in the group that shrink the database.
                commit(group);
            }
        } catch (RuntimeException | Error e) {
            for (Proposal proposal : group) {
                proposal.failure = e;
            }
        } finally {
            for (Proposal proposal : group) {
                proposal.settled = true;
                if (proposal.thread != Thread.currentThread()) {
                    LockSupport.unpark(proposal.thread);
                }
            }
        }
    }

    private void gather(List<Proposal> group) {
        for (Proposal next = waiting.peek(); next != null; next = waiting.peek()) {
            group.add(next);
            waiting.remove();
        }
    }

    private void commit(List<Proposal> group) {
        if (!tryToCommit(group)) {
            try {
                do {
                    engine.membership.catchUp();
                    gather(group);
                } while (!tryToCommit(group));
            } finally {
                engine.membership.withdraw();
            }
        }
    }

    /** Settles a group on the head as it is, unless another instance has appended first. */
    private boolean tryToCommit(List<Proposal> group) {
        Version start = engine.head.get();
        Version head = start;
        List<Proposal.Outcome> outcomes = new ArrayList<>(group.size());
        boolean sync = false;
        for (Proposal proposal : group) {
            try {
                proposal.failure = null;
                if (proposal.grows) {
                    engine.storage.requireRoom();
                }
                Proposal.Outcome outcome = proposal.applyTo(head, engine);
                proposal.number = outcome == null
                        ? proposal.baseNumber()
                        : outcome.version().number();
                if (outcome != null) {
                    outcomes.add(outcome);
                    head = outcome.version();
                    sync |= proposal.sync;
                }
            } catch (RuntimeException e) {
                proposal.failure = e;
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
        long start = sync ? System.nanoTime() : 0;
        if (!engine.storage.append(records, sync)) {
            return false;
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
