package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.Checksum;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is known to be durable. Bytes that it vouches for and that are missing or changed are damage; a file that it does
 * not list is left over from work that never finished.
 *
 * <p>The layout is {@code count, logs, count, segments, 0 or 1, open segment, lastPage, 0 or 1, checkpoint}.
 *
 * @param logs in order; only the last may hold more than is said here
 * @param segments the sealed ones, in order of their pages
 * @param lastPage the highest page id that was made durable, even if that page has been freed
 */
@SuppressWarnings("ArrayRecordComponent") // Manifests are compared by their encodings.
record Manifest(
        List<LogExtent> logs,
        List<Sealed> segments,
        @Nullable Open open,
        long lastPage,
        byte @Nullable [] checkpoint) {
    static final Manifest EMPTY = new Manifest(List.of(), List.of(), null, 0, null);

    /** A segment that ends with its index, which starts at {@code indexAt}. */
    record Sealed(FileId file, long firstPage, long lastPage, long indexAt, long length) {}

    /** The segment that takes new pages. Until it is sealed, its index is kept here. */
    record Open(FileId file, byte[] index, long length) {}

    Manifest withLogs(List<LogExtent> newLogs) {
        return new Manifest(newLogs, segments, open, lastPage, checkpoint);
    }

    /** Notes that more of a log file is durable, unless the manifest has learned more meanwhile. */
    Manifest withSynced(@Nullable LogExtent synced) {
        return withLogs(logs.stream()
                .map(log -> synced != null && log.file().equals(synced.file()) && log.length() < synced.length()
                        ? synced
                        : log)
                .toList());
    }

    Manifest withOpen(@Nullable Open segment, long newLastPage) {
        return new Manifest(logs, segments, segment, newLastPage, checkpoint);
    }

    Manifest withSegments(Set<FileId> removed, @Nullable Sealed added) {
        List<Sealed> next = new ArrayList<>(segments);
        next.removeIf(segment -> removed.contains(segment.file()));
        if (added != null) {
            next.add(added);
            next.sort(Comparator.comparingLong(Sealed::firstPage));
        }
        return new Manifest(logs, next, open, lastPage, checkpoint);
    }

    Manifest withCheckpoint(byte[] newCheckpoint) {
        return new Manifest(logs, segments, open, lastPage, newCheckpoint);
    }

    /** Returns the least length of each listed file. */
    Map<FileId, Long> lengths() {
        Map<FileId, Long> lengths = new LinkedHashMap<>();
        logs.forEach(log -> lengths.put(log.file(), log.length()));
        segments.forEach(segment -> lengths.put(segment.file(), segment.length()));
        if (open != null) {
            lengths.put(open.file(), open.length());
        }
        return lengths;
    }

    void writeTo(BytesOut out) {
        out.number(logs.size());
        logs.forEach(log -> log.writeTo(out));
        out.number(segments.size());
        for (Sealed segment : segments) {
            segment.file().writeTo(out);
            out.number(segment.firstPage()).number(segment.lastPage() - segment.firstPage());
            out.number(segment.indexAt()).number(segment.length() - segment.indexAt());
        }
        out.number(open == null ? 0 : 1);
        if (open != null) {
            open.file().writeTo(out);
            out.counted(open.index()).number(open.length());
        }
        out.number(lastPage).number(checkpoint == null ? 0 : 1);
        if (checkpoint != null) {
            out.counted(checkpoint);
        }
    }

    static Manifest read(BytesIn in) {
        List<LogExtent> logs = new ArrayList<>();
        for (int i = 0, count = in.count(); i < count; i++) {
            LogExtent log = LogExtent.read(in);
            in.require(i == 0 || log.first() == logs.get(i - 1).next(), "the log files leave a gap");
            logs.add(log);
        }
        List<Sealed> segments = new ArrayList<>();
        long highest = 0;
        for (int i = in.count(); i > 0; i--) {
            FileId file = FileId.read(FileKind.SEGMENT, in);
            long first = in.number();
            in.require(first > highest, "the segments overlap");
            highest = in.numberAfter(first);
            long indexAt = in.number();
            long length = in.numberAfter(indexAt);
            in.require(
                    length - indexAt > Checksum.BYTES && length - indexAt < Integer.MAX_VALUE,
                    "a segment's index has an impossible length");
            segments.add(new Sealed(file, first, highest, indexAt, length));
        }
        Open open = in.number() == 0 ? null : new Open(FileId.read(FileKind.SEGMENT, in), in.counted(), in.number());
        long lastPage = in.number();
        in.require(lastPage >= highest, "a segment has pages past the last");
        byte[] checkpoint = in.number() == 0 ? null : in.counted();
        in.requireEnd();
        return new Manifest(logs, segments, open, lastPage, checkpoint);
    }
}
