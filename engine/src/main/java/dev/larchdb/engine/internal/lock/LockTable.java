package dev.larchdb.engine.internal.lock;

import dev.larchdb.engine.internal.state.Lifecycle;
import dev.larchdb.engine.internal.state.Meters;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Named locks, shared or exclusive, which are granted in the order of asking.
 *
 * <p>A deadlock is found when the wait that would close it begins. The search follows threads and not only owners, so it
 * also finds a thread that waits for a transaction that it has suspended.
 */
@SuppressWarnings("ReferenceEquality") // Owners and threads are what they are.
public final class LockTable {
    private final ReentrantLock mutex = new ReentrantLock();
    private final Map<LockName, Entry> entries = new ConcurrentHashMap<>();
    private final Map<Thread, Waiter> waiters = new HashMap<>();
    private final Vigil vigil = new Vigil();
    private final Meters meters;
    private volatile boolean idle = true;
    private volatile boolean closed;

    /** How a request ended. */
    public enum Outcome {
        GRANTED,
        DEADLOCK,
        TIMEOUT,
        INTERRUPTED
    }

    /** One lock, which is in the table for as long as it is held. */
    static final class Entry {
        private final LockName name;
        private final List<LockOwner> holders = new ArrayList<>(1);
        private final ArrayDeque<Waiter> queue = new ArrayDeque<>(0);
        private volatile @Nullable LockOwner sole;

        private Entry(LockName name) {
            this.name = name;
        }

        private boolean admits(LockOwner owner, boolean exclusive) {
            return exclusive ? holders.isEmpty() || (holders.size() == 1 && holders.get(0) == owner) : sole == null;
        }

        private void grant(LockOwner owner, boolean exclusive) {
            if (!holders.contains(owner)) {
                owner.held.add(this);
                holders.add(owner);
            }
            if (exclusive) {
                sole = owner;
            }
        }

        private boolean isHeldOn(Thread thread) {
            for (LockOwner holder : holders) {
                if (holder.thread == thread) {
                    return true;
                }
            }
            return false;
        }
    }

    private static final class Waiter {
        final LockOwner owner;
        final Entry entry;
        final boolean exclusive;
        final boolean optional;
        volatile @Nullable Outcome outcome;

        /** Whether it has been told to stay awake, as nobody stands before it in its queue any more. */
        volatile boolean next;

        Waiter(LockOwner owner, Entry entry, boolean exclusive, boolean optional) {
            this.owner = owner;
            this.entry = entry;
            this.exclusive = exclusive;
            this.optional = optional;
        }
    }

    public LockTable(Meters meters) {
        this.meters = meters;
    }

    /** Tells, with one read, that no lock is held. */
    public boolean isIdle() {
        return idle;
    }

    /** Returns who holds a lock exclusively, if anybody does. It never waits. */
    public @Nullable LockOwner holder(LockName name) {
        Entry entry = entries.get(name);
        return entry == null ? null : entry.sole;
    }

    /** Returns the names of the locks that are held, as a view that follows the table. */
    public Set<LockName> names() {
        return entries.keySet();
    }

    /** Takes a lock, or waits for it for some time. An interrupt ends the wait, and stays set. */
    public Outcome acquire(LockOwner owner, LockName name, boolean exclusive, long nanos) {
        return acquire(owner, name, exclusive, nanos, false);
    }

    /** Waits for a lock that the owner can do without: past any interrupt, but not where that would deadlock another. */
    public Outcome acquireIfPossible(LockOwner owner, LockName name, boolean exclusive, long nanos) {
        return acquire(owner, name, exclusive, nanos, true);
    }

    /** Tells whether anybody waits for one of an owner's locks. */
    public boolean isAwaited(LockOwner owner) {
        mutex.lock();
        try {
            return !waiters.isEmpty() && owner.held.stream().anyMatch(entry -> !entry.queue.isEmpty());
        } finally {
            mutex.unlock();
        }
    }

    public void release(LockOwner owner, LockName name) {
        mutex.lock();
        try {
            Entry entry = entries.get(name);
            if (entry != null && owner.held.remove(entry)) {
                leave(owner, entry);
            }
        } finally {
            mutex.unlock();
        }
    }

    /** Releases all of an owner's locks. It costs nothing if there are none. */
    public void releaseAll(LockOwner owner) {
        if (!owner.held.isEmpty()) {
            mutex.lock();
            try {
                while (!owner.held.isEmpty()) {
                    leave(owner, owner.held.remove(owner.held.size() - 1));
                }
            } finally {
                mutex.unlock();
            }
        }
    }

    /** Ends every wait, now and from now on, with the error of a closed database. */
    public void close() {
        closed = true;
        mutex.lock();
        try {
            waiters.keySet().forEach(LockSupport::unpark);
        } finally {
            mutex.unlock();
        }
    }

