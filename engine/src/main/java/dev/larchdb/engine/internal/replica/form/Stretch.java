package dev.larchdb.engine.internal.replica.form;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;

/**
 * Which object holds the commits from one to another.
 *
 * @param sentAt when the newest of them reached the replica, in milliseconds since 1970
 */
public record Stretch(String object, long bytes, long first, long last, long sentAt) {
    static Stretch read(BytesIn in) {
        return new Stretch(ObjectNames.read(in), in.number(), in.number(), in.number(), in.number());
    }

    void writeTo(BytesOut out) {
        ObjectNames.write(out, object);
        out.number(bytes).number(first).number(last).number(sentAt);
    }
}
