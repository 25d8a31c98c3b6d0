package dev.larchdb.engine.internal.replica.form;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a replica holds.
 *
 * @param keys an encrypted database's wrapped key, and otherwise empty
 * @param expired the newest commit that retention has taken out of the log
 * @param log ascending. Stretches may overlap, and there is a gap where the database had pruned its log in an outage.
 * @param points ascending
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record ReplicaIndex(byte[] keys, Tip tip, long expired, List<Stretch> log, List<RestorePoint> points) {
    static final ReplicaIndex EMPTY = new ReplicaIndex(new byte[0], Tip.NONE, 0, List.of(), List.of());

    static ReplicaIndex read(BytesIn in) {
        return new ReplicaIndex(
                in.counted(), Tip.read(in), in.number(), list(in, Stretch::read), list(in, RestorePoint::read));
    }

    static <T> List<T> list(BytesIn in, Function<BytesIn, T> element) {
        List<T> list = new ArrayList<>();
        for (int count = in.count(); count > 0; count--) {
            list.add(element.apply(in));
        }
        return List.copyOf(list);
    }

    void writeTo(BytesOut out) {
        tip.writeTo(out.counted(keys));
        out.number(expired).number(log.size());
        log.forEach(stretch -> stretch.writeTo(out));
        out.number(points.size());
        points.forEach(point -> point.writeTo(out));
    }

    public @Nullable RestorePoint newest() {
        return points.isEmpty() ? null : points.get(points.size() - 1);
    }

    /** Returns the last commit that a restore point serves. */
    public long endOf(RestorePoint point) {
        int next = points.indexOf(point) + 1;
        return next == points.size() ? tip.commit() : points.get(next).after();
    }

    /** Returns the first commit from which the log is whole up to the given one, or the one after it if it lacks that. */
    public long wholeUpTo(long commit) {
        long first = commit + 1;
        for (int i = log.size() - 1; i >= 0; i--) {
            if (log.get(i).first() < first && log.get(i).last() >= first - 1) {
                first = log.get(i).first();
            }
        }
        return first;
    }

    public ReplicaIndex withKeys(byte[] wrapped) {
        return new ReplicaIndex(wrapped, tip, expired, log, points);
    }

    public ReplicaIndex reaching(Tip later) {
        return new ReplicaIndex(keys, tip.orLater(later), expired, log, points);
    }

    /** Adds a stretch, in place of those that lie within it. */
    public ReplicaIndex with(Stretch added) {
        if (log.stream().anyMatch(old -> within(added, old) && !within(old, added))) {
            return this;
        }
        List<Stretch> all = Stream.concat(log.stream().filter(old -> !within(old, added)), Stream.of(added))
                .sorted(Comparator.comparingLong(Stretch::first))
                .toList();
        return new ReplicaIndex(keys, tip, expired, all, points);
    }

    public ReplicaIndex with(RestorePoint added) {
        return new ReplicaIndex(
                keys,
                tip,
                expired,
                log,
                Stream.concat(points.stream(), Stream.of(added)).toList());
    }

    /** Forgets objects that are lost. The newest restore point stays until another follows, so the replica never looks new. */
    public ReplicaIndex without(Predicate<String> lost) {
        return new ReplicaIndex(
                keys,
                tip,
                expired,
                log.stream().filter(stretch -> !lost.test(stretch.object())).toList(),
                points.stream()
                        .filter(point -> point.equals(newest()) || !lost.test(point.base()))
                        .toList());
    }

    /** Keeps only what restores the states since a time, in milliseconds since 1970, and the newest state in any case. */
    public ReplicaIndex since(long cutoff) {
        int first = 0;
        while (first + 1 < points.size() && points.get(first + 1).sentAt() < cutoff) {
            first++;
        }
        List<RestorePoint> kept = List.copyOf(points.subList(first, points.size()));
        long needed = kept.stream().mapToLong(RestorePoint::checkpoint).min().orElse(0);
        int gone = 0;
        while (gone < log.size()
                && log.get(gone).last() <= needed
                && log.get(gone).sentAt() < cutoff) {
            gone++;
        }
        long floor = gone == 0 ? expired : Math.max(expired, log.get(gone - 1).last());
        return new ReplicaIndex(keys, tip, floor, List.copyOf(log.subList(gone, log.size())), kept);
    }

    /** Returns the objects that this names itself, which packs are not. */
    public List<String> objects() {
        return Stream.concat(log.stream().map(Stretch::object), points.stream().map(RestorePoint::base))
                .toList();
    }

    private static boolean within(Stretch inner, Stretch outer) {
        return inner.first() >= outer.first() && inner.last() <= outer.last();
    }
}
