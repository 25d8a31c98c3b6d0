package dev.larchdb.engine.internal.log;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.tree.TreeRef;
import java.util.ArrayList;
import java.util.List;

/**
 * Where opening starts, and what is kept of the past. It is stored as its fields in order, a list with its length.
 *
 * @param latest the state that the log's tail is replayed on
 * @param oldest the oldest commit that history can show; the log has all commits after it
 * @param anchors the states from {@code oldest} to {@code latest} whose pages are kept, ascending
 */
public record Checkpoint(Anchor latest, Stamp oldest, List<Anchor> anchors) {
    /**
     * The stored tree of one commit.
     *
     * @param required whether it borders a commit by reference, which the log alone can neither replay nor undo
     */
    public record Anchor(Stamp stamp, TreeRef tree, boolean required) {
        public long number() {
            return stamp.number();
        }

        private static Anchor read(BytesIn in) {
            return new Anchor(Stamp.read(in), TreeRef.read(in), in.numberUpTo(1) == 1);
        }

        private void writeTo(BytesOut out) {
            stamp.writeTo(out);
            tree.writeTo(out);
            out.number(required ? 1 : 0);
        }
    }

    /** Returns the state of a database that has no commit yet. */
    public static Checkpoint empty() {
        Stamp start = new Stamp(0, 0, 0);
        return new Checkpoint(new Anchor(start, TreeRef.EMPTY, false), start, List.of());
    }

    public static Checkpoint decode(byte[] bytes) {
        try {
            BytesIn in = new BytesIn(bytes);
            Anchor latest = Anchor.read(in);
            Stamp oldest = Stamp.read(in);
            List<Anchor> anchors = new ArrayList<>();
            long previous = oldest.number() - 1;
            for (int count = in.numberUpTo(in.remaining()); count > 0; count--) {
                Anchor anchor = Anchor.read(in);
                if (anchor.number() <= previous) {
                    throw new IllegalArgumentException("its anchors are out of order");
                }
                previous = anchor.number();
                anchors.add(anchor);
            }
            in.requireEnd();
            if (Math.max(previous, oldest.number()) > latest.number()) {
                throw new IllegalArgumentException("its past is later than its present");
            }
            return new Checkpoint(latest, oldest, List.copyOf(anchors));
        } catch (IllegalArgumentException e) {
            throw new DamagedDatabaseException("its checkpoint", "this is no checkpoint, as " + e.getMessage());
        }
    }

    public byte[] encode() {
        BytesOut out = new BytesOut(128);
        latest.writeTo(out);
        oldest.writeTo(out);
        out.number(anchors.size());
        anchors.forEach(anchor -> anchor.writeTo(out));
        return out.toBytes();
    }
}
