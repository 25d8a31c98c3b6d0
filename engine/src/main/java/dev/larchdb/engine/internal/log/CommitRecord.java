package dev.larchdb.engine.internal.log;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.tree.TreeRef;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The body of a commit in the log.
 *
 * <pre>
 * flags    1: by reference, 2: has a user, 4: has a note
 * time in microseconds, volume of the log
 * user, note   each a length and UTF-8, if the flags say so
 * changes      the entries of a {@link ChangeList}, each key once; by reference, the trees before and after instead
 * </pre>
 */
public final class CommitRecord {
    private static final int BY_REFERENCE = 1;
    private static final int HAS_USER = 2;
    private static final int HAS_NOTE = 4;

    /** What a record takes beside its changes, roughly, with the storage's framing. */
    private static final int OVERHEAD = 40;

    private final Stamp stamp;
    private final Label label;
    private final @Nullable Trees trees;
    private final byte[] body;
    private final int changesStart;

    /** Who made a commit, and why. */
    public record Label(@Nullable String user, @Nullable String note) {
        public static final Label NONE = new Label(null, null);

        int length() {
            return (user == null ? 0 : user.length()) + (note == null ? 0 : note.length());
        }
    }

    /** The states on either side of a commit whose changes are too many for the log. */
    public record Trees(TreeRef before, TreeRef after) {}

    private CommitRecord(Stamp stamp, Label label, @Nullable Trees trees, byte[] body, int changesStart) {
        this.stamp = stamp;
        this.label = label;
        this.trees = trees;
        this.body = body;
        this.changesStart = changesStart;
    }

    /** Makes the commit after the given one from lists that have no key in common. */
    public static CommitRecord of(Stamp previous, Label label, List<ChangeList> changes) {
        int bytes = 0;
        for (ChangeList list : changes) {
            bytes += list.bytes();
        }
        Stamp stamp = previous.next(OVERHEAD + label.length() + bytes);
        BytesOut header = header(0, stamp, label);
        BytesOut out = new BytesOut(header.length() + bytes).bytes(header.buffer(), 0, header.length());
        for (ChangeList list : changes) {
            list.writeTo(out);
        }
        return new CommitRecord(stamp, label, null, out.buffer(), header.length());
    }

    public static CommitRecord of(Stamp previous, Label label, Trees trees) {
        Stamp stamp = previous.next(2 * OVERHEAD + label.length());
        BytesOut out = header(BY_REFERENCE, stamp, label);
        trees.before.writeTo(out);
        trees.after.writeTo(out);
        return new CommitRecord(stamp, label, trees, out.toBytes(), out.length());
    }

    /** Reads a record, and checks all of it. */
    public static CommitRecord decode(LogRecord record) {
        try {
            BytesIn in = new BytesIn(record.body());
            int flags = in.numberUpTo(BY_REFERENCE | HAS_USER | HAS_NOTE);
            Stamp stamp = new Stamp(record.number(), in.number(), in.number());
            Label label = new Label(text(in, flags & HAS_USER), text(in, flags & HAS_NOTE));
            Trees trees = null;
            if ((flags & BY_REFERENCE) != 0) {
                trees = new Trees(TreeRef.read(in), TreeRef.read(in));
                in.requireEnd();
            }
            CommitRecord commit = new CommitRecord(stamp, label, trees, record.body(), in.position());
            for (ChangeList.Reader changes = commit.changes(); changes.skip(); ) {
                // Reading an entry checks it.
            }
            return commit;
        } catch (IllegalArgumentException e) {
            throw new DamagedDatabaseException(
                    LogRecord.place(record.number()), "this is no commit, as " + e.getMessage());
        }
    }

    public Stamp stamp() {
        return stamp;
    }

    public int bytes() {
        return body.length;
    }

    public Label label() {
        return label;
    }

    /** Returns the trees of a commit by reference, which has no {@link #changes()}. */
    public @Nullable Trees trees() {
        return trees;
    }

    public ChangeList.Reader changes() {
        return new ChangeList.Reader(body, changesStart, body.length);
    }

    public LogRecord toLogRecord(long token) {
        return new LogRecord(stamp.number(), token, body);
    }

    private static BytesOut header(int flags, Stamp stamp, Label label) {
        BytesOut out = new BytesOut(32);
        out.number(flags | (label.user == null ? 0 : HAS_USER) | (label.note == null ? 0 : HAS_NOTE));
        out.number(stamp.micros()).number(stamp.volume());
        text(out, label.user);
        text(out, label.note);
        return out;
    }

    private static void text(BytesOut out, @Nullable String text) {
        if (text != null) {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            out.number(bytes.length).bytes(bytes, 0, bytes.length);
        }
    }

    private static @Nullable String text(BytesIn in, int present) {
        if (present == 0) {
            return null;
        }
        int length = in.numberUpTo(in.remaining());
        return new String(in.buffer(), in.skip(length), length, StandardCharsets.UTF_8);
    }
}
