package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.internal.lock.LockName;
import dev.larchdb.engine.internal.lock.LockOwner;
import dev.larchdb.engine.internal.lock.LockTable;
import java.util.Collection;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps commits from changing what another transaction has locked.
 *
 * <p>A proposal is announced before the locks are looked at, and whoever takes a lock looks at the announcements
 * afterwards. So either the proposal is turned away, or the lock's new holder waits until it is in the log.
 */
@SuppressWarnings("ReferenceEquality") // Owners are what they are.
public final class LockGate {
    private static final long POLL_NANOS = 50_000;

    private final LockTable locks;
    private volatile @Nullable Announced announced;

    private record Announced(Proposal proposal, @Nullable Announced earlier) {}

    public LockGate(LockTable locks) {
        this.locks = locks;
    }

    /** Waits for the commits that were admitted before some locks were taken, and that change what those protect. */
    public void awaitAdmitted(Collection<LockName> names) {
        boolean interrupted = false;
        for (Announced each = announced; each != null; each = each.earlier) {
            if (!each.proposal.settled && mayChange(each.proposal, names)) {
                while (!each.proposal.settled) {
                    LockSupport.parkNanos(this, POLL_NANOS);
                    interrupted |= Thread.interrupted();
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns the lock that a proposal must wait for, or null if it may go on. The commit lock must be held. */
    @Nullable
    LockName admit(Proposal proposal) {
        announced = new Announced(proposal, announced);
        if (locks.isIdle() || proposal.changesNothing()) {
            return null;
        } else if (bars(LockName.DATABASE, proposal)) {
            return LockName.DATABASE;
        }
        Set<LockName> changed = proposal.entities();
        for (LockName name : changed != null ? changed : locks.names()) {
            if (bars(name, proposal)
                    && (changed != null || (name.isEntity() && proposal.changesValuesOf(name.prefix())))) {
                return name;
            }
        }
        return null;
    }

    /** Forgets a group that has been settled. */
    void reset() {
        announced = null;
    }

    /** Tells whether others wait for a proposal's locks. */
    boolean holdsUpOthers(Proposal proposal) {
        return proposal.owner.count() > 0 && locks.isAwaited(proposal.owner);
    }

    /** Lets the next transactions have the locks of one that is in the log. */
    void handOn(Proposal proposal) {
        locks.releaseAll(proposal.owner);
    }

    private boolean bars(LockName name, Proposal proposal) {
        LockOwner holder = locks.holder(name);
        return holder != null && holder != proposal.owner && (holder.isFirm() || proposal.waitsForAll);
    }

    private static boolean mayChange(Proposal proposal, Collection<LockName> names) {
        Set<LockName> changed = names.contains(LockName.DATABASE) ? null : proposal.entities();
        return changed == null || !Collections.disjoint(changed, names);
    }
}
