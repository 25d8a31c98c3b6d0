package dev.larchdb.engine.internal.replica.form;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;

/**
 * What the index says of a {@link Base}. It serves the commits after {@code after}, up to where the next one takes over.
 *
 * @param checkpoint the commit of its checkpoint
 * @param volume that of the log at its checkpoint
 * @param afterMicros the time of the commit {@code after}, or an earlier one if the clock was then set back
 */
public record RestorePoint(String base, long checkpoint, long volume, long after, long afterMicros, long sentAt) {
    static RestorePoint read(BytesIn in) {
        return new RestorePoint(ObjectNames.read(in), in.number(), in.number(), in.number(), in.number(), in.number());
    }

    void writeTo(BytesOut out) {
        ObjectNames.write(out, base);
        out.number(checkpoint).number(volume).number(after).number(afterMicros).number(sentAt);
    }
}
