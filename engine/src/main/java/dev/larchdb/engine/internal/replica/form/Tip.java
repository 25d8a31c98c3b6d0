package dev.larchdb.engine.internal.replica.form;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;

/**
 * The newest commit of a replica, with what tells it from a commit of that number in another database.
 *
 * @param token its writer's mark, or 0 if the log no longer had that
 */
public record Tip(long commit, long micros, long token) {
    static final Tip NONE = new Tip(0, 0, 0);

    static Tip read(BytesIn in) {
        return new Tip(in.number(), in.number(), in.int64());
    }

    void writeTo(BytesOut out) {
        out.number(commit).number(micros).int64(token);
    }

    Tip orLater(Tip other) {
        return other.commit > commit ? other : this;
    }
}
