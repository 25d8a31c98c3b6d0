package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** A point in history as it is typed: the number of a commit, or a time, which is local unless it has an offset. */
record Moment(long number, @Nullable Instant time) {
    static final Moment LATEST = new Moment(-1, null);
    static final String HELP = "a commit's number, or a time such as 2024-12-31T23:59Z";

    static Moment parse(String text) {
        if (text.matches("[0-9]{1,18}")) {
            return new Moment(Long.parseLong(text), null);
        }
        String iso = text.strip().replace(' ', 'T');
        try {
            Instant time = iso.matches(".*T.*[Z+-].*")
                    ? OffsetDateTime.parse(iso).toInstant()
                    : LocalDateTime.parse(iso).atZone(ZoneId.systemDefault()).toInstant();
            return new Moment(-1, time);
        } catch (DateTimeException e) {
            throw new CommandLine.TypeConversionException("'" + text + "' is not " + HELP);
        }
    }

    long in(LarchDatabase db) {
        if (time != null) {
            return db.history().commitAt(time);
        }
        return equals(LATEST) ? db.history().latest() : number;
    }

    Snapshot snapshot(LarchDatabase db) {
        return equals(LATEST) ? db.snapshot() : db.history().snapshotAt(in(db));
    }
}
