package dev.larchdb.engine.internal.storage;

import java.util.List;

/**
 * One commit as storage keeps it.
 *
 * @param number its place in the log, counted from 1 without gaps
 * @param token its writer's mark, which settles whose append won when a reply is lost
 */
@SuppressWarnings("ArrayRecordComponent") // Bodies are large, and are never compared.
public record LogRecord(long number, long token, byte[] body) {
    /** Says where a commit lies, for an error's message. */
    public static String place(long number) {
        return "commit " + number + " in the log";
    }

    /** Tells whether the commits, which must be consecutive, come right after the given one. */
    public static boolean continues(long last, List<LogRecord> commits) {
        for (int i = 1; i < commits.size(); i++) {
            if (commits.get(i).number != commits.get(0).number + i) {
                throw new IllegalArgumentException("Commits must be consecutive, but " + commits.get(i).number
                        + " follows " + commits.get(i - 1).number);
            }
        }
        return commits.isEmpty() || commits.get(0).number == last + 1;
    }
}
