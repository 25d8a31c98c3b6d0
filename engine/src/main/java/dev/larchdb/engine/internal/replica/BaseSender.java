package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.error.ReplicaUnavailableException;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.replica.form.Base;
import dev.larchdb.engine.internal.replica.form.CommitRun;
import dev.larchdb.engine.internal.replica.form.ObjectKind;
import dev.larchdb.engine.internal.replica.form.ObjectNames;
import dev.larchdb.engine.internal.replica.form.PagePack;
import dev.larchdb.engine.internal.replica.form.ReplicaIndex;
import dev.larchdb.engine.internal.replica.form.RestorePoint;
import dev.larchdb.engine.internal.replica.form.Stretch;
import dev.larchdb.engine.internal.replica.form.Tip;
import dev.larchdb.engine.internal.replica.journal.JournalWriter;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import dev.larchdb.engine.internal.seal.Sealer;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.PageSet;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;

/**
 * Sends bases, one at a time: the pages and commits that the replica lacks, and then an index that names them. After a
 * failure it goes on from what it had sent.
 */
final class BaseSender {
    /** The pages of a pack are sent again once less than one in so many is in use, so that the pack can go. */
    private static final int SPARSE = 4;

    private final Original original;
    private final ReplicaObjects objects;
    private final JournalWriter writer;
    private final Receipt receipt;
    private final ReentrantLock lock = new ReentrantLock();
    private final List<Stretch> sentLog = new ArrayList<>();
    private final Set<String> lostPacks = ConcurrentHashMap.newKeySet();

    /** Where the replica has this directory's pages. */
    private final List<Base.Share> shares;

    BaseSender(
            Original original, ReplicaObjects objects, JournalWriter writer, Receipt receipt, List<Base.Share> shares) {
        this.original = original;
        this.objects = objects;
        this.writer = writer;
        this.receipt = receipt;
        this.shares = new CopyOnWriteArrayList<>(shares);
    }

    List<String> packs() {
        return shares.stream().map(Base.Share::pack).toList();
    }

    void forget(Set<String> lost) {
        lostPacks.addAll(lost);
    }

    /** Sends a base, unless it is no longer wanted when its turn comes or before any pack. */
    void sendWhile(BooleanSupplier wanted) {
        lock.lock();
        try {
            writer.settle();
            if (wanted.getAsBoolean()) {
                try (Original.Held held = original.hold()) {
                    original.sync();
                    receipt.reach(held.last().number());
                    Tip tip = original.tipAt(held.last().number());
                    sendLog(held);
                    if (sendPages(held.pages(), wanted)) {
                        publish(
                                held,
                                tip != null
                                        ? tip
                                        : new Tip(
                                                held.last().number(),
                                                held.last().micros(),
                                                0));
                    }
                }
            }
        } finally {
            lock.unlock();
        }
    }

    private void sendLog(Original.Held held) {
        ReplicaIndex index = withSentLog(writer.index());
        long checkpoint = held.checkpoint().latest().number();
        long last = held.last().number();
        long next = Math.max(held.checkpoint().oldest().number(), Math.min(index.expired(), checkpoint)) + 1;
        for (Stretch there : index.log()) {
            if (next < there.first()) {
                sendLog(next, Math.min(last, there.first() - 1), checkpoint);
            }
            next = Math.max(next, there.last() + 1);
        }
        sendLog(next, last, checkpoint);
    }

    /** History that is pruned meanwhile is left out, but not what comes after the checkpoint. */
    private void sendLog(long first, long last, long checkpoint) {
        for (long next = first; next <= last; ) {
            List<LogRecord> commits = original.read(next, last);
            if (!commits.isEmpty()) {
                CommitRun run = original.runOf(commits);
                String name = ObjectNames.fresh(writer.journal().slot(), ObjectKind.COMMITS);
                byte[] object = run.encode(name);
                objects.put(name, object);
                sentLog.add(run.in(name, object.length));
                next += commits.size();
            } else if (next <= checkpoint) {
                next = Math.min(
                        checkpoint + 1,
                        Math.max(next + 1, original.store().raw().firstCommit()));
            } else {
                throw new ReplicaUnavailableException(
                        "The log was pruned before commit " + next + " had reached the replica " + objects.url() + ".",
                        null);
            }
        }
    }

    private boolean sendPages(PageSet needed, BooleanSupplier wanted) {
        shares.removeIf(share -> lostPacks.remove(share.pack()));
        shares.replaceAll(share -> share.only(needed::contains));
        shares.removeIf(share -> share.ids().ascending().count() * SPARSE < share.packed());
        PageSet there = new PageSet();
        shares.forEach(share -> there.addAll(share.ids()));
        PrimitiveIterator.OfLong lacking =
                needed.ascending().filter(id -> !there.contains(id)).iterator();
        while (lacking.hasNext()) {
            if (!wanted.getAsBoolean()) {
                return false;
            }
            sendPack(lacking);
        }
        return true;
    }

    private void sendPack(PrimitiveIterator.OfLong lacking) {
        NavigableMap<Long, byte[]> pages = new TreeMap<>();
        PageSet ids = new PageSet();
        for (long bytes = 0; bytes < ObjectKind.FULL_BYTES && lacking.hasNext(); ) {
            long id = lacking.nextLong();
            byte[] page = original.store().raw().getPage(id);
            pages.put(id, page);
            ids.add(id);
            bytes += page.length;
        }
        String name = ObjectNames.fresh(writer.journal().slot(), ObjectKind.PAGES);
        byte[] object = new PagePack(pages).encode(name);
        objects.put(name, object);
        shares.add(new Base.Share(name, object.length, pages.size(), ids));
    }

    private void publish(Original.Held held, Tip tip) {
        Stamp at = held.checkpoint().latest().stamp();
        byte[] checkpoint = original.store()
                .seal()
                .seal(Sealer.Kind.CHECKPOINT, at.number(), held.checkpoint().encode());
        String name = ObjectNames.fresh(writer.journal().slot(), ObjectKind.BASE);
        objects.put(name, new Base(checkpoint, List.copyOf(shares)).encode(name));
        RestorePoint previous = writer.index().newest();
        receipt.write(
                List.of(writer.journal().claims().owner(), name),
                previous == null ? List.of() : List.of(previous.base()));
        writer.change(index -> {
            RestorePoint point = new RestorePoint(
                    name,
                    at.number(),
                    at.volume(),
                    Math.min(index.tip().commit(), tip.commit()),
                    Math.min(index.tip().micros(), tip.micros()),
                    System.currentTimeMillis());
            ReplicaIndex next = withSentLog(index).with(point).reaching(tip).withKeys(original.keys());
            // The writer repeats this entry until it is stored.
            sentLog.clear();
            return next;
        });
    }

    private ReplicaIndex withSentLog(ReplicaIndex index) {
        ReplicaIndex with = index;
        for (Stretch stretch : sentLog) {
            with = with.with(stretch);
        }
        return with;
    }
}
