package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.replica.form.Base;
import dev.larchdb.engine.internal.replica.form.Journal;
import dev.larchdb.engine.internal.replica.form.ObjectNames;
import dev.larchdb.engine.internal.replica.form.ReplicaIndex;
import dev.larchdb.engine.internal.replica.form.Stretch;
import dev.larchdb.engine.internal.replica.journal.JournalWriter;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sums a journal up in an index, and deletes what that no longer needs.
 *
 * <p>It deletes only after its index is in the journal, and only what was made before that. So a database that is ousted
 * meanwhile removes nothing that its successor has written or relies on.
 */
final class Tidier {
    private final ReplicaObjects objects;
    private final JournalWriter writer;
    private final ReplicaSettings settings;
    private final ReentrantLock lock = new ReentrantLock();

    private String oldestBase = "";
    private Set<String> oldestPacks = Set.of();

    Tidier(ReplicaObjects objects, JournalWriter writer, ReplicaSettings settings) {
        this.objects = objects;
        this.writer = writer;
        this.settings = settings;
    }

    /** {@code lost} is told of the objects that should be there and are not, among them any of the given packs. */
    void tidy(List<String> packs, Consumer<Set<String>> lost) {
        lock.lock();
        try {
            Journal before = writer.journal();
            Set<String> listed = new TreeSet<>(objects.list(ObjectNames.JOURNAL).keySet());
            listed.addAll(objects.list(ObjectNames.DATA).keySet());
            Set<String> gone = Stream.concat(before.index().objects().stream(), packs.stream())
                    .filter(name -> !listed.contains(name) && objects.bytesOf(name) == null)
                    .collect(Collectors.toCollection(TreeSet::new));
            long cutoff = System.currentTimeMillis() - settings.retentionMillis();
            List<Stretch> joined = new LogMerger(objects, settings.stepMillis())
                    .join(before.index().without(gone::contains).since(cutoff).log(), before.slot(), gone::add);
            if (!gone.isEmpty()) {
                lost.accept(gone);
            }
            Journal after = writer.change(index -> {
                ReplicaIndex next = index.without(gone::contains);
                for (Stretch stretch : joined) {
                    next = next.with(stretch);
                }
                return next.since(cutoff);
            });
            delete(listed, Set.copyOf(before.index().objects()), after);
        } finally {
            lock.unlock();
        }
    }

    private void delete(Set<String> listed, Set<String> wereNamed, Journal journal) {
        listed.removeAll(Set.copyOf(journal.index().objects()));
        journal.claims().slots().forEach(slot -> listed.remove(ObjectNames.ofEntry(slot)));
        long oldest = oldestSlot(journal.index());
        for (String name : listed) {
            long slot = ObjectNames.slotIn(name);
            boolean unused = name.startsWith(ObjectNames.JOURNAL)
                    ? slot < journal.indexSlot()
                    : wereNamed.contains(name) || (slot < oldest && !oldestPacks.contains(name));
            if (unused) {
                objects.delete(name);
            }
        }
    }

    /**
     * Returns the slot at which the oldest base was made, or 0 if it cannot be read. A base takes its packs from the one
     * before it or makes them, so an older pack that this one lacks is in no later one either.
     */
    private long oldestSlot(ReplicaIndex index) {
        if (index.points().isEmpty()) {
            return 0;
        }
        String base = index.points().get(0).base();
        try {
            if (!base.equals(oldestBase)) {
                oldestPacks = objects.get(base, Base::decode).shares().stream()
                        .map(Base.Share::pack)
                        .collect(Collectors.toSet());
                oldestBase = base;
            }
            return ObjectNames.slotIn(base);
        } catch (DamagedDatabaseException e) {
            return 0;
        }
    }
}
