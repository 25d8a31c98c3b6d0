package dev.larchdb.engine.internal.log;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * A commit's place in the log. All three rise from each commit to the next, so any can be found by binary search.
 * Only a commit by reference may set the time back, after a clock was ahead; the earlier times then need correcting.
 *
 * @param micros its time, in microseconds since 1970
 * @param volume about how many bytes the log has had up to and with this commit
 */
public record Stamp(long number, long micros, long volume) {
    public static long microsOf(Instant time) {
        if (time.isBefore(Instant.EPOCH)) {
            return -1;
        }
        boolean distant = time.getEpochSecond() >= Long.MAX_VALUE / 1_000_000;
        return distant ? Long.MAX_VALUE : time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }

    public Instant time() {
        return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    }

    public Stamp at(long otherMicros) {
        return new Stamp(number, otherMicros, volume);
    }

    /** Returns the stamp of the next commit, whose time is later even if the clock has been set back. */
    public Stamp next(int bytes) {
        return new Stamp(number + 1, Math.max(micros + 1, microsOf(Instant.now())), volume + bytes);
    }

    static Stamp read(BytesIn in) {
        return new Stamp(in.number(), in.number(), in.number());
    }

    void writeTo(BytesOut out) {
        out.number(number).number(micros).number(volume);
    }
}
