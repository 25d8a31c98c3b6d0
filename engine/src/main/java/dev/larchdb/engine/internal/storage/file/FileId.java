package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Which log file or segment is meant.
 *
 * @param salt a random number that enters the file's checksums, so that no bytes from elsewhere pass for its own
 */
record FileId(FileKind kind, long number, long salt) {
    private static final Pattern NAME =
            Pattern.compile("(\\d{8,18})\\.(" + FileKind.LOG.extension() + "|" + FileKind.SEGMENT.extension() + ")");

    String name() {
        String digits = Long.toString(number);
        return "0".repeat(Math.max(0, 8 - digits.length())) + digits + "." + kind.extension();
    }

    /** Returns the number in the name of a log file or segment, and -1 for any other name. */
    static long numberIn(String name) {
        Matcher matcher = NAME.matcher(name);
        return matcher.matches() ? Long.parseLong(matcher.group(1)) : -1;
    }

    void writeTo(BytesOut out) {
        out.number(number).int64(salt);
    }

    static FileId read(FileKind kind, BytesIn in) {
        return new FileId(kind, in.number(), in.int64());
    }
}
