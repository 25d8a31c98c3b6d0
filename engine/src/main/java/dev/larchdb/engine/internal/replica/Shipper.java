package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.replica.form.Journal;
import dev.larchdb.engine.internal.replica.form.ObjectKind;
import dev.larchdb.engine.internal.replica.form.RestorePoint;
import dev.larchdb.engine.internal.replica.journal.JournalWriter;
import dev.larchdb.engine.internal.state.EngineLog;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/**
 * The work on a replica that this database has claimed. {@link #ship} keeps it up with the commits, and {@link #upkeep},
 * on another thread, keeps it small and quick to restore.
 */
final class Shipper {
    private static final int TAIL_ENTRIES = 256;
    private static final long TAIL_BYTES = 8L * ObjectKind.FULL_BYTES;

    /** An index grows with the log that it names, so it is written less often as that grows. */
    private static final long TAIL_BYTES_A_STRETCH = 1024;

    private static final int MIN_INTERVALS_BETWEEN_TIDYING = 10;

    private final Original original;
    private final JournalWriter writer;
    private final Receipt receipt;
    private final BaseSender bases;
    private final Tidier tidier;
    private final ReplicaSettings settings;
    private final byte[] keys;
    private final AtomicLong basesAsked = new AtomicLong();
    private volatile long basesGiven;
    private volatile boolean oldKeysStored;

    // As of the last upkeep.
    private volatile long keptUpTo;
    private volatile long tidiedSlot;
    private volatile long tidiedAt;

    Shipper(
            Original original,
            JournalWriter writer,
            Receipt receipt,
            BaseSender bases,
            Tidier tidier,
            ReplicaSettings settings) {
        this.original = original;
        this.writer = writer;
        this.receipt = receipt;
        this.bases = bases;
        this.tidier = tidier;
        this.settings = settings;
        this.keys = original.keys();
        this.keptUpTo = shipped();
        this.tidiedSlot = writer.journal().indexSlot();
    }

    long shipped() {
        return writer.index().tip().commit();
    }

    /** Has a base sent even if none is due. */
    void askForBase() {
        basesAsked.incrementAndGet();
    }

    /** Sends the commits so far. With none it makes no request. */
    void ship() {
        long last = original.latest();
        writer.settle();
        if (writer.index().points().isEmpty()) {
            bases.sendWhile(() -> true);
        } else if (!Arrays.equals(keys, writer.index().keys())) {
            oldKeysStored = true;
            writer.change(index -> index.withKeys(keys));
        }
        if (shipped() < last) {
            original.sync();
            receipt.reach(last);
        }
        for (long done = shipped(); done < last; done = shipped()) {
            List<LogRecord> commits = original.read(done + 1, last).stream()
                    .takeWhile(commit -> original.decode(commit).trees() == null)
                    .toList();
            if (commits.isEmpty()) {
                // The next commit is pruned, or by reference and of no use without its pages.
                long needed = done + 1;
                bases.sendWhile(() -> shipped() < needed);
            } else {
                writer.append(original.runOf(commits));
            }
        }
    }

    /** Upkeep follows commits, so that an idle database makes no request. */
    boolean isUpkeepDue() {
        return isOwed() || (shipped() > keptUpTo && (isBaseDue() || isTidyingDue()));
    }

    /** Does what is due, and gives up a base that is under way once {@code open} is false. */
    void upkeep(BooleanSupplier open) {
        long shipped = shipped();
        bases.sendWhile(() -> open.getAsBoolean() && isBaseDue());
        if (open.getAsBoolean() && isTidyingDue()) {
            tidy();
        }
        settleDebts();
        keptUpTo = shipped;
    }

    /** Does the upkeep that must not be put off: a base that was asked for, and deleting the key's old wrapping. */
    void settleDebts() {
        if (oldKeysStored) {
            tidy();
        }
        long asked = basesAsked.get();
        bases.sendWhile(() -> basesGiven < asked);
        basesGiven = asked;
    }

    private boolean isOwed() {
        return oldKeysStored || basesGiven < basesAsked.get();
    }

    private void tidy() {
        boolean keysWereNew = Arrays.equals(keys, writer.index().keys());
        tidier.tidy(bases.packs(), lost -> {
            EngineLog.LOG.log(
                    Level.WARNING,
                    "The replica " + settings.address() + " has lost " + lost.size() + " of its objects, such as "
                            + lost.iterator().next()
                            + ". The present state is sent again, but earlier ones may be lost."
                            + " Nothing but Larch should delete there.");
            bases.forget(lost);
            askForBase();
        });
        if (keysWereNew) {
            oldKeysStored = false;
        }
        tidiedSlot = writer.journal().indexSlot();
        tidiedAt = System.currentTimeMillis();
    }

    /** A base saves a restore the replay of the log before it, and lets retention delete that. */
    private boolean isBaseDue() {
        RestorePoint newest = writer.index().newest();
        Checkpoint.Anchor latest = original.lastCheckpoint().get().latest();
        return newest != null
                && latest.number() > newest.checkpoint()
                && (latest.stamp().volume() - newest.volume()
                                >= Math.max(
                                        settings.baseSpacing(), latest.tree().storedBytes() / 4)
                        || System.currentTimeMillis() - newest.sentAt() >= settings.stepMillis());
    }

    private boolean isTidyingDue() {
        Journal journal = writer.journal();
        long pause = Math.max(
                Math.min(settings.stepMillis(), TimeUnit.HOURS.toMillis(1)),
                MIN_INTERVALS_BETWEEN_TIDYING * settings.interval().toMillis());
        return journal.slot() - tidiedSlot >= TAIL_ENTRIES
                || journal.tailBytes()
                        >= TAIL_BYTES
                                + TAIL_BYTES_A_STRETCH * journal.index().log().size()
                || Math.abs(System.currentTimeMillis() - tidiedAt) >= pause;
    }
}