    private Outcome acquire(LockOwner owner, LockName name, boolean exclusive, long nanos, boolean optional) {
        Waiter waiter;
        mutex.lock();
        try {
            owner.thread = Thread.currentThread();
            idle = false;
            Entry entry = entries.computeIfAbsent(name, Entry::new);
            // Those in the queue wait for this thread, so it must not wait for them.
            boolean inside = entry.isHeldOn(owner.thread);
            if (entry.sole == owner || ((inside || entry.queue.isEmpty()) && entry.admits(owner, exclusive))) {
                entry.grant(owner, exclusive);
                return Outcome.GRANTED;
            }
            waiter = new Waiter(owner, entry, exclusive, optional);
            if (nanos <= 0) {
                return Outcome.TIMEOUT;
            } else if (!breakDeadlocks(waiter)) {
                return Outcome.DEADLOCK;
            }
            waiters.put(owner.thread, waiter);
            if (inside) {
                entry.queue.addFirst(waiter);
            } else {
                entry.queue.addLast(waiter);
            }
            admitWaiters(entry);
        } finally {
            mutex.unlock();
        }
        return await(waiter, nanos);
    }

    private Outcome await(Waiter waiter, long nanos) {
        long start = System.nanoTime();
        boolean interrupted = Thread.interrupted();
        long waited = 0;
        boolean stayedAwake = false;
        while (waiter.outcome == null && waited < nanos && !closed && (waiter.optional || !interrupted)) {
            if (waiter.next && !stayedAwake) {
                stayedAwake = true;
                vigil.keep(() -> waiter.outcome != null);
            } else {
                LockSupport.parkNanos(this, nanos - waited);
            }
            interrupted |= Thread.interrupted();
            waited = System.nanoTime() - start;
        }
        if (waiter.outcome == null) {
            mutex.lock();
            try {
                if (waiter.outcome == null) {
                    dismiss(waiter, waited < nanos ? Outcome.INTERRUPTED : Outcome.TIMEOUT);
                }
            } finally {
                mutex.unlock();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (closed) {
            throw Lifecycle.closed();
        }
        if (!waiter.optional) {
            meters.waited(waited);
        }
        return Objects.requireNonNull(waiter.outcome);
    }

    /** Tells whether a new wait can end, after sending away those in its way who can do without their lock. */
    private boolean breakDeadlocks(Waiter request) {
        List<Waiter> cycle = new ArrayList<>();
        while (leadsTo(request.owner.thread, request, cycle, new HashSet<>())) {
            Waiter victim =
                    cycle.stream().filter(each -> each.optional).findFirst().orElse(request);
            if (victim == request) {
                return false;
            }
            dismiss(victim, Outcome.DEADLOCK);
            cycle.clear();
        }
        return true;
    }

    /** Tells whether a waiter waits for a thread. Those before it in its queue wait for the same holders, and add nothing. */
    private boolean leadsTo(Thread thread, Waiter waiter, List<Waiter> path, Set<Thread> seen) {
        path.add(waiter);
        for (LockOwner holder : waiter.entry.holders) {
            if (holder != waiter.owner && seen.add(holder.thread)) {
                Waiter next = waiters.get(holder.thread);
                if (holder.thread == thread || (next != null && leadsTo(thread, next, path, seen))) {
                    return true;
                }
            }
        }
        path.remove(path.size() - 1);
        return false;
    }

    private void dismiss(Waiter waiter, Outcome why) {
        waiter.entry.queue.remove(waiter);
        end(waiter, why);
        admitWaiters(waiter.entry);
    }

    private void leave(LockOwner owner, Entry entry) {
        entry.holders.remove(owner);
        entry.sole = null;
        admitWaiters(entry);
        if (entry.holders.isEmpty()) {
            entries.remove(entry.name);
            idle = entries.isEmpty();
        }
    }

    private void admitWaiters(Entry entry) {
        for (Waiter next = entry.queue.peek();
                next != null && entry.admits(next.owner, next.exclusive);
                next = entry.queue.peek()) {
            entry.grant(next.owner, next.exclusive);
            entry.queue.remove();
            end(next, Outcome.GRANTED);
        }
        Waiter first = entry.queue.peek();
        if (first != null && !first.next && vigil.isWorthwhile()) {
            first.next = true;
            wake(first.owner.thread);
        }
    }

    private void end(Waiter waiter, Outcome outcome) {
        Thread thread = waiter.owner.thread;
        waiters.remove(thread);
        waiter.outcome = outcome;
        wake(thread);
    }

    private static void wake(Thread thread) {
        if (thread != Thread.currentThread()) {
            LockSupport.unpark(thread);
        }
    }
}
