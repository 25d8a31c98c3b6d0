package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import java.util.Arrays;

/**
 * The records of a log file up to some moment. The layout is {@code file, first, commits, length, count, marks}, each
 * mark as its distance in commits and in bytes from the one before.
 *
 * @param next the number after that of the last commit
 * @param marks pairs of a commit's number and offset, a stride or more apart, from which a search starts
 */
@SuppressWarnings("ArrayRecordComponent") // The array is never changed, and extents are never compared.
record LogExtent(FileId file, long first, long next, long length, long[] marks) {
    /** Where a commit's record starts. */
    record Position(long commit, long offset) {}

    static LogExtent empty(FileId file, long first) {
        return new LogExtent(file, first, first, FileKind.HEADER_BYTES, new long[] {first, FileKind.HEADER_BYTES});
    }

    Position end() {
        return new Position(next, length);
    }

    LogExtent plus(int bodyBytes, int stride) {
        long end = length + RecordHeader.BYTES + bodyBytes;
        long[] newMarks = marks;
        if (end - marks[marks.length - 1] >= stride) {
            newMarks = Arrays.copyOf(marks, marks.length + 2);
            newMarks[marks.length] = next + 1;
            newMarks[marks.length + 1] = end;
        }
        return new LogExtent(file, first, next + 1, end, newMarks);
    }

    /** Returns the last mark that is not past the commit. */
    Position markFor(long commit) {
        int i = marks.length - 2;
        while (i > 0 && marks[i] > commit) {
            i -= 2;
        }
        return new Position(marks[i], marks[i + 1]);
    }

    void writeTo(BytesOut out) {
        file.writeTo(out);
        out.number(first).number(next - first).number(length).number(marks.length - 2);
        for (int i = 2; i < marks.length; i++) {
            out.number(marks[i] - marks[i - 2]);
        }
    }

    static LogExtent read(BytesIn in) {
        FileId file = FileId.read(FileKind.LOG, in);
        long first = in.number();
        long next = in.numberAfter(first);
        long length = in.number();
        long[] marks = Arrays.copyOf(empty(file, first).marks, 2 + in.count());
        for (int i = 2; i < marks.length; i++) {
            marks[i] = in.numberAfter(marks[i - 2]);
        }
        in.require(
                first > 0
                        && marks.length % 2 == 0
                        && marks[marks.length - 2] <= next
                        && marks[marks.length - 1] <= length,
                "a log file's bounds are impossible");
        return new LogExtent(file, first, next, length, marks);
    }
}
