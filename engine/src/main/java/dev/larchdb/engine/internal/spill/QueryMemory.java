package dev.larchdb.engine.internal.spill;

import dev.larchdb.engine.internal.seal.Sealer;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The heap that all running queries of a database share, and the place where they spill.
 *
 * <p>An operator has a small allowance without asking, so small queries never come here and every query can go on.
 * Beyond that it gets at most half of what the others have left, so one that comes later still finds room. Nobody waits.
 */
public final class QueryMemory {
    /** The snapshot or transaction that queries run in. */
    public interface Owner {
        /** Has the action run when the owner ends, or now if it has ended. It replaces an earlier action. */
        void whenEnded(Runnable action);
    }

    /** The runs that a merge can always read at once. */
    static final int MIN_FAN_IN = 8;

    private final long budget;
    private final List<Path> directories;
    private final boolean encrypted;
    private final Set<Account> accounts = new HashSet<>();
    private final ReferenceQueue<ScratchSpace> abandoned = new ReferenceQueue<>();
    private long granted;

    /** Creates a budget of so many bytes. Scratch files go into the first of the directories that takes them. */
    public QueryMemory(long budget, List<Path> directories, boolean encrypted) {
        this.encrypted = encrypted;
        this.budget = budget;
        this.directories = List.copyOf(directories);
    }

    long allowance() {
        return Math.max(128, Math.min(budget / 128, 256 << 10));
    }

    /** Returns the size of a scratch file's blocks, of which an allowance holds enough for a merge. */
    int blockSize() {
        return (int) Math.max(64, allowance() / MIN_FAN_IN);
    }

    ScratchFile newFile() {
        return ScratchFile.open(directories, blockSize(), encrypted ? Sealer.throwaway() : null);
    }

    Account open(ScratchSpace scratch, Owner owner) {
        Account account = new Account(scratch, owner);
        synchronized (this) {
            closeAbandoned();
            accounts.add(account);
        }
        owner.whenEnded(() -> closeAllOf(owner));
        return account;
    }

    @SuppressWarnings("ReferenceEquality") // Owners have no equality but their identity.
    private void closeAllOf(Owner owner) {
        List<Account> open;
        synchronized (this) {
            open = new ArrayList<>(accounts);
        }
        for (Account account : open) {
            ScratchSpace scratch = account.owner == owner ? account.get() : null;
            if (scratch != null) {
                account.close();
                scratch.close();
            }
        }
    }

    private void closeAbandoned() {
        for (Reference<?> lost = abandoned.poll(); lost != null; lost = abandoned.poll()) {
            ((Account) lost).close();
        }
    }

    /** What one query was granted. It holds the query weakly, so that one which is dropped unclosed is noticed. */
    final class Account extends WeakReference<ScratchSpace> {
        private final Owner owner;
        private long bytes;

        private Account(ScratchSpace scratch, Owner owner) {
            super(scratch, abandoned);
            this.owner = owner;
        }

        /** Grants more to an operator that has some already, or tells that it must spill. */
        boolean take(long more, long has) {
            synchronized (QueryMemory.this) {
                closeAbandoned();
                if (!accounts.contains(this) || has + more > budget - granted - more) {
                    return false;
                }
                bytes += more;
                granted += more;
                return true;
            }
        }

        void giveBack(long less) {
            synchronized (QueryMemory.this) {
                long returned = Math.min(less, bytes);
                bytes -= returned;
                granted -= returned;
            }
        }

        void close() {
            synchronized (QueryMemory.this) {
                giveBack(bytes);
                accounts.remove(this);
            }
        }
    }
}
