package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.replica.form.CommitRun;
import dev.larchdb.engine.internal.replica.form.ObjectKind;
import dev.larchdb.engine.internal.replica.form.ObjectNames;
import dev.larchdb.engine.internal.replica.form.Stretch;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins small stretches of a replica's log, so that a restore needs a request for each few megabytes and not each second. */
record LogMerger(ReplicaObjects objects, long stepMillis) {
    private static final int SMALL_BYTES = ObjectKind.FULL_BYTES / 4;

    /** Stretches that are the result of joining are joined again only in such numbers, to bound the traffic. */
    private static final int AGAIN = 16;

    /** Stores the joined stretches and returns them. {@code lost} is told of each object that cannot be read. */
    List<Stretch> join(List<Stretch> log, long slot, Consumer<String> lost) {
        List<Stretch> joined = new ArrayList<>();
        for (List<Stretch> row : rowsOf(log)) {
            boolean again = row.stream().filter(LogMerger::wasJoined).count() >= AGAIN;
            List<Stretch> parts =
                    again ? row : row.stream().dropWhile(LogMerger::wasJoined).toList();
            CommitRun run = parts.size() < 2 ? null : read(parts, lost);
            if (run != null) {
                String name = ObjectNames.fresh(slot, ObjectKind.COMMITS);
                byte[] object = run.encode(name);
                objects.put(name, object);
                joined.add(run.in(name, object.length));
            }
        }
        return joined;
    }

    /** Returns the small neighbours that fit one object. They are of one step of time, so that they expire together. */
    private List<List<Stretch>> rowsOf(List<Stretch> log) {
        List<List<Stretch>> rows = new ArrayList<>();
        Stretch previous = null;
        long bytes = 0;
        for (Stretch stretch : log) {
            if (stretch.bytes() >= SMALL_BYTES) {
                previous = null;
                continue;
            }
            if (previous == null
                    || stretch.first() > previous.last() + 1
                    || stretch.sentAt() / stepMillis != previous.sentAt() / stepMillis
                    || bytes >= ObjectKind.FULL_BYTES) {
                rows.add(new ArrayList<>());
                bytes = 0;
            }
            rows.get(rows.size() - 1).add(stretch);
            bytes += stretch.bytes();
            previous = stretch;
        }
        return rows;
    }

    private @Nullable CommitRun read(List<Stretch> parts, Consumer<String> lost) {
        List<CommitRun> runs = new ArrayList<>();
        objects.fetch(parts, Stretch::object, Stretch::bytes, (stretch, bytes) -> {
            try {
                runs.add(objects.decode(stretch.object(), bytes, CommitRun::decode));
            } catch (DamagedDatabaseException e) {
                lost.accept(stretch.object());
            }
            return true;
        });
        if (runs.size() < parts.size()) {
            return null;
        }
        List<LogRecord> commits = new ArrayList<>();
        for (CommitRun run : runs) {
            long known = runs.get(0).first() + commits.size() - run.first();
            run.commits().stream().skip(known).forEach(commits::add);
        }
        CommitRun last = runs.get(runs.size() - 1);
        return new CommitRun(last.sentAt(), last.micros(), commits);
    }

    private static boolean wasJoined(Stretch stretch) {
        return stretch.object().startsWith(ObjectNames.DATA);
    }
}
