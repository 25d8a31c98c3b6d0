package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;

/** The order of one owner's list of targets. Positions rise along it, with gaps for later inserts, and may be negative. */
public final class LinkOrder {
    private final KeyEditor editor;
    private final StoredLink link;
    private final byte[] owner;
    private final byte[] byPosition;

    public LinkOrder(KeyEditor editor, StoredLink link, byte[] owner) {
        this.editor = editor;
        this.link = link;
        this.owner = owner;
        this.byPosition = link.byPosition(owner);
    }

    public void append(byte[] target) {
        byte[] end = Ranges.end(byPosition);
        byte[] free = byPosition;
        long position = 0;
        try (Cursor last = editor.unchecked().descending(byPosition, end)) {
            if (last.next()) {
                long highest = new KeyReader(last.key(), byPosition.length, last.length()).longValue();
                free = positionKey(highest + 1).toBytes();
                position = highest + ListPositions.STEP;
            }
        }
        editor.guard(free, end);
        put(position, target);
    }

    void removeAll(byte[] target) {
        byte[] prefix = link.byTarget(owner, target).toBytes();
        try (Cursor cursor = Ranges.guarded(editor, prefix)) {
            while (cursor.next()) {
                remove(new KeyReader(cursor.key(), prefix.length, cursor.length()).longValue(), target);
            }
        }
    }

    /** Leaves in place the entries that both lists have in the same order, as far as the others fit between them. */
    void replace(List<byte[]> targets) {
        List<byte[]> old = new ArrayList<>();
        long[] oldPositions = read(old);
        int[] match = ListMatch.of(old, targets);
        long[] positions = new long[match.length];
        Arrays.setAll(positions, i -> match[i] == ListMatch.NONE ? ListPositions.OPEN : oldPositions[match[i]]);
        ListPositions.fill(positions);

        BitSet stays = new BitSet(old.size());
        for (int i = 0; i < match.length; i++) {
            if (match[i] != ListMatch.NONE && positions[i] == oldPositions[match[i]]) {
                stays.set(match[i]);
            }
        }
        for (int i = stays.nextClearBit(0); i < old.size(); i = stays.nextClearBit(i + 1)) {
            remove(oldPositions[i], old.get(i));
        }
        for (int i = 0; i < match.length; i++) {
            if (match[i] == ListMatch.NONE || !stays.get(match[i])) {
                put(positions[i], targets.get(i));
            }
        }
    }

    /** Adds the stored targets to a list, and returns their positions. */
    private long[] read(List<byte[]> targets) {
        LongStream.Builder positions = LongStream.builder();
        try (Cursor cursor = Ranges.guarded(editor, byPosition)) {
            while (cursor.next()) {
                KeyReader in = new KeyReader(cursor.key(), byPosition.length, cursor.length());
                positions.add(in.longValue());
                targets.add(Ranges.rest(cursor, in.position()));
            }
        }
        return positions.build().toArray();
    }

    private void put(long position, byte[] target) {
        editor.insert(positionKey(position).raw(target));
        editor.insert(link.byTarget(owner, target).longValue(position));
    }

    private void remove(long position, byte[] target) {
        editor.delete(positionKey(position).raw(target));
        editor.delete(link.byTarget(owner, target).longValue(position));
    }

    private KeyWriter positionKey(long position) {
        return new KeyWriter().raw(byPosition).longValue(position);
    }
}
