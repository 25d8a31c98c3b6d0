package dev.larchdb.engine.internal.history;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeCursor;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How far each named listener has come through the log. A key is {@code LISTENER, name, commit, alone}, and is written in the
 * same commit as whatever the listener wrote.
 */
public final class Positions {

    /** Of a listener that is being registered. It holds back all history until it has its first position. */
    public static final long NEW = 0;

    /** Of a listener whose database is a copy with other commit numbers. */
    public static final long LOST = -1;

    public static final byte[] FROM = Space.LISTENER.key().toBytes();
    public static final byte[] TO = Ranges.end(FROM);

    /**
     * One listener's place.
     *
     * @param commit the last that it has handled or passed
     * @param alone whether the commit that stored this changed nothing else
     */
    public record Position(String name, long commit, boolean alone) {}

    private Positions() {}

    public static List<Position> all(Keys keys) {
        return read(keys.ascending(FROM, TO));
    }

    public static Optional<Position> of(Keys keys, String name) {
        return read(Ranges.under(keys, prefix(name))).stream().findFirst();
    }

    /** Returns the commit after which all are still needed, or {@link Long#MAX_VALUE} if none is. */
    public static long earliest(Tree tree) {
        return read(new TreeCursor(tree, FROM, TO, true)).stream()
                .mapToLong(Position::commit)
                .filter(commit -> commit != LOST)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    public static void store(KeyEditor editor, Position position) {
        forget(editor, position.name);
        editor.insert(new KeyWriter()
                .raw(prefix(position.name))
                .longValue(position.commit)
                .bool(position.alone));
    }

    /** Removes a position, and tells whether there was one. */
    public static boolean forget(KeyEditor editor, String name) {
        byte[] prefix = prefix(name);
        return editor.deleteRange(prefix, Ranges.end(prefix)) > 0;
    }

    /** Marks the positions that have been copied from another database's history. */
    public static void loseAll(KeyEditor editor) {
        all(editor).forEach(position -> store(editor, new Position(position.name, LOST, false)));
    }

    public static byte[] prefix(String name) {
        return Space.LISTENER.key().string(name).toBytes();
    }

    private static List<Position> read(Cursor keys) {
        try (keys) {
            List<Position> positions = new ArrayList<>();
            while (keys.next()) {
                KeyReader in = new KeyReader(keys.key(), 1, keys.length());
                positions.add(new Position(in.string(), in.longValue(), in.bool()));
            }
            return positions;
        }
    }
}
