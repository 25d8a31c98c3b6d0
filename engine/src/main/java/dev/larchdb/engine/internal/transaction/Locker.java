package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.internal.commit.Collision;
import dev.larchdb.engine.internal.commit.LockGate;
import dev.larchdb.engine.internal.lock.LockName;
import dev.larchdb.engine.internal.lock.LockOwner;
import dev.larchdb.engine.internal.lock.LockTable;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.state.ReadSet;
import dev.larchdb.engine.internal.tree.TreeDiff;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The locks of one transaction, and the one loop that reads under them: read, lock what was found, move forward, and read
 * again if the answer may have changed.
 *
 * <p>A lock that the transaction asked for is <em>firm</em>: if it cannot be had, the transaction ends. One that Larch takes
 * unasked is done without, and the check at the commit then decides, as it does between instances.
 */
@SuppressWarnings("ReferenceEquality") // Owners and states are what they are.
final class Locker {
    final LockOwner owner;
    private final LockTable table;
    private final LockGate gate;
    private final Pins pins;
    private long timeoutNanos;
    private boolean sharesDatabase;

    /** Whether a wait that was not firm has come to nothing. No further one is begun. */
    private boolean gaveUp;

    /** A firm request that came to nothing. */
    @SuppressWarnings("serial") // It never leaves the package.
    static final class Refused extends RuntimeException {
        final LockName name;
        final LockTable.Outcome why;

        Refused(LockName name, LockTable.Outcome why) {
            super(null, null, false, false);
            this.name = name;
            this.why = why;
        }
    }

    /** One read that finds entities, whose ranges go into a set of their own. */
    interface Trial<R> {
        R read(ReadSet ranges, Consumer<byte[]> found);
    }

    Locker(LockTable table, LockGate gate, Pins pins, LockOwner owner, long timeoutNanos) {
        this.table = table;
        this.gate = gate;
        this.pins = pins;
        this.owner = owner;
        this.timeoutNanos = timeoutNanos;
    }

    long timeoutNanos() {
        return timeoutNanos;
    }

    void timeoutNanos(long nanos) {
        timeoutNanos = nanos;
    }

    boolean waitsForAll() {
        return !gaveUp;
    }

    /** Waits until no other transaction has a lock and no commit is under way, and keeps it so. */
    void takeTurn() {
        owner.makeFirm();
        acquire(LockName.DATABASE, true, true);
        gate.awaitAdmitted(List.of(LockName.DATABASE));
    }

    /** Waits for the lock that has turned the transaction's commit away, and keeps it. */
    void awaitHolderOf(LockName name) {
        LockOwner holder = table.holder(name);
        boolean firm = holder != null && holder.isFirm();
        if (acquire(LockName.DATABASE, false, firm) && !name.equals(LockName.DATABASE)) {
            acquire(name, true, firm);
        }
    }

    /** Takes one lock of any name, and waits for the commits that came before it. */
    void lockFirmly(LockName name, boolean exclusive) {
        if (!sharesDatabase) {
            owner.makeFirm();
            sharesDatabase = acquire(LockName.DATABASE, false, true);
        }
        acquire(name, exclusive, true);
        gate.awaitAdmitted(List.of(name));
    }

    /** Moves the draft to the last commit in the log, if it can be moved. */
    void moveToLogged(Draft draft) {
        if (pins.loggedNumber() != draft.base().number()) {
            try (Pin pin = pins.pinLogged()) {
                draft.tryToMoveTo(pin.state, false);
            }
        }
    }

    /**
     * Moves the draft to the last commit in the log if a range has changed since its base, and tells whether it had.
     *
     * @throws Collision if it has, and the draft cannot be moved
     */
    boolean moveIfChanged(Draft draft, byte[] from, byte[] to) {
        if (pins.loggedNumber() == draft.base().number()) {
            return false;
        }
        draft.pin.requireOpen();
        try (Pin pin = pins.pinLogged()) {
            byte[] changed = TreeDiff.first(draft.base().tree(), pin.state.tree(), from, to);
            if (changed != null && !draft.tryToMoveTo(pin.state, true)) {
                throw new Collision(changed);
            }
            return changed != null;
        }
    }

    /** Returns the result of a read whose entities are locked, and as the last commit in the log has left them. */
    <R> R readLocked(Draft draft, boolean firm, Trial<R> trial, Consumer<R> discard) {
        for (boolean first = true; ; first = false) {
            ReadSet ranges = draft.seen.another();
            Set<LockName> found = new TreeSet<>();
            DatabaseState before = draft.base();
            boolean stands = true;
            try {
                R result = trial.read(ranges, entity -> {
                    if (found.size() <= KeyEditor.MAX_LOCKS) {
                        found.add(new LockName(entity));
                    }
                });
                int had = owner.count();
                if (found.isEmpty()) {
                    return result;
                }
                Collection<LockName> locked = lock(found, firm);
                stands = (!first && had == owner.count()) || moveForward(draft, before, ranges, locked, found, firm);
                if (stands) {
                    return result;
                }
                discard.accept(result);
            } finally {
                if (stands) {
                    draft.seen.addAll(ranges);
                }
            }
        }
    }

    /** Takes the locks in the order of their names, so that two statements cannot deadlock, and returns those to rely on. */
    private Collection<LockName> lock(Set<LockName> entities, boolean firm) {
        if (firm) {
            owner.makeFirm();
        }
        if (table.holder(LockName.DATABASE) == owner) {
            return List.of();
        } else if (owner.count() + entities.size() > KeyEditor.MAX_LOCKS) {
            if (firm) {
                takeTurn();
            }
            return List.of();
        }
        if (acquire(LockName.DATABASE, false, firm)) {
            entities.forEach(name -> acquire(name, true, firm));
        }
        return entities;
    }

    /** Moves the draft past the commits that came before its locks, and tells whether a read still has its answer. */
    private boolean moveForward(
            Draft draft,
            DatabaseState before,
            ReadSet ranges,
            Collection<LockName> locked,
            Set<LockName> found,
            boolean firm) {
        if (!locked.isEmpty()) {
            gate.awaitAdmitted(locked);
        }
        draft.pin.requireOpen();
        try (Pin pin = pins.pinLogged()) {
            DatabaseState head = pin.state;
            if (head == before) {
                return true;
            }
            byte[] changed = firstChanged(found, before, head);
            boolean stands = ranges.firstChanged(before.tree(), head.tree()) == null;
            // A statement moves only if it must, since a long transaction would pay for that at each one.
            if ((!firm && changed == null && stands) || draft.tryToMoveTo(head, firm)) {
                return stands;
            } else if (firm && changed != null) {
                throw new Collision(changed);
            }
            return true;
        }
    }

    private static byte @Nullable [] firstChanged(Set<LockName> entities, DatabaseState before, DatabaseState after) {
        for (LockName entity : entities) {
            byte[] key = TreeDiff.first(before.tree(), after.tree(), entity.prefix(), Ranges.end(entity.prefix()));
            if (key != null) {
                return key;
            }
        }
        return null;
    }

    private boolean acquire(LockName name, boolean exclusive, boolean firm) {
        LockTable.Outcome outcome = table.acquire(owner, name, exclusive, gaveUp && !firm ? 0 : timeoutNanos);
        if (outcome == LockTable.Outcome.GRANTED) {
            return true;
        } else if (firm) {
            throw new Refused(name, outcome);
        }
        gaveUp = true;
        return false;
    }
}
