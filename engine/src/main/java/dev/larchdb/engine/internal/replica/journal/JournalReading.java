package dev.larchdb.engine.internal.replica.journal;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.replica.form.Journal;
import dev.larchdb.engine.internal.replica.form.ObjectNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A journal as far as it could be read.
 *
 * @param damage what keeps the entries after that from being read, if there are any
 */
public record JournalReading(Journal journal, @Nullable DamagedDatabaseException damage) {
    private static final int ATTEMPTS = 5;

    /** Reads the last index and the entries after it, while the owner may be adding and deleting. */
    public static JournalReading of(ReplicaObjects objects) {
        NavigableMap<String, Long> listed = objects.list(ObjectNames.JOURNAL);
        for (int attempt = 1; ; attempt++) {
            JournalReading reading = read(objects, listed);
            if (reading.damage == null || attempt == ATTEMPTS) {
                return reading;
            }
            NavigableMap<String, Long> again = objects.list(ObjectNames.JOURNAL);
            if (again.equals(listed)) {
                return reading;
            }
            listed = again;
        }
    }

    /** Returns the journal, or throws unless it was read to its end. */
    public Journal whole() {
        if (damage != null) {
            throw damage;
        }
        return journal;
    }

    private static JournalReading read(ReplicaObjects objects, NavigableMap<String, Long> listed) {
        if (listed.isEmpty()) {
            // A claim comes before any other object.
            boolean unused = objects.list(ObjectNames.DATA).isEmpty();
            return new JournalReading(
                    Journal.EMPTY, unused ? null : objects.damage(ObjectNames.JOURNAL, "it is missing"));
        }
        NavigableMap<String, Journal.Entry> entries = new TreeMap<>();
        Map<String, DamagedDatabaseException> unreadable = new HashMap<>();
        objects.fetch(
                List.copyOf(listed.descendingMap().entrySet()),
                Map.Entry::getKey,
                Map.Entry::getValue,
                (one, bytes) -> {
                    try {
                        Journal.Entry entry = objects.decode(one.getKey(), bytes, Journal.Entry::decode);
                        entries.put(one.getKey(), entry);
                        return !entry.isIndex();
                    } catch (DamagedDatabaseException e) {
                        unreadable.put(one.getKey(), e);
                        return true;
                    }
                });
        Journal journal = Journal.EMPTY;
        for (var entry : entries.entrySet()) {
            if (!entry.getValue().isIndex() && !entry.getKey().equals(journal.next())) {
                break;
            }
            journal = journal.then(entry.getValue());
        }
        if (journal.slot() == ObjectNames.slotIn(listed.lastKey())) {
            return new JournalReading(journal, null);
        }
        String next = journal.next();
        return new JournalReading(
                journal,
                unreadable.keySet().stream()
                        .filter(name -> name.equals(next)
                                || !entries.firstEntry().getValue().isIndex())
                        .findAny()
                        .map(unreadable::get)
                        .orElseGet(() -> objects.damage(next, "it is missing")));
    }
}
